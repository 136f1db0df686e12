// The tokens of models, properties and regions. The input is bytes of UTF-8.
lexer grammar PrismLexer;

// Words and signs that are keywords only in some places. See keywords.cpp, which also gives `R`, `T`, `E`, `A` and `S`
// the type PROBABILITY, `X` the type FINALLY, and `W` and `R` the type UNTIL.
tokens { SYSTEM, ENDSYSTEM, FILTER, COALITION, NEGATED, ACCUMULATION }

// Keywords of declarations. In a property or region they are names, as a JANI model may use them.
BOOL         : 'bool';
CLOCK        : 'clock';
CONST        : 'const';
DOUBLE       : 'double';
ENDINIT      : 'endinit';
ENDINVARIANT : 'endinvariant';
ENDMODULE    : 'endmodule';
ENDREWARDS   : 'endrewards';
FORMULA      : 'formula';
GLOBAL       : 'global';
INIT         : 'init';
INT          : 'int';
INVARIANT    : 'invariant';
LABEL        : 'label';
MODULE       : 'module';
REWARDS      : 'rewards';
OLD_DOUBLE   : 'prob' | 'rate';
MODEL_TYPE   : 'pta' | 'mdp' | 'nondeterministic' | 'dtmc' | 'probabilistic';

// Keywords of properties. Elsewhere they are names.
PROBABILITY  : 'P' | 'Pmin' | 'Pmax';
FINALLY      : 'F';
GLOBALLY     : 'G';
UNTIL        : 'U';

TRUE         : 'true';
FALSE        : 'false';

// The parenthesis is part of the token, so that `T (s=1)` in `F<=T (s=1)` is no call.
CALL         : ('min' | 'max' | 'floor' | 'ceil' | 'round' | 'pow' | 'mod' | 'log' | 'func') SPACE? '(';
NAME         : [A-Za-z_] [A-Za-z_0-9]*;
NUMBER       : (DIGITS | DIGITS? '.' DIGITS) ([eE] [+-]? DIGITS)?;
QUOTED       : '"' ~["\n]* '"';

NOT          : '!';
AND          : '&';
OR           : '|';
IMPLIES      : '=>';
IFF          : '<=>';
EQUAL        : '=';
UNEQUAL      : '!=';
LESS         : '<';
AT_MOST      : '<=';
GREATER      : '>';
AT_LEAST     : '>=';
PLUS         : '+';
MINUS        : '-';
TIMES        : '*';
DIVIDE       : '/';
POWER        : '^';
QUESTION     : '?';
COLON        : ':';
SEMICOLON    : ';';
COMMA        : ',';
DOTS         : '..';
ARROW        : '->';
PRIME        : '\'';
OPEN         : '(';
CLOSE        : ')';
OPEN_SQUARE  : '[';
CLOSE_SQUARE : ']';
OPEN_CURLY   : '{';
CLOSE_CURLY  : '}';

SPACE        : ([ \t\r\n\f] | '//' ~[\n]* '\n')+ -> skip;
LAST_COMMENT : '//' ~[\n]* -> skip;

// No rule takes this token, so it spoils only the property that it stands in.
STRAY        : .;

fragment DIGITS : [0-9]+;
