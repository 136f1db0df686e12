// Optimisation by exact decisions: is there a valuation beyond this level?
#pragma once

#include "queries/optimum/lead.h"
#include "queries/piecewise.h"

namespace parapet::queries {

/// A valuation whose value meets a target with a constant bound, or nothing if there is none. Throws Undecided.
using Probe = std::function<std::optional<Scored>(const Job&, const Target&)>;

/// For a set whose values lie in `range`.
LeadPointer lead_by_levels(Record& record, const Interval& range, Probe probe);

/// The value on `face` is the worst of `forms`, which are computed when they are first needed, and lies in `range`.
LeadPointer lead_by_formulas(Record& record, const Interval& range, RealSet face, IntegerPoint integers,
                             std::function<std::vector<ClosedForm>(const Decider&)> forms);

}  // namespace parapet::queries
