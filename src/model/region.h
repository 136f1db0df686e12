#pragma once

#include "model/problem.h"
#include "model/range.h"

namespace parapet::modelling {

/// Sets the box and the two formulas of `problem`, whose `reals` and `integers` are listed. Returns a range around each
/// of Program::parameters.
std::vector<Range> read_region(const std::vector<Expression>& items, Reading reading, Problem& problem,
                               const Monitor& monitor);

}  // namespace parapet::modelling
