#pragma once

#include "queries/job.h"

namespace parapet::queries {

/// Gives `check` a most probable run that shows why it has its verdict at its witness: one that satisfies the path
/// formula if a high value gives that verdict, and else one that does not. Of a combination, it takes the first
/// threshold that has such a run. It throws no Undecided. With Tracing::Always, a note says why there is no run.
void add_trace(Check& check, const Job& job, Tracing tracing);

}  // namespace parapet::queries
