// Small pieces of English, and of the log.
#pragma once

#include <string>
#include <vector>

#include "support/monitor.h"

namespace parapet {

/// The words, with `separator` between them.
std::string joined(const std::vector<std::string>& words, const std::string& separator);

/// `1 state`, `2 states`, `3 boxes`.
std::string counted(std::size_t count, const std::string& noun);

/// Logs that a stage has ended, with the time that it took.
void log_stage(const Monitor& monitor, const Stopwatch& since, const std::string& text);

}  // namespace parapet
