// Which kind each parameter is of.
#pragma once

#include "model/range.h"
#include "model/sites.h"

namespace parapet::modelling {

/// Lists each of Program::parameters in `reals` or `integers`. A double that only times things is among the latter.
/// Throws InputError for any other double that is used elsewhere than in rational weights and thresholds.
void list_parameters(const Sites& sites, Reading reading, Problem& problem, const Monitor& monitor);

/// Sets the kinds and effects of Problem::integers. `ranges` has a range for each of Program::parameters.
/// Throws InputError for a real clock parameter that does not occur linearly.
void class_integers(const Sites& sites, const std::vector<Range>& ranges, Reading reading, Problem& problem,
                    const Monitor& monitor);

}  // namespace parapet::modelling
