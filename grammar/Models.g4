parser grammar Models;

modelFile
  : ( types+=MODEL_TYPE
    | definitions+=definition
    | 'global' globals+=variable
    | modules+=moduleDeclaration
    | 'init' initials+=expression 'endinit'
    | rewards+=rewardStructure
    | systems+=systemDeclaration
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

rewardStructure : 'rewards' name=QUOTED? (items+=rewardItem)* 'endrewards';

rewardItem : (step='[' action=NAME? ']')? guard=expression ':' value=expression ';';

// From loosest to tightest: `||`, `|||`, `|[a,b]|`, and then hiding and renaming.
systemDeclaration : SYSTEM (name=QUOTED body=parallel | body=parallel) ENDSYSTEM;

parallel : parts+=interleaved ('|' '|' parts+=interleaved)*;

interleaved : parts+=synchronised ('|' '|' '|' parts+=synchronised)*;

synchronised : left=component ('|' '[' actions+=NAME (',' actions+=NAME)* ']' '|' right=component)?;

component : (name=(NAME | QUOTED) | '(' inner=parallel ')') (changes+=actionChange)*;

actionChange
  : '/' '{' from+=NAME (',' from+=NAME)* '}'
  | '{' from+=NAME '<' '-' to+=NAME (',' from+=NAME '<' '-' to+=NAME)* '}'
  ;
