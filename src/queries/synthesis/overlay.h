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

/// Of `items`, which has one for each set, those of the members.
template <class Item>
std::vector<Item> members_of(const Overlap& overlap, const std::vector<Item>& items) {
  std::vector<Item> members;
  members.reserve(overlap.members.size());
  for (const std::size_t member : overlap.members) members.push_back(items[member]);
  return members;
}

}  // namespace parapet::queries
