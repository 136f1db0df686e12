parser grammar Models;

modelFile
  : ( types+=MODEL_TYPE
    | definitions+=definition
    | 'global' globals+=variable
    | modules+=moduleDeclaration
    | 'init' initials+=expression 'endinit'
    | rewardStructure
    )*
    EOF
  ;

definition
  : ('const' type=('int' | 'double' | 'bool')? | type=OLD_DOUBLE) name=NAME ('=' value=expression)? ';'
  | 'formula' name=NAME '=' value=expression ';'
  | 'label' name=QUOTED '=' value=expression ';'
  ;

variable
  : name=NAME ':' ('[' lower=expression '..' upper=expression ']' | type=('int' | 'bool' | 'clock'))
    ('init' initial=expression)? ';'
  ;

moduleDeclaration
  : 'module' name=NAME
    ( '=' base=NAME '[' renamings+=renaming (',' renamings+=renaming)* ']'
    | (variables+=variable)* ('invariant' invariant=expression 'endinvariant')? (commands+=command)*
    )
    'endmodule'
  ;

renaming : from=NAME '=' to=NAME;

command
  : '[' action=NAME? ']' guard=expression '->'
    ( updates+=update
    | weights+=expression ':' updates+=update ('+' weights+=expression ':' updates+=update)*
    )
    ';'
  ;

update : 'true' | assignments+=assignment ('&' assignments+=assignment)*;

assignment : '(' target=NAME '\'' '=' value=expression ')';

rewardStructure : 'rewards' QUOTED? (('[' NAME? ']')? expression ':' expression ';')* 'endrewards';
