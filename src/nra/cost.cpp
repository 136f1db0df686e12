#include "nra/cost.h"

#include <algorithm>
#include <cmath>

namespace parapet::nra {
namespace {

constexpr double kGreatestCost = 1000.0 * kTicksOfASecond;

// The formulas are computed in doubles, which cannot overflow, and by operations that round alike on every machine.
Ticks as_ticks(double cost) { return static_cast<Ticks>(std::min(cost, kGreatestCost)); }

double bits_of(const Rational& number) {
  return static_cast<double>(std::max(bit_length(number.get_num()), bit_length(number.get_den())));
}

/// The bits of a typical coefficient. Those in the middle of a power are longer than those at its ends.
double bits_of(const Polynomial& polynomial) {
  return std::max(bits_of(polynomial.leading_coefficient()), bits_of(polynomial.constant_term())) +
         polynomial.total_degree();
}

double words_for(double bits) { return 1 + bits / 64; }
double terms_of(const Polynomial& polynomial) { return static_cast<double>(polynomial.size()); }

/// A bound on the number of terms of a resultant, by its degree in each variable that is left.
double terms_of_resultant(const Polynomial& a, const Polynomial& b, Variable variable) {
  std::vector<Variable> others;
  std::ranges::set_union(a.variables(), b.variables(), std::back_inserter(others));
  double terms = 1;
  for (const Variable i : others) {
    if (i != variable) terms *= 1.0 + a.degree(i) * b.degree(variable) + b.degree(i) * a.degree(variable);
  }
  return terms;
}

}  // namespace

Ticks cost_of_evaluating(const Formula& formula) {
  if (formula.is_true() || formula.is_false()) return 0;
  if (formula.kind() == Formula::Kind::Atom) return 1000 + 120 * formula.polynomial().size();
  Ticks sum = 0;
  for (const Formula& part : formula.parts()) sum += cost_of_evaluating(part);
  return sum;
}

Ticks cost_of_enclosing(const Polynomial& polynomial, const Box& box) {
  if (polynomial.total_degree() <= 1) return 1000 + 700 * polynomial.size();
  double setup = 0;
  double coefficients = 1;
  double degrees = 0;
  double bits = bits_of(polynomial);
  for (const Variable i : polynomial.variables()) {
    setup += 3000 + 100 * terms_of(polynomial);
    if (box[i].lower == box[i].upper) continue;
    const double degree = polynomial.degree(i);
    coefficients *= degree + 1;
    degrees += degree;
    bits += degree * bits_of(box[i].upper);
  }
  if (coefficients > kMostBernsteinCoefficients) return as_ticks(setup);
  return as_ticks(setup + coefficients * (300 + degrees * (20 + 2 * words_for(bits))));
}

Ticks cost_of_factoring(const Polynomial& polynomial) {
  const double degree = polynomial.total_degree();
  if (polynomial.variables().size() == 1) return as_ticks(8000 + 600 * degree * degree);
  return as_ticks(15000 + terms_of(polynomial) * words_for(bits_of(polynomial)) * (2000 + 50 * degree));
}

Ticks cost_of_arithmetic(const RationalFunction& operand) {
  const double terms = terms_of(operand.numerator()) + terms_of(operand.denominator());
  if (terms <= 2) return 2000 + cost_of_arithmetic(operand.numerator().leading_coefficient());
  // In three variables or more, products and greatest common divisors are quadratic in the number of terms.
  const double per_term = operand.is_polynomial() ? 25 : operand.variables().size() < 3 ? 400 : 400 + 8 * terms;
  return as_ticks(3000 + terms * words_for(bits_of(operand.numerator())) * per_term);
}

Ticks cost_of_arithmetic(const Rational& operand) {
  const auto words = static_cast<double>(mpz_size(operand.get_den_mpz_t()));
  return as_ticks(200 * words * std::sqrt(words));
}

Polynomial resultant(const Polynomial& a, const Polynomial& b, Variable variable, const Monitor& monitor) {
  // The subresultant algorithm multiplies polynomials as long as the result, once for each pair of degrees.
  const double high_a = a.degree(variable);
  const double high_b = b.degree(variable);
  const double terms = terms_of_resultant(a, b, variable);
  const double products = high_a * high_b <= 1 ? terms_of(a) * terms_of(b) : high_a * high_b * terms * terms;
  monitor.spend(as_ticks(12000 + 3 * products * words_for(high_b * bits_of(a) + high_a * bits_of(b))));
  return parapet::resultant(a, b, variable);
}

std::vector<Algebraic> roots_in(const Polynomial& polynomial, const Interval& interval, const Monitor& monitor) {
  const std::vector<Variable> variables = polynomial.variables();
  const Ticks enclosing = variables.empty() ? 0 : cost_of_enclosing(polynomial, Box(variables.back() + 1, interval));
  monitor.spend(5000 + enclosing);
  std::vector<Algebraic> roots = parapet::roots_in(polynomial, interval);
  // Only a polynomial that may have roots is factored and bisected, which is not known in advance.
  if (!roots.empty()) monitor.spend(cost_of_factoring(polynomial) + 4 * roots.size() * enclosing);
  return roots;
}

}  // namespace parapet::nra
