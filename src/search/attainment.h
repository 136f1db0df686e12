// A proof that a probability which tends to 1 as clock parameters grow is below 1 at each finite value (Example 4.7).
//
// A location is *sure* if the goal may hold there, or if one of its edges leads only to sure locations. From any other,
// each edge has a branch of positive weight to a location that is not sure either. Suppose that the initial location is
// not sure, and that at each valuation a run can take only finitely many such branches before it is too late. Then
// under every scheduler some finite run has a positive probability and misses the goal.
#pragma once

#include "checkers/context.h"

namespace parapet::search {

/// True only if `goal` is the value of a certain `stay U goal`, `side` is the one on which that lies, and no valuation
/// of the context's region has it. It takes up to `work`, and does not throw Undecided.
bool is_never_certain(const Context& context, Ticks work, Side side, const Extended& goal);

}  // namespace parapet::search
