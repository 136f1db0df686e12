// Quotients from the nodes of the backwards system. They are far smaller than a bisimulation, but each bounds the value
// from one side only, and tightly only near the probabilities of its focus.
#pragma once

#include "certify/quotient.h"
#include "nra/real_set.h"

namespace parapet::certify {

/// One block for each location of a pta, with a zone around its reachable states.
Quotient hull_quotient(const verify::Game& game, const Focus& focus, const Decider& decider);

/// Whether `backwards_quotient` can be had for this game, whose purpose is a bound.
bool backwards_applies(const verify::Game& game, const Focus& focus);

/// For an upper bound, what may happen between zones of one value. For a lower bound, an optimal strategy. The
/// checker's rules may reject it, as they do if a delay must pass through several nodes.
Quotient backwards_quotient(const verify::Game& game, verify::Purpose purpose, const Focus& focus,
                            const Decider& decider);

}  // namespace parapet::certify
