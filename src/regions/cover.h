// Short descriptions of a set, for readers who know that they are in a context.
#pragma once

#include "regions/polyhedra.h"

namespace parapet::regions {

/// Few systems of few rows, whose union has the same points in `context` as `set` has.
std::vector<LinearSystem> cover(const Runs& set, const Runs& context);
std::vector<LinearSystem> cover(const Polyhedra& set, const Polyhedra& context, const Monitor& monitor);

}  // namespace parapet::regions
