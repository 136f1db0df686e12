// Exact numbers in decimal notation.
#pragma once

#include "arith/number.h"

namespace parapet {

enum class Round { Nearest, Down, Up };

/// The way in which `-x` must be rounded, for `x` to be rounded as `round` says.
Round mirrored(Round round);

/// The e with 10^e <= magnitude < 10^(e+1), for a positive number.
long decimal_exponent(const Rational& magnitude);
/// Whether a range is positive, and spans more than two decades.
bool spans_decades(const Interval& range);
/// How many decades a positive range spans. It is rounded correctly, and so is the same on every machine.
double decades_of(const Interval& range);
/// The number with the fewest significant digits in a positive range.
Rational shortest_decimal_in(const Interval& range);
/// A short decimal near the geometric mean of a positive range, and strictly inside it.
Rational logarithmic_middle(const Interval& range);

/// Rounded to `digits` significant digits, however small or large it is.
std::string decimal(const Rational& number, int digits, Round round = Round::Nearest);
/// The same, with an exponent from `1e-4` down.
std::string short_decimal(const Rational& number, int digits, Round round = Round::Nearest);

/// The exact number as people write it: `3`, `0.25`, `1e-12`, and `1/3` or `1/128` where that is much shorter.
std::string as_written(const Rational& number);
/// The same if that is short, and else `~` and `digits` digits. Just below 1 it is `1 - ~2e-9`, and never `~1`.
std::string briefly(const Rational& number, int digits);

}  // namespace parapet
