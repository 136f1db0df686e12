// The common refinement of integer sets.
#pragma once

#include "regions/integer_set.h"
#include "support/monitor.h"

namespace parapet::queries {

struct Overlap {
  IntegerSet integers;               ///< Not empty.
  std::vector<std::size_t> members;  ///< The sets that include it, in rising order. It misses the others.
};

/// The overlaps partition `whole`.
std::vector<Overlap> overlay(const IntegerSet& whole, const std::vector<IntegerSet>& sets, const Monitor& monitor);

}  // namespace parapet::queries
