// The parameters of Job::forall: how verdicts about all parameters become verdicts about the others.
#pragma once

#include "queries/search.h"
#include "queries/synthesis/partition.h"

namespace parapet::queries {

/// A partition in which Job::forall is not eliminated yet.
struct Findings {
  Partition partition;          ///< Its open scopes are well-formed.
  std::vector<Scope> doubtful;  ///< These are open too, and may be ill-formed.
};

/// Eliminates Job::forall from findings about `job.scope`. Valuations that they leave out count as holding. It does not
/// throw Undecided.
Partition eliminated(const Job& job, Findings findings);

/// The integer parameters outside Job::forall.
std::vector<Variable> controlled_integers(const Job& job);

/// The valuations of `job.scope` that agree with one of `integers` on those.
IntegerSet widened(const Job& job, const IntegerSet& integers);

/// A stand-in for a scope from which Job::forall is eliminated, in which each of these parameters has one value. That
/// of a probability parameter need not be in the region.
Scope pinned(const Job& job, const Scope& scope);

/// The scope that a pinned one stands for.
Scope unpinned(const Job& job, const Scope& scope);

/// The valuations of `job.scope` that agree with a rational one outside Job::forall.
Scope fibre(const Job& job, const IntegerPoint& integers, const Point& reals);

/// The verdict of one valuation of the parameters outside Job::forall, by the methods of `check`. Throws Undecided.
Verdict verdict_at(const Job& job, const std::vector<ThresholdClass>& classes, const IntegerPoint& integers,
                   const Point& reals);

}  // namespace parapet::queries
