// The run of a `check`, in the model's words.
#pragma once

#include "parapet/result.h"
#include "report/lines.h"

namespace parapet::report {

/// `2 steps, with probability 1e-6`, and the threshold that it is about if the result has several.
std::string summary_of(const Trace& trace, const Result& result);
/// The state after so many steps: `s=2, x=0`. Of a large state, only what the last step has changed.
std::string state_after(const Trace& trace, std::size_t steps);
/// The probability of the branch that a step takes. Empty if there is no other.
std::string chance_of(const Trace::Step& step);
/// The time that has passed after each step.
std::vector<std::string> times_of(const Trace& trace);
/// How the run ends, and which steps repeat if it loops.
std::string ending_of(const Trace& trace);

/// A line for the start, for each delay, command and arrival, and for the end. A long run loses its middle.
Lines lines_of(const Trace& trace);

}  // namespace parapet::report
