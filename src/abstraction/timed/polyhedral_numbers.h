// The backwards system on polyhedral zones, where every weight is a number.
#pragma once

#include "abstraction/timed/objective.h"
#include "abstraction/timed/start_classes.h"

namespace parapet::timed {

/// The values of `valuations`, which are well-formed. Against a threshold, a valuation is dropped as soon as its value
/// is known to pass it, and those on one side of it form one class.
///
/// If the zones use up their share of work, the part has only the valuations that were dropped. It may then have no
/// class.
Part numbers_on_polyhedra(const Objective& objective, const IntegerSet& valuations, const ClockSpace& space,
                          const DeadlinePlan& plan, const RunInput& input);

}  // namespace parapet::timed
