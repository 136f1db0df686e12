// Exact objects in the terms of the public results.
#pragma once

#include "abstraction/wording.h"
#include "queries/job.h"

namespace parapet::queries {

Number to_number(const Rational& number);

/// A coordinate for each parameter outside Job::forall, in the order of their declaration. Those of `infinite`, which
/// count in Problem::integers, are Infinity.
Witness to_witness(const Job& job, const IntegerPoint& integers, const RealPoint& reals,
                   const std::vector<Variable>& infinite = {});

/// The parameters outside Job::forall, in the order of their declaration.
std::vector<Parameter> list_parameters(const Job& job);

/// A formula for the region, over the parameters outside Job::forall.
std::string describe_region(const Job& job);

/// A short formula in PRISM's syntax that agrees on the region with the union of `scopes`. Boolean parameters read as
/// Booleans. It does not name the parameters of Job::forall if no scope limits them more than the region does. It never
/// throws Undecided for lack of time, but is tidier with some: see Job::wrapping_up.
std::string describe_where(const Job& job, const std::vector<Scope>& scopes);

/// The names of some of Problem::integers, with commas between them.
std::string describe_names(const Problem& problem, const std::vector<Variable>& variables);

}  // namespace parapet::queries
