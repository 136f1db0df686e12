// A partition in the terms of the public result.
#pragma once

#include "queries/search.h"
#include "queries/synthesis/partition.h"

namespace parapet::queries {

/// One cell for each verdict that occurs, with a short formula and a simple witness, whose verdict is computed afresh.
/// It does not throw Undecided. Scopes for which it finds no witness become open.
std::vector<Cell> cells_of(const Job& job, Partition& partition);

/// A simple valuation in one of `scopes`, if one is found within the limits. Throws InternalError if it turns out not
/// to have `verdict`.
std::optional<Valuation> witness_in(const Job& job, const std::vector<Scope>& scopes, Verdict verdict);

}  // namespace parapet::queries
