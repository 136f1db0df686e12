// The engine for expected rewards.
#pragma once

#include "abstraction/rewards/expectation.h"
#include "abstraction/run.h"

namespace parapet::rewards {

/// For a pta: well-formedness on zones, and then the instants, or digital clocks if the options ask for them.
Part run_priced(const RunInput& input);

/// The part of `valuations`, which are well-formed and share the graph.
Part part_of_priced_graph(const RunInput& input, IntegerSet valuations, const PricedGraph& priced);

}  // namespace parapet::rewards
