// Goals that need only some values of the parameters of `--forall`.
#pragma once

#include "certify/prover.h"

namespace parapet::certify {

/// Picks the values that suit a sample best, and splits the other parameters where those do not suit them all.
verify::Tree prove_by_picking(const verify::Goal& goal, const verify::Task& task, Prover& prover, PointValues& points);

}  // namespace parapet::certify
