// The methods by which a point of a real set is sought.
#pragma once

#include "nra/real_set.h"

namespace parapet::nra {

/// The answer of a method that may leave the question open.
struct SearchResult {
  bool is_decided = false;
  std::optional<RealPoint> point;  ///< Nothing if the set is empty, or if the question is open.

  static SearchResult open() { return {}; }
  static SearchResult decided(std::optional<RealPoint> point) { return {true, std::move(point)}; }
};

/// Any point of `set`, by the first method that applies. Throws Undecided if none does and the solver gives up.
std::optional<RealPoint> find_any_point(const RealSet& set, const Decider& decider);

/// Searches the points of `set` that agree with `origin` on all but `variable`, by root isolation, and prefers the
/// shortest fraction. It always decides if the other coordinates are rational.
SearchResult search_line(const RealSet& set, RealPoint origin, Variable variable, const Monitor& monitor);

// Each of these needs a normalised set.

/// A cylindrical decomposition. Open if more than two variables occur, or if the degrees are too high.
SearchResult search_plane(const RealSet& set, const Monitor& monitor);
/// Removes a variable that an equation gives, that occurs linearly, or in which the set is monotone.
SearchResult search_by_elimination(const RealSet& set, const Decider& decider);
/// Halves the box until Bernstein coefficients settle each part, looking at no more than `most_boxes`. The set is not
/// linear.
SearchResult search_by_subdivision(const RealSet& set, std::size_t most_boxes, const Decider& decider);

}  // namespace parapet::nra
