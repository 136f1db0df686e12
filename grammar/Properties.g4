parser grammar Properties;

// The reader has put in the semicolons that the file leaves out. A property is parsed only when it is asked, so one
// that is not supported does not stop the others.
propertiesFile : (definitions+=definition | properties+=listedProperty | ';')* EOF;

listedProperty : ~(';' | 'const' | OLD_DOUBLE | 'formula' | 'label')+ ';';

property : (QUOTED ':')? value=expression ';'? EOF;

// The NAME is `min` or `max`, as in `P max=?`. `E` and `A` have no relation.
query
  : coalition=COALITION? head=PROBABILITY ('{' structure=expression '}')? extremum=NAME?
    (asks='=' '?' | relation=('<' | '<=' | '>' | '>=') threshold=expression)?
    '[' formula=path ('{' filters+=expression '}')* ']'
  ;

path
  : (negations+=NEGATED)*
    ( temporal=('F' | 'G') bounds=pathBounds? right=expression
    | temporal=ACCUMULATION (within=('<=' | '=') instant=expression)?
    | left=expression (temporal='U' bounds=pathBounds? right=expression)?
    )
  ;

pathBounds : plain=window | '^' '{' measured+=measuredWindow (',' measured+=measuredWindow)* '}';

window
  : relation=('<' | '<=' | '>' | '>=' | '=') limit=deadline
  | '[' lower=expression ',' upper=expression ']'
  ;

// The NAME is `rew`, `steps` or `time`.
measuredWindow : measure=NAME ('{' structure=expression '}')? bounds=window;

filter : FILTER '(' kind=(NAME | '+' | '&' | '|') ',' value=expression (',' states=expression)? ')';

deadline : operand (('+' | '-' | '*' | '/' | '^') operand)*;
