// The parts of a report that say what was found, in HTML.
#pragma once

#include <string>
#include <vector>

#include "parapet/result.h"

namespace parapet::report {

/// A table of each requirement and each of its thresholds, with their verdicts. Empty unless there are checks or maps.
std::string verdicts_in_html(const std::vector<Result>& results);
/// A table for each run.
std::string runs_in_html(const std::vector<Result>& results);

}  // namespace parapet::report
