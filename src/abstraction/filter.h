// From the values in several starts to the one value of a filter.
#pragma once

#include "abstraction/run.h"

namespace parapet {

/// The part of `valuations`. `system` has a root for each start, but for the `infinite` ones whose expected reward is
/// infinite. If there is no `finite` one, its root means nothing.
///
/// A pMDP has only maxima and sums. So the least of greatest values, the greatest of least ones, and a count are
/// refused with InputError while they depend on a probability parameter.
Part part_of_starts(const RunInput& input, IntegerSet valuations, System system, std::size_t infinite,
                    std::size_t finite);

}  // namespace parapet
