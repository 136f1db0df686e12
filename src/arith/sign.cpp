// The sign of a polynomial at a point with irrational coordinates. Narrowing the coordinates finds any sign but 0. To
// find 0, narrow them until the value is closer to 0 than any other value could be.
#include <algorithm>

#include "arith/algebraic.h"
#include "support/error.h"

namespace parapet {
namespace {

/// A value that is not told from 0 with this many bits is probably 0, and worth the resultants.
constexpr long kBitsBeforeZeroTest = 128;

/// The same value at `root`, with a degree in `variable` below that of the root's minimal polynomial.
Polynomial reduced_at(const Polynomial& polynomial, Variable variable, const Algebraic& root) {
  const unsigned degree = root.polynomial().degree(0);
  if (polynomial.degree(variable) < degree) return polynomial;
  const Polynomial x = Polynomial::variable(variable);
  const Polynomial monic =
      root.polynomial().renamed({variable}) * Rational(1 / root.polynomial().leading_coefficient());
  const std::vector<Polynomial> parts = polynomial.coefficients(variable);
  Polynomial result;
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
    result = result * x + *part;
    if (result.degree(variable) == degree) result = result - result.coefficients(variable).back() * monic;
  }
  return result;
}

/// The same value at `point`, in variables whose coordinates are irrational and distinct.
Polynomial simplified_at(Polynomial polynomial, const RealPoint& point) {
  std::vector<Variable> irrational;
  for (const Variable variable : polynomial.variables()) {
    ensure(variable < point.size(), "a point has a coordinate for each variable");
    const auto twin =
        std::ranges::find_if(irrational, [&](Variable other) { return compare(point[other], point[variable]) == 0; });
    if (twin != irrational.end()) {
      polynomial = polynomial.substitute(variable, Polynomial::variable(*twin));
    } else if (point[variable].is_rational()) {
      polynomial = polynomial.substitute(variable, point[variable].rational());
    } else {
      irrational.push_back(variable);
    }
  }
  for (const Variable variable : irrational) polynomial = reduced_at(polynomial, variable, point[variable]);
  return polynomial;
}

Polynomial with_absolute_coefficients(const Polynomial& polynomial) {
  std::vector<Monomial> parts = polynomial.monomials();
  for (Monomial& part : parts) part.coefficient = abs(part.coefficient);
  return Polynomial::sum_of(parts);
}

/// Holds the value at `point`. By Taylor's formula, a step from a corner changes `polynomial` by no more than the same
/// step away from the origin changes `majorant`, which has its absolute coefficients.
Interval enclosure(const Polynomial& polynomial, const Polynomial& majorant, const RealPoint& point) {
  Point corner, near, far;
  for (const Algebraic& coordinate : point) {
    const auto& [lower, upper] = coordinate.interval();
    corner.push_back(lower);
    near.emplace_back(abs(lower));
    far.emplace_back(abs(lower) + upper - lower);
  }
  const Rational value = polynomial.at(corner);
  const Rational error = majorant.at(far) - majorant.at(near);
  return {value - error, value + error};
}

/// The value at `point` is 0, or at least this far from it.
Rational gap_around_zero(const Polynomial& polynomial, const RealPoint& point) {
  // The roots of `values` are the values at all the conjugates of the point.
  const Variable value = point.size();
  Polynomial values = Polynomial::variable(value) - polynomial;
  for (Variable variable = 0; variable < point.size(); ++variable) {
    values = resultant(point[variable].polynomial().renamed({variable}), values, variable).primitive();
  }
  // Reversing the coefficients inverts the roots other than 0.
  Polynomial inverses;
  for (const Polynomial& part : values.coefficients(value)) inverses = inverses * Polynomial::variable(0) + part;
  return fraction(1, root_bound(inverses));
}

/// The polynomial has exactly the variables of `point`.
int sign_at_irrationals(const Polynomial& polynomial, RealPoint point) {
  const Polynomial majorant = with_absolute_coefficients(polynomial);
  std::optional<Rational> gap;
  for (long bits = 8;; bits *= 2) {
    for (Algebraic& coordinate : point) coordinate = coordinate.refined(power(2, -bits));
    const Interval value = enclosure(polynomial, majorant, point);
    if (value.lower > 0) return 1;
    if (value.upper < 0) return -1;
    // With one variable the value is not 0, since the degree is below that of the minimal polynomial.
    if (point.size() == 1 || bits < kBitsBeforeZeroTest) continue;
    if (!gap) gap = gap_around_zero(polynomial, point);
    if (value.upper - value.lower < *gap) return 0;
  }
}

}  // namespace

int sign_at(const Polynomial& polynomial, const RealPoint& point) {
  const Polynomial simple = simplified_at(polynomial, point);
  if (simple.is_constant()) return sgn(simple.constant_term());
  std::vector<Variable> renaming(point.size());
  RealPoint occurring;
  for (const Variable variable : simple.variables()) {
    renaming[variable] = occurring.size();
    occurring.push_back(point[variable]);
  }
  return sign_at_irrationals(simple.renamed(renaming), std::move(occurring));
}

}  // namespace parapet
