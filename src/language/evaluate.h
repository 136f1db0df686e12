#pragma once

#include "language/expression.h"

namespace parapet::language {

/// Whether `node`, whose operands are literals, is a power or logarithm with an irrational value.
bool is_irrational(const ExpressionNode& node);
InputError irrational_value(const Span& span);

/// Sets the value of `node` if it is a sum, difference, product or quotient of two literals, and defined. Generated
/// models have thousands of these, and `evaluate` would copy each number several times.
bool compute_in_place(ExpressionNode& node);

/// Throws InputError if `number` is past the limit.
void check_size(const Rational& number, const Span& span);
/// The number that `text` spells. Throws InputError if it is past the limit.
Rational read_number(std::string_view text, const Span& span);

}  // namespace parapet::language
