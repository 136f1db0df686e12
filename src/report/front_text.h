#pragma once

#include "parapet/result.h"
#include "report/lines.h"

namespace parapet::report {

/// What is known of a Pareto front, then a table of its points. Values get as many digits as tell them apart.
Lines front_lines(const Front& front, const ParetoResult& result);

}  // namespace parapet::report
