// The best value over a region (Definition 4.6), also against parameters that the user does not control.
#pragma once

#include "search/optimisation.h"
#include "search/well_formedness.h"

namespace parapet::search {

/// At a limit it gives what is proved so far, and throws Undecided only before the search has begun.
OptimumBounds best_value(const Context& context, Direction direction, Domain& domain, const Rational& precision);

}  // namespace parapet::search
