// Boxes in the terms of the public result.
#pragma once

#include "queries/job.h"
#include "search/map.h"

namespace parapet::queries {

/// Disjoint cells, the largest first and the unknown ones last. Boxes of one verdict are merged where their union is a
/// box. It does not throw Undecided.
std::vector<Cell> box_cells(const Job& job, const Requirement& requirement, const std::vector<BoxedRegion>& boxed);

}  // namespace parapet::queries
