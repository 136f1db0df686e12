// Builds typed expressions, and folds what is constant in them.
#pragma once

#include "language/expression.h"

namespace parapet::language {

/// Not const, since the index of a parameter is known only when all its uses are.
std::shared_ptr<ExpressionNode> leaf(Op op, Type type, std::uint32_t index, const Span& span);

/// An operand, and where the user wrote it: an expression that a name stands for has the place of its definition.
struct Operand {
  Expression expression;
  const Span* written;
};

/// Throws InputError if the operands do not fit the operator, or the result is past a limit. Folding never makes an
/// undefined value defined: `0*(1/p)` and `1/p>2 & false` keep their division.
Expression apply(Op op, std::vector<Operand> operands, const Span& span);
Expression apply(Op op, const Expression& left, const Expression& right, const Span& span);

/// An int as a double. Anything else stays as it is.
Expression as_real(const Expression& expression);

/// Adds the operands of all the `&` at the top of `condition`.
void add_conjuncts(const Expression& condition, std::vector<Expression>& conjuncts);

}  // namespace parapet::language
