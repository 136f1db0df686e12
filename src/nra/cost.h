// What operations on polynomials cost, in ticks. None of them can be interrupted, so each is paid for in advance: one
// that does not fit into a slice is never started. The formulas are fitted to FLINT's times on dense polynomials.
#pragma once

#include "arith/algebraic.h"
#include "logic/formula.h"
#include "support/monitor.h"

namespace parapet::nra {

/// A polynomial with more Bernstein coefficients than this is not enclosed.
constexpr std::size_t kMostBernsteinCoefficients = 1U << 17U;

/// Of `holds_at` at a rational point, and of other passes over the terms of a formula.
Ticks cost_of_evaluating(const Formula& formula);
/// Of the Bernstein coefficients on `box`.
Ticks cost_of_enclosing(const Polynomial& polynomial, const Box& box);
Ticks cost_of_factoring(const Polynomial& polynomial);
/// Of a sum or product with this operand, and the gcd that follows.
Ticks cost_of_arithmetic(const RationalFunction& operand);
Ticks cost_of_arithmetic(const Rational& operand);

// The functions of the same names in arith/, paid for.

Polynomial resultant(const Polynomial& a, const Polynomial& b, Variable variable, const Monitor& monitor);
std::vector<Algebraic> roots_in(const Polynomial& polynomial, const Interval& interval, const Monitor& monitor);

}  // namespace parapet::nra
