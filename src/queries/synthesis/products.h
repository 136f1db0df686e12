// A union of scopes, rewritten so that it reads well.
#pragma once

#include "queries/job.h"

namespace parapet::queries {

/// Scopes with the same union, which may overlap: one for each set of probability valuations that some integers have.
/// It takes a few seconds at most, and is less tidy at a limit: it does not throw Undecided.
std::vector<Scope> as_few_products(const Job& job, const std::vector<Scope>& scopes);

}  // namespace parapet::queries
