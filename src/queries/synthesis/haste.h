// After a limit, a partial answer takes several steps, which together must be over in a moment.
#pragma once

#include "queries/job.h"

namespace parapet::queries {

/// For one such step: the job itself if it has time left, and else one that has a little.
inline Job for_last_step(const Job& job) {
  constexpr double kSeconds = 0.5;
  if (!job.monitor().stopped() && job.monitor().seconds_left().value_or(kSeconds) >= kSeconds) return job;
  const Job fresh = job.wrapping_up();
  return fresh.under(fresh.monitor().within(kSeconds));
}

}  // namespace parapet::queries
