// Lowers every form of property to a query for `stay U goal`, so that the engines need to know no other.
#pragma once

#include "model/problem.h"

namespace parapet::modelling {

/// Sets the query of `problem` from its property. A lower bound on time adds a clock to its program. Throws InputError
/// for a property that the model's type gives no meaning.
void lower_property(Problem& problem);

}  // namespace parapet::modelling
