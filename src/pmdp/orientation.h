// How one rounding direction serves both sides of a probability, with relative precision at either end of its range.
#pragma once

#include "arith/rounded.h"

namespace parapet {

enum class Side { Lower, Upper };

constexpr Side opposite(Side side) { return side == Side::Upper ? Side::Lower : Side::Upper; }

/// Floats have their digits near 0, so a probability near 1 is better known by its distance from 1.
enum class Anchor { Zero, One };

/// A bound on `side` of a probability v is computed as an upper bound on its *offset*: v, v - 1, -v or 1 - v. The mean
/// of offsets is the offset of the mean, and all offsets of one orientation have one sign, so no digits cancel.
struct Orientation {
  Side side = Side::Upper;
  Anchor anchor = Anchor::Zero;

  bool is_negative() const { return (side == Side::Upper) == (anchor == Anchor::One); }

  /// `Number` is `int` or Rational.
  template <class Number>
  Number offset_of(const Number& probability) const {
    const Number offset = probability - (anchor == Anchor::One ? 1 : 0);
    return side == Side::Upper ? offset : Number(-offset);
  }
  Rational probability_of(const Rational& offset) const {
    return (side == Side::Upper ? offset : Rational(-offset)) + (anchor == Anchor::One ? 1 : 0);
  }
};

/// The anchor for telling on which side of `threshold` a probability lies.
inline Anchor anchor_for(const Rational& threshold) { return 1024 * threshold > 1023 ? Anchor::One : Anchor::Zero; }

}  // namespace parapet
