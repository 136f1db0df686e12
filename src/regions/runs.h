// Sets of integers, as sorted intervals.
#pragma once

#include "regions/integer_set.h"

namespace parapet::regions {

/// Holds the product of two 64-bit numbers.
__extension__ using Wide = __int128;

/// The end of a run that has none.
constexpr Wide kEndless = Wide{1} << 100U;

/// The integers from `lower` to `upper`, both included.
struct Run {
  Wide lower = -kEndless;
  Wide upper = kEndless;

  bool is_bounded() const { return lower != -kEndless && upper != kEndless; }
  bool contains(Wide number) const { return lower <= number && number <= upper; }
  Wide nearest_to_zero() const { return lower > 0 ? lower : upper < 0 ? upper : 0; }
  bool operator==(const Run&) const = default;
};

/// In rising order, none empty, with a gap between any two.
using Runs = std::vector<Run>;

/// These throw Undecided beyond 64 bits.
std::int64_t narrow(Wide number);
std::int64_t narrow(const Rational& number);
IntegerRange range_of(const Run& run);

/// The x with `coefficient * x + constant >= 0`.
Runs solutions(Wide coefficient, Wide constant);
/// The first run that ends at or after `number`.
Runs::const_iterator first_reaching(const Runs& runs, Wide number);
Runs intersection(const Runs& a, const Runs& b);
Runs joined(const Runs& a, const Runs& b);
Runs difference(const Runs& a, const Runs& b);

}  // namespace parapet::regions
