// Tilings in the terms of the public result.
#pragma once

#include "queries/synthesis/refinement.h"

namespace parapet::queries {

/// Disjoint cells, the largest first and the unknown ones last. Tiles of one verdict are merged where their union is a
/// box. It does not throw Undecided.
std::vector<Cell> box_cells(const Job& job, const std::vector<Tiling>& tilings);

}  // namespace parapet::queries
