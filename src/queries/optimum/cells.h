// Leads for the probability over a bounded scope, or for as long as it takes over an unbounded one.
#pragma once

#include "queries/optimum/lead.h"

namespace parapet::queries {

/// Rational values for the parameters of Job::forall; the other coordinates do not count. There is at least one, also
/// with no such parameter. The value of a valuation is its worst probability in these scenarios.
using Scenarios = std::vector<Valuation>;

/// The value of a valuation that is well-formed in all scenarios.
Rational worst_probability(const Job& job, const Aim& aim, const Scenarios& scenarios, const IntegerPoint& integers,
                           const Point& reals);

/// Builds the parts of a well-formed scope in order, and searches each class by Job::method. It stops once the record
/// closes `ceiling`, a bound on the whole scope. For `infinite`, see AbstractionOptions.
LeadPointer lead_by_parts(const Job& job, Record& record, const Scenarios& scenarios, const Scope& scope,
                          std::function<Rational()> ceiling, const std::vector<Variable>& infinite = {});

/// Boxes straight on the zones of a pta, for one clock valuation after the other: for a bounded, well-formed scope
/// whose pMDP is slow to build.
LeadPointer lead_by_zones(const Job& job, Record& record, const Scenarios& scenarios, const Scope& scope);

}  // namespace parapet::queries
