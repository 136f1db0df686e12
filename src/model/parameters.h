// Which kind each parameter is of.
#pragma once

#include "model/range.h"
#include "model/sites.h"

namespace parapet::modelling {

/// Lists each of Program::parameters in `reals` or `integers`. A double that only times things becomes an int. Throws
/// InputError for any other double that is used elsewhere than in rational weights and thresholds.
void list_parameters(const Sites& sites, Problem& problem, const Monitor& monitor);

/// Sets the kinds and effects of Problem::integers. `ranges` has a range for each of Program::parameters.
void class_integers(const Sites& sites, const std::vector<Range>& ranges, Problem& problem, const Monitor& monitor);

}  // namespace parapet::modelling
