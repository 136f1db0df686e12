// Real algebraic numbers, for witnesses that no fraction can give.
#pragma once

#include "arith/polynomial.h"

namespace parapet {

/// A rational, or the one root of an irreducible polynomial in an interval.
class Algebraic {
 public:
  Algebraic(Rational number = 0);  // NOLINT(google-explicit-constructor)
  /// The only root in `interval` of `polynomial`, which is in variable 0. Nothing if it has none there, or several.
  static std::optional<Algebraic> root_of(const Polynomial& polynomial, const Interval& interval);

  bool is_rational() const { return interval_.lower == interval_.upper; }
  /// The number, which must be rational.
  const Rational& rational() const;
  /// The minimal polynomial, in variable 0. It changes sign once on the interval of an irrational number.
  Polynomial polynomial() const;
  const Interval& interval() const { return interval_; }
  /// The same number, with an interval no wider than `width`.
  Algebraic refined(const Rational& width) const;

  /// -1, 0 or 1.
  friend int compare(const Algebraic& a, const Algebraic& b);

 private:
  Algebraic(Polynomial polynomial, Interval interval);
  friend std::vector<Algebraic> roots_in(const Polynomial& polynomial, const Interval& interval);

  Polynomial polynomial_;
  Interval interval_;
};

int compare(const Algebraic& a, const Algebraic& b);

using RealPoint = std::vector<Algebraic>;

RealPoint real_point(const Point& point);
/// The point, if all its coordinates are rational.
std::optional<Point> rational_point(const RealPoint& point);
/// The exact sign, -1, 0 or 1. Throws Undecided if several irrational coordinates would need a million bits each.
int sign_at(const Polynomial& polynomial, const RealPoint& point);
/// The distinct roots in `interval`, in rising order, of a non-zero polynomial in which at most one variable occurs.
std::vector<Algebraic> roots_in(const Polynomial& polynomial, const Interval& interval);
/// A number above the absolute value of every root of such a polynomial.
Integer root_bound(const Polynomial& polynomial);
/// The fraction of least denominator strictly between `a < b`.
Rational simplest_between(const Algebraic& a, const Algebraic& b);

}  // namespace parapet
