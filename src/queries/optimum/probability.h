// The best probability over a region (Definition 4.6), also against parameters that the user does not control.
#pragma once

#include "queries/optimum/outcome.h"

namespace parapet::queries {

/// At a limit it gives what is proved so far, and throws Undecided only before the search has begun.
Outcome best_probability(const Job& job, const Aim& aim, Domain& domain, const Rational& precision);

/// A first guess at the values of Job::forall that are worst for `aim`. Throws Undecided if no rational ones are found.
Valuation first_scenario(const Job& job, const Aim& aim);

}  // namespace parapet::queries
