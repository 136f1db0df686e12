// What can be said in a few words of a cell whose border is too long to read.
#pragma once

#include "report/condition.h"

namespace parapet::report {

/// Formulas with a bound or two on each parameter. Like a cell's own, they speak of the valuations of the region.
struct BoxesAround {
  std::string inner;  ///< It implies the condition. Empty if none was found.
  std::string outer;  ///< The condition implies it. Empty if none was found that leaves anything out.
};

/// Both boxes are proved, by Bernstein coefficients, with a fixed amount of work.
BoxesAround boxes_around(const Condition& condition, const Result& result);

}  // namespace parapet::report
