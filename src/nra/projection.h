// Elimination of existential quantifiers over the reals.
#pragma once

#include "nra/real_set.h"

namespace parapet::nra {

/// The projection of a set holds at those values of the visible variables that some values of the hidden ones complete
/// to a point of the set. These two formulas enclose it.
struct Projection {
  Formula inner;  ///< It holds at no other points.
  Formula outer;  ///< It holds at all of them.

  bool is_exact() const { return inner == outer; }
};

/// `hidden` is in rising order. It works until the result is exact, no method is left, or the decider's monitor stops
/// it. It never throws Undecided.
Projection projection_of(const RealSet& set, const std::vector<Variable>& hidden, const Decider& decider);

/// The exact projection on `visible` of a normalised set, by a cylindrical decomposition. Nothing if the degrees are
/// too high. Throws Undecided.
std::optional<Formula> projection_on_line(const RealSet& set, Variable visible, const Decider& decider);

}  // namespace parapet::nra
