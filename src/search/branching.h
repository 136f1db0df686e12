// From a region to its tree of subproblems: which methods are tried on which valuations.
//
//   well-formed regions     all of    as the well-formedness check clears them
//   the frontier            all of    its convex parts, once monotone parameters are eliminated (Lemma 5.5)
//   one part                any of    its classes | boxes straight from an engine | the limit at infinity
//   its classes             all of    as the abstraction builds them, in each scenario
//   one class               any of    boxes by parameter lifting | exact decisions
#pragma once

#include "checkers/class_checker.h"
#include "search/domain.h"
#include "search/subproblem.h"
#include "search/well_formedness.h"

namespace parapet::search {

/// Whether a limit at infinity may be the incumbent of an optimisation, or serves only as a bound.
enum class Limits { Compete, OnlyBound };

/// For the valuations of a region that is well-formed in all scenarios. It may be unbounded.
SubproblemPtr region_subproblem(const Context& context, Incumbent& incumbent, const Region& region,
                                const Scenarios& scenarios, Limits limits);

/// For one class, whose valuations are `integers` times the checker's face.
SubproblemPtr class_subproblem(const Context& context, Incumbent& incumbent, const ClassChecker& checker,
                               const IntegerSet& integers);

/// For the well-formed regions of `domain`, as they are found. `bound` tells what the values of a region can be at
/// best.
SubproblemPtr domain_subproblem(Incumbent& incumbent, Domain& domain,
                                std::function<SubproblemPtr(const Context&, const Region&)> subproblem,
                                std::function<Extended(const Region&)> bound);

/// The names of some of Problem::integers, with commas between them.
std::string describe_names(const Problem& problem, const std::vector<Variable>& variables);

}  // namespace parapet::search
