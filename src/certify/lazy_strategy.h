// The local argument that time can diverge: in each location, wait until some command makes progress.
#pragma once

#include "certify/analysis.h"

namespace parapet::certify {

/// Adds blocks from which to fire to a quotient with one block for each place, and gives a move for each block. It
/// needs no cut that depends on a clock parameter. Throws Rejected if it finds no such strategy.
Strategy add_lazy_strategy(Quotient& coarse, const verify::Game& game, const Focus& focus, const Monitor& monitor);

}  // namespace parapet::certify
