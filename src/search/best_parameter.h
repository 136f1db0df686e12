// The best value of one parameter at which the threshold holds.
#pragma once

#include "search/feasibility.h"
#include "search/optimisation.h"
#include "search/well_formedness.h"

namespace parapet::search {

/// `objective` has one parameter, which is controlled. If there is no greatest value, the best one is infinite. At a
/// limit it gives what is proved so far: it does not throw Undecided.
OptimumBounds best_parameter(const Context& context, Direction direction, const ParameterGroup& objective,
                             const Thresholds& thresholds, Domain& domain, const Rational& precision);

}  // namespace parapet::search
