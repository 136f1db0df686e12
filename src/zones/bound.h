// The entries of a DBM.
#pragma once

#include <array>
#include <cstdint>

#include "model/constraint.h"

namespace parapet {

/// `< c` is 2c and `<= c` is 2c + 1, so that a tighter bound is a smaller number.
using RawBound = std::int64_t;

constexpr RawBound kLessThanZero = 0;
constexpr RawBound kAtMostZero = 1;
constexpr RawBound kNoBound = RawBound{1} << 61U;

constexpr RawBound raw_bound(std::int64_t value, Strictness strictness) {
  return 2 * value + (strictness == Strictness::Weak ? 1 : 0);
}
constexpr std::int64_t value_of(RawBound bound) { return bound >> 1U; }
constexpr Strictness strictness_of(RawBound bound) { return (bound & 1) != 0 ? Strictness::Weak : Strictness::Strict; }

/// How many clock parameters a parametric DBM keeps symbolic. It holds any others at their values.
constexpr std::size_t kMostSymbolic = 6;
using Slope = std::array<std::int32_t, kMostSymbolic>;

/// A bound that is linear in the symbolic parameters: what it is at the guide valuation, and how it grows with each.
/// For polyhedral zones, it is the value where they are all 0, and the slope is as ParameterSpace::name gives it.
struct Bound {
  RawBound raw = kNoBound;
  Slope slope{};
};

constexpr RawBound raw_of(RawBound bound) { return bound; }
constexpr RawBound raw_of(const Bound& bound) { return bound.raw; }

/// Both are finite.
constexpr RawBound plus(RawBound a, RawBound b) { return a + b - ((a | b) & 1); }
constexpr Bound plus(Bound a, const Bound& b) {
  a.raw = plus(a.raw, b.raw);
  for (std::size_t i = 0; i < kMostSymbolic; ++i) a.slope[i] += b.slope[i];
  return a;
}

/// `x - y` breaks the finite `bound` just where `y - x` meets its opposite.
constexpr Bound opposite(Bound bound) {
  bound.raw = 1 - bound.raw;
  for (std::int32_t& coefficient : bound.slope) coefficient = -coefficient;
  return bound;
}

}  // namespace parapet
