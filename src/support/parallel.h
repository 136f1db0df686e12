#pragma once

#include <functional>

#include "support/monitor.h"

namespace parapet {

/// Calls `work(item, worker)` for each item below `count`, on up to `monitor.threads()` threads. `worker` is below that
/// number and belongs to one thread, so it can pick what is that thread's own; worker 0 is the caller. If calls
/// throw, later items may be skipped, and the exception of the lowest item is thrown, as it would be on one thread.
void parallel_for(const Monitor& monitor, std::size_t count,
                  const std::function<void(std::size_t item, unsigned worker)>& work);

}  // namespace parapet
