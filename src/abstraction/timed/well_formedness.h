#pragma once

#include "abstraction/timed/decided.h"
#include "abstraction/timed/graph.h"

namespace parapet::timed {

/// A defect that can be reached before the query is decided, if there is any. Zeno traps count for Pmin only.
///
/// Each kind is first looked for inside the hulls, place by place. Only what shows there is traced backwards.
std::optional<Finding> find_defect(const Graph& graph, const ClockSpace& space, const Monitor& monitor);

/// On polyhedral zones: all valuations at which there is such a defect.
DecidedValuations ill_formed_valuations(const Graph& graph, const ClockSpace& space, const Monitor& monitor);

}  // namespace parapet::timed
