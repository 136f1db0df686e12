// Covers an open set in the plane with patches that are found on the way, such as the sets on which a scheduler is
// optimal. This shows that no further one is needed without intersecting all their borders.
#pragma once

#include <functional>
#include <set>

#include "nra/real_set.h"

namespace parapet::nra {

/// Gives a *patch*: a formula that holds at the point. There are only finitely many different ones.
using PatchFinder = std::function<Formula(const Point&)>;

/// Calls `find` at points of `set`, until all of it but finitely many curves lies in patches. The result has the
/// numbers of the calls that gave those, from 0. Each of them holds on some open part of the set.
///
/// The set is open in its box. There is no result unless just two sides of the box have a width, nor if the set is
/// empty or the degrees are too high.
std::optional<std::set<std::size_t>> cylindrical_covering(const RealSet& set, const PatchFinder& find,
                                                          const Monitor& monitor);

}  // namespace parapet::nra
