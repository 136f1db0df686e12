#pragma once

#include "abstraction/path.h"
#include "regions/integer_set.h"

namespace parapet::timed {

/// A most probable run of a pta, and among those one with the fewest commands, at a well-formed valuation. It reaches
/// the goal if the automaton's query is a maximum, and else misses it. Nothing if no run does.
///
/// A run that ends in a loop is most probable up to the first state from which a scheduler can avoid the goal for good.
std::optional<DecidedRun> most_probable_run(Automaton& automaton, const IntegerPoint& integers, Face& face,
                                            const Monitor& monitor);

}  // namespace parapet::timed
