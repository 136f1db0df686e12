// The region, split exactly by the verdict of the threshold.
#pragma once

#include "search/feasibility.h"
#include "search/partition.h"

namespace parapet::search {

/// The map of the context's region, which the caller may have narrowed in the controlled parameters. The uncontrolled
/// ones are eliminated. At a limit or the end of a slice, the rest is left open: it does not throw Undecided.
Partition<Verdict> exact_map(const Context& context, const Thresholds& thresholds);

}  // namespace parapet::search
