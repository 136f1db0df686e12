// An expression is read as a flat list, so that a long chain of operators needs no recursion. The reader then groups
// it. From loosest to tightest:   ? :   =>   <=>   |   &   !   = !=   < <= > >=   + -   * /   ^   unary -
// `? :`, `=>` and `^` group to the right.
parser grammar Expressions;

expression
  : operands+=operand
    ( ( operators+=('=>' | '<=>' | '|' | '&' | '=' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '/' | '^')
      | operators+='?' middles+=expression ':'
      )
      operands+=operand
    )*
  ;

operand
  : (prefixes+=('!' | '-'))*
    ( first=(NUMBER | NAME | QUOTED | 'true' | 'false')
    | first='(' inner=expression ')'
    | first=CALL arguments+=expression (',' arguments+=expression)* ')'
    )
  ;
