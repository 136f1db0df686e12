// A proof that a probability which tends to 1 as clock parameters grow is below 1 at each finite value (Example 4.7).
//
// A location is *sure* if the goal may hold there, or if one of its edges leads only to sure locations. From any other,
// each edge has a branch of positive weight to a location that is not sure either. Suppose that the initial location is
// not sure, and that at each valuation a run can take only finitely many such branches before it is too late. Then
// under every scheduler some finite run has a positive probability and misses the goal.
#pragma once

#include "abstraction/abstraction.h"

namespace parapet {

/// True only if the probability of `stay U goal` in a pta is below 1 at all well-formed valuations of the scope, under
/// every scheduler. Throws Undecided at the decider's limits.
bool is_never_certain(const std::shared_ptr<const Problem>& problem, const Scope& scope, const Decider& decider);

}  // namespace parapet
