// Clock conditions in the model's words.
#pragma once

#include "model/constraint.h"

namespace parapet {

std::string joined(const std::vector<std::string>& parts, const std::string& separator);
std::string describe_condition(const Condition& condition, const Problem& problem);

}  // namespace parapet
