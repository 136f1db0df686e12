// Goals that need only some values of the parameters of `--forall`.
#pragma once

#include "abstraction/abstraction.h"
#include "certify/prover.h"

namespace parapet::certify {

/// Picks the values that suit a sample best, and splits the other parameters where those do not suit them all.
verify::Tree prove_by_picking(const verify::Goal& goal, const verify::Task& task, Prover& prover, Automata& automata,
                              const Monitor& monitor);

/// The coordinates of `variables`, by name.
verify::Valuation valuation_of(const RealPoint& point, const std::vector<Variable>& variables, Names names);

}  // namespace parapet::certify
