// Operations on unions of polyhedra.
#pragma once

#include "regions/polyhedron.h"

namespace parapet::regions {

Polyhedra where(const Polyhedra& set, const LinearSystem& system);
Polyhedra intersection(const Polyhedra& a, const Polyhedra& b);
/// Merges members of `b` with their neighbours where it can.
Polyhedra joined(Polyhedra a, const Polyhedra& b);
Polyhedra difference(const Polyhedra& a, const Polyhedra& b);
bool is_subset(const Polyhedra& a, const Polyhedra& b);
/// The same set, with members that do not overlap.
Polyhedra disjoint(const Polyhedra& set);
/// The same set, with members that need no quotients. Throws Undecided if that takes too many.
Polyhedra without_quotients(const Polyhedra& set);

}  // namespace parapet::regions
