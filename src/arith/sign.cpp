// The sign of a polynomial at a point with irrational coordinates. Narrowing the coordinates finds any sign but 0. To
// find 0, narrow them until the value is closer to 0 than any other value could be.
#include <algorithm>

#include "arith/algebraic.h"
#include "support/error.h"

namespace parapet {
namespace {

/// A value that is not told from 0 with this many bits is probably 0.
constexpr long kBitsOfAnyTry = 1L << 12;
constexpr long kMostBitsToProveZero = 1L << 20;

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

/// A number n such that the value at `point` is 0 or at least 2^-n away from it (Liouville's inequality). The
/// coefficients of `majorant` are whole, so `scale` times the value is an algebraic integer. Unless that is 0, the
/// product of its conjugates is at least 1 in size, while none is larger than `scale` times `largest`.
Integer bits_to_prove_zero(const Polynomial& majorant, const RealPoint& point) {
  Rational scale = 1;
  Integer conjugates = 1;
  Point bounds;
  for (Variable variable = 0; variable < point.size(); ++variable) {
    const Polynomial minimal = point[variable].polynomial();
    scale *= power(minimal.leading_coefficient(), majorant.degree(variable));
    conjugates *= minimal.degree(0);
    bounds.emplace_back(root_bound(minimal));
  }
  const Rational largest = majorant.at(bounds);
  return conjugates * bit_length(ceil(scale * largest));
}

/// The polynomial is primitive, and has exactly the variables of `point`.
int sign_at_irrationals(const Polynomial& polynomial, RealPoint point) {
  const Polynomial majorant = with_absolute_coefficients(polynomial);
  const Integer needed = bits_to_prove_zero(majorant, point);
  for (long bits = 8;; bits *= 2) {
    for (Algebraic& coordinate : point) coordinate = coordinate.refined(power(2, -bits));
    const Interval value = enclosure(polynomial, majorant, point);
    if (value.lower > 0) return 1;
    if (value.upper < 0) return -1;
    // With one variable the value is not 0, since the degree is below that of the minimal polynomial.
    if (point.size() == 1) continue;
    if (bit_length(floor(1 / (value.upper - value.lower))) > needed + 1) return 0;
    if (bits >= kBitsOfAnyTry && needed > kMostBitsToProveZero) {
      throw Undecided("the sign at an irrational point is too costly to find");
    }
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
  return sign_at_irrationals(simple.renamed(renaming).primitive(), std::move(occurring));
}

}  // namespace parapet
