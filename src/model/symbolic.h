// Expressions as functions and formulas of the parameters that stay open.
#pragma once

#include "language/expression.h"
#include "logic/formula.h"

namespace parapet::modelling {

/// The leaves that become variables. All others take their values from an Environment.
struct Symbols {
  std::vector<std::optional<Variable>> parameters;  ///< For each of Program::parameters.
  Variable first_clock = 0;
  /// If it is set, it gives what stands for `floor` of a linear polynomial.
  std::function<Polynomial(const Polynomial&)> floor;
};

/// In both types, `defined` is where the expression as written has a value: `p/p` has none at 0.
struct Quotient {
  RationalFunction value;
  Formula defined;
};

struct Truth {
  Formula holds;
  Formula defined;
};

/// The value of a number in which no open parameter occurs under `min` or `max`, or in a condition.
Quotient to_quotient(const Expression& number, const Symbols& symbols, const Environment& environment);
/// Any number over the parameters. Each case is `defined` just where it is the value, and they exclude each other.
std::vector<Quotient> to_cases(const Expression& number, const Symbols& symbols);
/// Throws InputError if an open parameter occurs under a function that no case split makes rational, such as `floor`.
Truth to_truth(const Expression& condition, const Symbols& symbols);

}  // namespace parapet::modelling
