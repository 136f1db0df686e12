// Arithmetic over the values of properties.
#pragma once

#include "queries/job.h"
#include "search/piecewise.h"

namespace parapet::queries {

/// The exact value of a job with a combination. It is ill-formed wherever a part is, where it divides by zero, and
/// where a part is infinite. Nothing is left open: it throws Undecided at a limit.
Piecewise combined_value(const Job& job);

}  // namespace parapet::queries
