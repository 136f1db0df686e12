// Operations on regions and on lists of them.
#pragma once

#include "abstraction/monotonicity.h"
#include "checkers/context.h"
#include "regions/set_operations.h"

namespace parapet::search {

/// Equality as written, not equivalence.
bool same_face(const RealSet& a, const RealSet& b);
/// How many equations a face has beyond those of `region`: 0 for one that is likely to have an interior there.
std::size_t thinness(const RealSet& face, const RealSet& region);

bool all_bounded(const std::vector<Region>& regions);
/// The same valuations, with one region for each face. At a limit they are returned as they are.
std::vector<Region> merged_by_face(const std::vector<Region>& regions, const Monitor& monitor);

/// A region, cut by another. No piece is empty.
struct Cut {
  std::optional<Region> inside;
  std::vector<Region> outside;
};

Cut cut(const Region& region, const Region& by, const Decider& decider);

/// The regions that are common to one of `a` and one of `b`, none empty. All lie within the face `whole`.
std::vector<Region> intersections(const std::vector<Region>& a, const std::vector<Region>& b, const RealSet& whole,
                                  const Decider& decider);

/// The valuations of `hull` that meet Problem::mixed_condition, as disjoint regions, none empty.
std::vector<Region> as_products(const Problem& problem, const Region& hull, const Decider& decider);

/// The next value to try strictly between `low` and `high`, where a monotone condition changes. It is at most `step`
/// above `low`. So a caller that doubles the step gallops up from the low values, where runs are cheap, and then
/// bisects.
inline std::int64_t next_probe(std::int64_t low, std::int64_t high, std::int64_t step = INT64_MAX) {
  return low + std::min(step, (high - low) / 2);
}

template <class Item>
void append(std::vector<Item>& list, const std::vector<Item>& more) {
  list.insert(list.end(), more.begin(), more.end());
}

}  // namespace parapet::search
