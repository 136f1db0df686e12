// The rule of signs: what the signs of some numbers say of those of their sums and products.
#pragma once

#include "logic/formula.h"

namespace parapet {

/// The signs that a number may have.
struct Signs {
  bool negative = true;
  bool zero = true;
  bool positive = true;

  /// Those of a number that stands in `relation` to 0.
  static Signs of(Relation relation) {
    return {satisfies(-1, relation), satisfies(0, relation), satisfies(1, relation)};
  }
  static Signs of(const Rational& number) { return {(number < 0), number == 0, (number > 0)}; }
  bool any() const { return negative || zero || positive; }
  Signs operator&(const Signs& b) const { return {negative && b.negative, zero && b.zero, positive && b.positive}; }
  Signs operator|(const Signs& b) const { return {negative || b.negative, zero || b.zero, positive || b.positive}; }
  Signs operator-() const { return {positive, zero, negative}; }
  bool operator==(const Signs&) const = default;
};

inline Signs times(const Signs& a, const Signs& b) {
  return {(a.negative && b.positive) || (a.positive && b.negative), a.zero || b.zero,
          (a.positive && b.positive) || (a.negative && b.negative)};
}

inline Signs plus(const Signs& a, const Signs& b) {
  const bool cancel = (a.negative && b.positive) || (a.positive && b.negative);
  return {a.negative || b.negative, cancel || (a.zero && b.zero), a.positive || b.positive};
}

inline Signs to_the(const Signs& base, unsigned exponent) {
  if (exponent == 0) return Signs::of(1);
  return exponent % 2 == 1 ? base : Signs{false, base.zero, base.negative || base.positive};
}

}  // namespace parapet
