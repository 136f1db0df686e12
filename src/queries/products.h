// A union of regions, rewritten so that it reads well.
#pragma once

#include "queries/job.h"

namespace parapet::queries {

/// Regions with the same union, which may overlap: one for each set of probability valuations that some integers have.
/// It takes a few seconds at most, and is less tidy at a limit: it does not throw Undecided.
std::vector<Region> as_few_products(const Context& context, const std::vector<Region>& regions);

}  // namespace parapet::queries
