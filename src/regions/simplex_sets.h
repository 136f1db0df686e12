// Operations on the whole solutions of linear systems without quotients, by the simplex method. Each throws
// Simplex::GaveUp where isl must take over.
#pragma once

#include "regions/simplex.h"

namespace parapet::regions {

/// A system that has whole solutions, and no redundant row.
struct SolvedSystem {
  LinearSystem system;
  std::vector<Run> box;  ///< The least one around the solutions.
  Simplex simplex;
};

/// The rows, with each equation as two.
std::vector<HalfSpace> half_spaces_of(const LinearSystem& system);
/// Nothing if the half-spaces share no whole point. Of two that say the same, the earlier is kept.
std::optional<SolvedSystem> solved(std::size_t dimension, std::vector<HalfSpace> halves);
bool meets(const SolvedSystem& a, const LinearSystem& b);
/// Disjoint systems for the points of `a` outside `b`, which it meets.
std::vector<SolvedSystem> difference(const SolvedSystem& a, const LinearSystem& b);
/// The union, if rows of the two systems describe it.
std::optional<SolvedSystem> convex_union(const SolvedSystem& a, const SolvedSystem& b);
/// The lexicographically first of the points at which `distance`, which is bounded from below, is least.
IntegerPoint nearest_point(const SolvedSystem& set, const LinearTerm& distance);

}  // namespace parapet::regions
