#pragma once

#include "arith/polynomial.h"

namespace parapet {

/// A quotient of coprime polynomials in a normal form, so that equal functions compare equal. A polynomial has the
/// denominator 1.
class RationalFunction {
 public:
  RationalFunction() = default;
  RationalFunction(Polynomial polynomial);     // NOLINT(google-explicit-constructor)
  RationalFunction(const Rational& constant);  // NOLINT(google-explicit-constructor)
  RationalFunction(long constant);             // NOLINT(google-explicit-constructor)
  /// `denominator` is not the zero polynomial.
  RationalFunction(const Polynomial& numerator, const Polynomial& denominator);

  const Polynomial& numerator() const { return numerator_; }
  const Polynomial& denominator() const { return denominator_; }
  bool is_zero() const { return numerator_.is_zero(); }
  bool is_polynomial() const { return denominator_.is_constant(); }
  /// The value, if it depends on no variable.
  std::optional<Rational> constant() const;
  std::vector<Variable> variables() const;

  /// Nothing where the denominator vanishes.
  std::optional<Rational> at(const Point& point) const;
  /// Nothing if the denominator becomes the zero polynomial.
  std::optional<RationalFunction> substitute(Variable variable, const Polynomial& value) const;
  RationalFunction derivative(Variable variable) const;

  /// In PRISM's syntax.
  std::string to_string(Names names) const;
  std::size_t hash() const;

  friend RationalFunction operator+(const RationalFunction& a, const RationalFunction& b);
  friend RationalFunction operator-(const RationalFunction& a, const RationalFunction& b);
  friend RationalFunction operator*(const RationalFunction& a, const RationalFunction& b);
  /// `b` is not the zero function.
  friend RationalFunction operator/(const RationalFunction& a, const RationalFunction& b);
  friend RationalFunction operator-(const RationalFunction& a);
  bool operator==(const RationalFunction&) const = default;

 private:
  /// Skips the gcd. The normal form has a primitive denominator with a positive leading coefficient.
  static RationalFunction of_coprime(const Polynomial& numerator, const Polynomial& denominator);

  Polynomial numerator_;
  Polynomial denominator_ = 1;
};

}  // namespace parapet
