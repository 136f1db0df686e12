// The methods by which a point of a real set is sought.
#pragma once

#include "regions/real_set.h"

namespace parapet::regions {

/// What a method that need not be complete has learnt.
struct Outcome {
  bool is_decided = false;
  std::optional<RealPoint> point;  ///< Nothing if the set is empty, or if the question is open.

  static Outcome open() { return {}; }
  static Outcome decided(std::optional<RealPoint> point) { return {true, std::move(point)}; }
};

/// Any point of `set`, by the first method that applies. Throws Undecided if none does and the solver gives up.
std::optional<RealPoint> search(const RealSet& set, const Decider& decider);

/// Searches the points of `set` that agree with `origin` on all but `variable`, by root isolation, and prefers the
/// shortest fraction. It always decides if the other coordinates are rational.
Outcome search_line(const RealSet& set, RealPoint origin, Variable variable, const Monitor& monitor);

// Each of these needs a normalised set.

/// A cylindrical decomposition. Open if more than two variables occur, or if the degrees are too high.
Outcome search_plane(const RealSet& set, const Monitor& monitor);
/// Removes a variable that an equation gives, that occurs linearly, or in which the set is monotone.
Outcome search_by_elimination(const RealSet& set, const Decider& decider);
/// Halves the box until Bernstein coefficients settle each part, looking at no more than `most_boxes`. The set is not
/// linear.
Outcome search_by_subdivision(const RealSet& set, std::size_t most_boxes, const Decider& decider);

}  // namespace parapet::regions
