// Fractions in clock bounds. Time is counted in a unit that is so small that they all become whole.
#pragma once

#include "model/range.h"
#include "model/sites.h"

namespace parapet::modelling {

/// A whole number that makes each value of `number` whole when multiplied with it, if one is evident. Clocks and real
/// clock parameters count as whole. `ranges` has a range for each of Program::parameters.
std::optional<Integer> common_denominator(const Expression& number, const Program& program,
                                          const std::vector<Range>& ranges);
/// Likewise for `1 / number`.
std::optional<Integer> common_numerator(const Expression& number, const Program& program,
                                        const std::vector<Range>& ranges);

/// The value for Problem::time_scale. Throws InputError if it is too large.
std::int64_t find_time_scale(const Sites& sites, const Program& program, const std::vector<Range>& ranges);

}  // namespace parapet::modelling
