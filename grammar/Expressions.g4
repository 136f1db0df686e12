// An expression is a flat run of operands and operators, so that a long one needs no recursion and no memory. The
// reader then groups its tokens. From loosest to tightest:
//   ? :   =>   <=>   |   &   !   = !=   < <= > >=   + -   * /   ^   unary -
// `? :`, `=>` and `^` group to the right.
parser grammar Expressions;

// `operand` is written out here, since ANTLR allocates a context each time that it enters a rule.
expression
  : ('!' | '-')* (NUMBER | NAME | QUOTED | 'true' | 'false' | enclosed)
    ( ( '=>' | '<=>' | '|' | '&' | '=' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '/' | '^'
      | '?' expression ':'
      )
      ('!' | '-')* (NUMBER | NAME | QUOTED | 'true' | 'false' | enclosed)
    )*
  ;

operand : ('!' | '-')* (NUMBER | NAME | QUOTED | 'true' | 'false' | enclosed);

enclosed : '(' expression ')' | CALL expression (',' expression)* ')' | query | filter;
