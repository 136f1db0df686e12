// Operations on unions of polyhedra.
#pragma once

#include "regions/polyhedron.h"

namespace parapet::regions {

Polyhedra where(const Polyhedra& set, const LinearSystem& system, const Monitor& monitor);
Polyhedra intersection(const Polyhedra& a, const Polyhedra& b, const Monitor& monitor);
/// Merges members of `b` with their neighbours where it can.
Polyhedra joined(Polyhedra a, const Polyhedra& b, const Monitor& monitor);
Polyhedra difference(const Polyhedra& a, const Polyhedra& b, const Monitor& monitor);
bool is_subset(const Polyhedra& a, const Polyhedra& b, const Monitor& monitor);
/// The same set, with members that do not overlap.
Polyhedra disjoint(const Polyhedra& set, const Monitor& monitor);
/// The same set, with members that need no quotients. Throws Undecided if that takes too many.
Polyhedra without_quotients(const Polyhedra& set, const Monitor& monitor);

}  // namespace parapet::regions
