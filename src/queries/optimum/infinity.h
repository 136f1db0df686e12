// Clock parameters without an upper end (Example 4.7).
#pragma once

#include "queries/optimum/cells.h"
#include "queries/optimum/outcome.h"

namespace parapet::queries {

/// Whether a limit at infinity may hold the record, or serves only as a bound.
enum class Limits { Compete, OnlyBound };

/// For an unbounded, convex, well-formed scope: its parts, the bound at infinity, and ever larger clock values.
LeadPointer lead_by_limit(const Job& job, Record& record, const Scenarios& scenarios, const Scope& scope,
                          Limits limits);

/// Follows the clock parameters that can grow from the best valuation of `outcome`, and help as they do. If a finite
/// value reaches the bound, that becomes the witness. If all that are tried keep gaining, infinity does.
void follow_to_infinity(const Job& job, const Aim& aim, const Scenarios& scenarios, const Domain& domain,
                        double seconds, Outcome& outcome);

}  // namespace parapet::queries
