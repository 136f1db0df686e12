// The corners of an exact system: the clock values that a scheduler meets if it acts only on arrival in a cell, or at
// the cell's border.
#pragma once

#include "certify/focus.h"

namespace parapet::certify {

/// `system` starts in a cell, and `places` has the place of each. Their zones count in `constraints`.
std::vector<verify::Corner> find_corners(const verify::System& system, const std::vector<verify::Place>& places,
                                         const std::vector<Constraint>& constraints, const verify::Game& game,
                                         const Focus& focus, const Monitor& monitor);

}  // namespace parapet::certify
