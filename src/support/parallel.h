#pragma once

#include <functional>

#include "support/monitor.h"

namespace parapet {

/// Calls `work(item, worker)` for each item below `count`, on up to `monitor.threads()` threads. `worker` is below that
/// number and belongs to one thread, so it can pick what is that thread's own; worker 0 is the caller. If calls
/// throw, later items may be skipped, and the exception of the lowest item is thrown, as it would be on one thread.
void parallel_for(const Monitor& monitor, std::size_t count,
                  const std::function<void(std::size_t item, unsigned worker)>& work);

/// Calls `work` for each item below `count`, then `finish`, and then throws what the lowest item has thrown, if any.
///
/// What happens does not depend on the number of threads, even if the monitor's slice ends: each item works under a
/// monitor of its own that has all that is left of the slice, and their ticks are charged to `monitor` after `finish`.
/// So `finish` can keep the results of the items that have ended, and put the others back.
void parallel_batch(const Monitor& monitor, std::size_t count,
                    const std::function<void(std::size_t item, const Monitor&)>& work,
                    const std::function<void()>& finish);

}  // namespace parapet
