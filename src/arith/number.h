// Exact numbers, points and boxes.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace parapet {

using Integer = mpz_class;
using Rational = mpq_class;  ///< Always in lowest terms. Make one of two integers with `fraction`.

Rational fraction(const Integer& numerator, const Integer& denominator);
Integer floor(const Rational& number);
Integer ceil(const Rational& number);
Rational power(const Rational& base, long exponent);
/// The binary digits of the absolute value. 0 has one.
std::size_t bit_length(const Integer& number);
/// The number, if it is whole and fits.
std::optional<std::int64_t> to_int64(const Rational& number);
/// Reads `3`, `-1/3`, `.5` or `5e-1` exactly, in any locale. Nothing for other text, or an exponent beyond 10^5.
std::optional<Rational> parse_rational(std::string_view text);
/// `3` or `1/3`.
std::string to_string(const Rational& number);
std::size_t hash_value(const Rational& number);

/// Coordinate i is the value of variable i.
using Point = std::vector<Rational>;

/// Both ends are included.
struct Interval {
  Rational lower;
  Rational upper;
  bool operator==(const Interval&) const = default;
};
using Box = std::vector<Interval>;

/// The fraction of least denominator in the interval.
Rational simplest_in(const Interval& interval);
/// The fraction of least denominator strictly between `lower < upper`.
Rational simplest_between(const Rational& lower, const Rational& upper);

}  // namespace parapet
