// Values that may be infinite, bounds on them, and which way is better.
#pragma once

#include <compare>
#include <concepts>

#include "pmdp/lifting.h"
#include "pmdp/orientation.h"
#include "support/error.h"

namespace parapet::search {

/// A rational, or an infinity of either sign.
class Extended {
 public:
  Extended() = default;
  template <std::convertible_to<Rational> Number>
  Extended(const Number& number) : finite_(number) {}  // NOLINT(google-explicit-constructor)
  /// The infinity above all numbers for Side::Upper, and else the one below.
  static Extended infinity(Side side) {
    Extended result;
    result.infinite_sign_ = side == Side::Upper ? 1 : -1;
    return result;
  }

  bool is_finite() const { return infinite_sign_ == 0; }
  const Rational& finite() const {
    ensure(is_finite(), "a value is finite");
    return finite_;
  }

  Extended operator-() const {
    return is_finite() ? Extended(-finite_) : infinity(infinite_sign_ < 0 ? Side::Upper : Side::Lower);
  }
  bool operator==(const Extended&) const = default;
  std::strong_ordering operator<=>(const Extended& other) const {
    return infinite_sign_ != other.infinite_sign_ ? infinite_sign_ <=> other.infinite_sign_
                                                  : cmp(finite_, other.finite_) <=> 0;  // NOLINT(*-use-nullptr)
  }

 private:
  int infinite_sign_ = 0;
  Rational finite_;
};

/// Proved bounds on a value. Both are included.
struct ValueBounds {
  Extended lower;
  Extended upper;

  static ValueBounds infinite() { return {Extended::infinity(Side::Upper), Extended::infinity(Side::Upper)}; }

  const Extended& on(Side side) const { return side == Side::Upper ? upper : lower; }
  bool is_exact() const { return lower == upper; }
};

/// Compares values, of the property or of a parameter. With Side::Upper the higher one is the better.
struct Direction {
  Side side = Side::Upper;

  bool beats(const Extended& a, const Extended& b) const { return side == Side::Upper ? a > b : a < b; }
  Extended better(const Extended& a, const Extended& b) const { return beats(a, b) ? a : b; }
  Extended worse(const Extended& a, const Extended& b) const { return beats(a, b) ? b : a; }
  /// `value`, made better by `distance`.
  Extended advanced(const Extended& value, const Rational& distance) const {
    if (!value.is_finite()) return value;
    return side == Side::Upper ? Extended(value.finite() + distance) : Extended(value.finite() - distance);
  }
  Direction reversed() const { return {opposite(side)}; }
  /// The bound on a set of which nothing is known.
  Extended unbounded() const { return Extended::infinity(side); }
  /// The bound on an empty set.
  Extended hopeless() const { return Extended::infinity(opposite(side)); }
};

}  // namespace parapet::search
