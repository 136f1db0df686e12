// The clock valuations that do as well as the witness of an optimum (after Corollary 6.11).
#pragma once

#include "search/feasibility.h"

namespace parapet::search {

struct OptimalSet {
  IntegerSet integers;  ///< It does not limit the uncontrolled parameters more than the region does.
  bool is_complete = false;
};

/// The clock valuations at which the threshold holds, as far as some work finds them. The context's region is
/// well-formed, and has the controlled probability parameters of `witness`, which holds. It does not throw Undecided.
OptimalSet optimal_set(const Context& context, const Thresholds& thresholds, const Valuation& witness);

}  // namespace parapet::search
