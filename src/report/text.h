#pragma once

#include <string>
#include <vector>

#include "parapet/result.h"

namespace parapet::report {

/// The answers for a person to read, each with its verdict first. What is too long to read is cut, with a remark.
/// Of a refusal it gives only the fact: the message belongs on standard error.
std::string to_text(const std::vector<Result>& results);
std::string fronts_to_text(const std::vector<ParetoResult>& fronts);

}  // namespace parapet::report
