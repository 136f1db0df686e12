#include "arith/rational_function.h"

#include <algorithm>
#include <iterator>

#include "support/error.h"
#include "support/id.h"

namespace parapet {

RationalFunction::RationalFunction(Polynomial polynomial) : numerator_(std::move(polynomial)) {}
RationalFunction::RationalFunction(const Rational& constant) : numerator_(constant) {}
RationalFunction::RationalFunction(long constant) : numerator_(constant) {}

RationalFunction::RationalFunction(const Polynomial& numerator, const Polynomial& denominator) {
  ensure(!denominator.is_zero(), "a denominator is not the zero polynomial");
  const Cofactors reduced = cofactors(numerator, denominator);
  *this = of_coprime(reduced.first, reduced.second);
}

RationalFunction RationalFunction::of_coprime(const Polynomial& numerator, const Polynomial& denominator) {
  if (numerator.is_zero() || denominator == 1) return numerator;
  const Polynomial scale =
      Rational(abs(denominator.primitive().leading_coefficient()) / denominator.leading_coefficient());
  RationalFunction result = numerator * scale;
  result.denominator_ = denominator * scale;
  return result;
}

std::optional<Rational> RationalFunction::constant() const {
  if (!is_polynomial() || !numerator_.is_constant()) return std::nullopt;
  return numerator_.constant_term();
}

std::vector<Variable> RationalFunction::variables() const {
  std::vector<Variable> result;
  std::ranges::set_union(numerator_.variables(), denominator_.variables(), std::back_inserter(result));
  return result;
}

std::optional<Rational> RationalFunction::at(const Point& point) const {
  if (is_polynomial()) return numerator_.at(point);
  const Rational divisor = denominator_.at(point);
  if (divisor == 0) return std::nullopt;
  return Rational(numerator_.at(point) / divisor);
}

std::optional<RationalFunction> RationalFunction::substitute(Variable variable, const Polynomial& value) const {
  if (numerator_.degree(variable) == 0 && denominator_.degree(variable) == 0) return *this;
  const Polynomial divisor = denominator_.substitute(variable, value);
  if (divisor.is_zero()) return std::nullopt;
  return RationalFunction(numerator_.substitute(variable, value), divisor);
}

RationalFunction RationalFunction::derivative(Variable variable) const {
  const Cofactors parts = cofactors(denominator_, denominator_.derivative(variable));
  return {numerator_.derivative(variable) * parts.first - numerator_ * parts.second, denominator_ * parts.first};
}

std::size_t RationalFunction::hash() const {
  return is_polynomial() ? numerator_.hash() : hash_combine(numerator_.hash(), denominator_.hash());
}

// Sums and products cancel before they multiply, so that the gcds are of small polynomials.

RationalFunction operator+(const RationalFunction& a, const RationalFunction& b) {
  if (a.is_zero()) return b;
  if (b.is_zero()) return a;
  if (a.is_polynomial() && b.is_polynomial()) return a.numerator_ + b.numerator_;
  if (a.denominator_ == b.denominator_) return {a.numerator_ + b.numerator_, a.denominator_};
  const Cofactors below = cofactors(a.denominator_, b.denominator_);
  // Only a factor that the denominators share can cancel.
  const Cofactors sum = cofactors(a.numerator_ * below.second + b.numerator_ * below.first, below.common);
  return RationalFunction::of_coprime(sum.first, sum.second * below.first * below.second);
}

RationalFunction operator-(const RationalFunction& a, const RationalFunction& b) {
  if (a.is_polynomial() && b.is_polynomial()) return a.numerator_ - b.numerator_;
  return a + -b;
}

RationalFunction operator*(const RationalFunction& a, const RationalFunction& b) {
  if (a.is_polynomial() && b.is_polynomial()) return a.numerator_ * b.numerator_;
  const Cofactors one = cofactors(a.numerator_, b.denominator_);
  const Cofactors other = cofactors(b.numerator_, a.denominator_);
  return RationalFunction::of_coprime(one.first * other.first, one.second * other.second);
}

RationalFunction operator/(const RationalFunction& a, const RationalFunction& b) {
  ensure(!b.is_zero(), "a divisor is not the zero function");
  return a * RationalFunction::of_coprime(b.denominator_, b.numerator_);
}

RationalFunction operator-(const RationalFunction& a) {
  RationalFunction result = a;
  result.numerator_ = -a.numerator_;
  return result;
}

}  // namespace parapet
