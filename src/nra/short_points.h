// Points that are easy to read.
#pragma once

#include "nra/real_set.h"

namespace parapet::nra {

/// The shortest fraction off the ends, unless there is nothing else.
Rational simplest_inside(const Interval& side);
Point simplest_inside(const Box& box);

/// A point of `set` near `point`, which is in it, with fractions as short as rounding makes them. An irrational point
/// is rounded to at most `most_bits` bits, and there is no result if that leaves the set.
std::optional<Point> rounded(const RealSet& set, const RealPoint& point, std::size_t most_bits, const Monitor& monitor);

}  // namespace parapet::nra
