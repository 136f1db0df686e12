// Numbers from -1 to 1 as multiples of 2^-112. Sums are exact, and no float is involved.
#pragma once

#include "arith/number.h"

namespace parapet::fixed_point {

__extension__ using Fixed = __int128;
constexpr unsigned kHalfDigits = 56;
constexpr Fixed kOne = Fixed{1} << (2 * kHalfDigits);

/// Both are from 0 to 1.
inline Fixed product_rounded_down(Fixed a, Fixed b) {
  const auto high = [](Fixed x) { return static_cast<std::int64_t>(x >> kHalfDigits); };
  const auto low = [](Fixed x) { return static_cast<std::int64_t>(x & ((Fixed{1} << kHalfDigits) - 1)); };
  const Fixed middle = Fixed{high(a)} * low(b) + Fixed{low(a)} * high(b) + (Fixed{low(a)} * low(b) >> kHalfDigits);
  return Fixed{high(a)} * high(b) + (middle >> kHalfDigits);
}

/// The number that is so many multiples of 2^-112.
inline Fixed to_fixed(const Integer& units) {
  const Integer high = units >> kHalfDigits;
  return (Fixed{high.get_si()} << kHalfDigits) + Integer(units - (high << kHalfDigits)).get_si();
}

inline Rational from_fixed(Fixed number) {
  const auto high = static_cast<long>(number >> kHalfDigits);
  const auto low = static_cast<long>(number - (Fixed{high} << kHalfDigits));
  return fraction((Integer(high) << kHalfDigits) + low, Integer(1) << (2UL * kHalfDigits));
}

}  // namespace parapet::fixed_point
