// One bound for a whole box of clock valuations.
//
// Each occurrence of a parameter in a guard or invariant gets that end of its range at which the constraint is weakest.
// The relaxed automaton has all runs of each valuation in the box, so its Pmax is no less than theirs, and its Pmin no
// greater. That also holds for a parameter that is both a lower and an upper bound, such as a time-out.
#pragma once

#include "abstraction/run.h"

namespace parapet {

/// Whether the task has a threshold, and only parameters of guards and invariants vary, in finite ranges.
bool can_relax(const Task& task);

/// The part of `valuations`, if the bound for the box around them clears the threshold, and costs at most `share`.
/// They are well-formed valuations of a task that can be relaxed, and whose face is one point.
std::optional<Settled> bound_by_relaxing(const Task& task, const IntegerSet& valuations, Ticks share);

}  // namespace parapet
