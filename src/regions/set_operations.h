// What is built from the basic operations on integer sets.
#pragma once

#include "regions/integer_set.h"

namespace parapet {

/// The sum of the absolute values of the coordinates. The smaller it is, the simpler the valuation.
Integer size_of(const IntegerPoint& point);
/// The union of sets of one dimension, of which there is at least one.
IntegerSet union_of(std::vector<IntegerSet> sets, const Monitor& monitor);
/// The non-empty slices of `set` in each of which `variables`, which are bounded, are fixed. They are in rising order.
std::vector<IntegerSet> sliced(const IntegerSet& set, const std::vector<Variable>& variables, const Monitor& monitor);
/// The points of `set` that agree with `base` on all but `variables`.
IntegerSet through(IntegerSet set, const IntegerPoint& base, const std::vector<Variable>& variables);
/// The simplest point of `set` at which each of `variables` is at least `least`.
std::optional<IntegerPoint> far_point(IntegerSet set, const std::vector<Variable>& variables, std::int64_t least);

/// A set of the common refinement of some integer sets.
struct Overlap {
  IntegerSet integers;               ///< Not empty.
  std::vector<std::size_t> members;  ///< The sets that include it, in rising order. It misses the others.

  /// Of `items`, which has one for each set, those of the members.
  template <class Item>
  std::vector<Item> pick(const std::vector<Item>& items) const {
    std::vector<Item> picked;
    picked.reserve(members.size());
    for (const std::size_t member : members) picked.push_back(items[member]);
    return picked;
  }
};

/// The overlaps partition `whole`.
std::vector<Overlap> overlay(const IntegerSet& whole, const std::vector<IntegerSet>& sets, const Monitor& monitor);

}  // namespace parapet
