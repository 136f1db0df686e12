// Elimination of existential quantifiers over the reals.
#pragma once

#include "regions/real_set.h"

namespace parapet::regions {

/// Formulas in the other variables about the points that some values of the hidden ones complete to a point of a set.
struct Shadow {
  Formula inner;  ///< It holds at no other points.
  Formula outer;  ///< It holds at all of them.

  bool is_exact() const { return inner == outer; }
};

/// `hidden` is in rising order. It never throws Undecided: at a limit, or if no method applies, it is not exact.
Shadow shadow_of(const RealSet& set, const std::vector<Variable>& hidden, const Decider& decider);

/// The exact shadow on `visible` of a normalised set, by a cylindrical decomposition. Nothing if the degrees are too
/// high. Throws Undecided.
std::optional<Formula> shadow_on_line(const RealSet& set, Variable visible, const Decider& decider);

}  // namespace parapet::regions
