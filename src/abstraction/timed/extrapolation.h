// A backwards search on polyhedral zones that ends where the exact one goes on for ever, and gives a bound.
//
// Each further round of a cycle gives the exact search a new node: with a value that has changed a little, or with a
// zone that has moved a little. Here values are rounded to a grid, so there are finitely many. The nodes of one move
// and value form a *chain*, and only its first few are kept as they are. For a lower bound the others are dropped, and
// for an upper bound they are widened.
#pragma once

#include "abstraction/timed/objective.h"
#include "abstraction/timed/start_classes.h"

namespace parapet::timed {

/// Those of `valuations`, which are well-formed, at which the bound that `input` asks for is clear of its threshold.
/// The part may have no class.
Part clear_of_threshold(const Objective& objective, const IntegerSet& valuations, const ClockSpace& space,
                        const DeadlinePlan& plan, const RunInput& input);

}  // namespace parapet::timed
