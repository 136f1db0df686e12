#pragma once

#include "abstraction/path.h"

namespace parapet::finite {

/// A most probable run of a dtmc or mdp, and among those a shortest, at a well-formed valuation. Nothing if no run has
/// that aim. Of the states of a filter, it starts in the one whose value the filter picks.
///
/// The probability and the length of a run that ends in a loop are those up to the loop.
std::optional<DecidedRun> most_probable_run(Aim aim, Automaton& automaton, Face& face, const Monitor& monitor);

}  // namespace parapet::finite
