// The answers for a program to read. docs/json.md describes the format.
#pragma once

#include <string>
#include <vector>

#include "parapet/result.h"

namespace parapet::report {

std::string to_json(const std::vector<Result>& results, const std::string& version);
std::string fronts_to_json(const std::vector<ParetoResult>& fronts, const std::string& version);
/// What stands in for the results when nothing could be answered.
std::string error_to_json(const std::string& message);

}  // namespace parapet::report
