// Inequalities with `floor`, solved so that the result needs none where that is feasible.
#pragma once

#include "regions/polyhedra.h"

namespace parapet::regions {

// The quotients of `system` do not use each other.

/// The coordinates of `point`, and then the values of the quotients there.
IntegerPoint with_quotients(IntegerPoint point, const std::vector<Quotient>& quotients);
/// Throws Undecided if the solutions form too many runs to be listed.
Runs where_floors_hold(const Runs& set, const LinearSystem& system, const Monitor& monitor);
Polyhedra where_floors_hold(const Polyhedra& set, const LinearSystem& system, const Monitor& monitor);

}  // namespace parapet::regions
