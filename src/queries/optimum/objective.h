// The best value of one parameter at which the threshold holds.
#pragma once

#include "queries/optimum/outcome.h"

namespace parapet::queries {

/// `objective` has one parameter, which is not in Job::forall. If there is no greatest value, the outcome has
/// Aim::endless. At a limit it gives what is proved so far: it does not throw Undecided.
Outcome best_objective(const Job& job, const Aim& aim, const ParameterGroup& objective,
                       const std::vector<ThresholdClass>& classes, Domain& domain, const Rational& precision);

}  // namespace parapet::queries
