#pragma once

#include <functional>
#include <string>

#include "cli/console.h"

namespace parapet::cli {

/// The listener for -v. It stamps each line with the time, and with the milliseconds since the line before.
std::function<void(const std::string&)> stage_log(Console& console);

}  // namespace parapet::cli
