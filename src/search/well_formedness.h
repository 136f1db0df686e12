// Which valuations are well-formed. Only those have a value, and only between those is it monotone.
#pragma once

#include "search/partition.h"

namespace parapet::search {

enum class CheckUntil { FirstFault, End };

/// At a limit or the end of a slice, the rest is left open: it does not throw Undecided.
Partition<WellFormed> check_well_formedness(const Context& context, const std::vector<Region>& regions,
                                            CheckUntil until = CheckUntil::End);

}  // namespace parapet::search
