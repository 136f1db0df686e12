// Small questions about, and rewrites of, expressions.
#pragma once

#include <algorithm>
#include <optional>

#include "language/expression.h"
#include "logic/formula.h"

namespace parapet::modelling {

/// Whether some leaf of `expression` passes `test`.
template <class Test>
bool any_leaf(const Expression& expression, const Test& test) {
  if (expression->operands.empty()) return test(*expression);
  return std::ranges::any_of(expression->operands, [&](const Expression& operand) { return any_leaf(operand, test); });
}

bool mentions(const Expression& expression, Op leaf);
/// The indices of the leaves of one kind, in rising order and each once.
std::vector<std::uint32_t> leaves(std::span<const Expression> expressions, Op leaf);
inline std::vector<std::uint32_t> leaves(const Expression& expression, Op leaf) {
  return leaves(std::span(&expression, 1), leaf);
}
/// The operands of nested conjunctions, from left to right.
std::vector<Expression> conjuncts(const Expression& expression);
std::optional<Relation> relation_of(Op op);
/// The relation of a comparison of numbers. Nothing for any other expression, `=` on Booleans included.
std::optional<Relation> numeric_relation(const Expression& expression);

Expression make_leaf(Op op, Type type, std::size_t position);
Expression make_boolean(Op op, std::vector<Expression> operands, const Span& span);
/// The conjunction of one or more parts.
Expression make_conjunction(std::vector<Expression> parts);
/// `expression` with `replacement` for each leaf of one kind.
Expression replace(const Expression& expression, Op leaf, const Expression& replacement);

}  // namespace parapet::modelling
