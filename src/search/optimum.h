// The best value over a region (Definition 4.6), or the best value of one parameter at which the threshold holds. With
// uncontrolled parameters, the worst case counts.
#pragma once

#include "search/feasibility.h"
#include "search/optimisation.h"
#include "search/well_formedness.h"

namespace parapet::search {

/// At a limit it gives what is proved so far, and throws Undecided only before the search has begun.
OptimumBounds best_value(const Context& context, Direction direction, Domain& domain, const Precision& precision);

/// `objective` has one parameter, which is controlled. If there is no greatest value, the best one is infinite. At a
/// limit it gives what is proved so far: it does not throw Undecided.
OptimumBounds best_parameter(const Context& context, Direction direction, const ParameterGroup& objective,
                             const Thresholds& thresholds, Domain& domain, const Precision& precision);

/// The clock valuations that do as well as the witness of an optimum (after Corollary 6.11).
struct OptimalSet {
  IntegerSet integers;  ///< It does not limit the uncontrolled parameters more than the region does.
  bool is_complete = false;
};

/// The clock valuations at which the threshold holds, as far as some work finds them. The context's region is
/// well-formed, and has the controlled probability parameters of `witness`, which holds. It does not throw Undecided.
OptimalSet optimal_set(const Context& context, const Thresholds& thresholds, const Valuation& witness);

}  // namespace parapet::search
