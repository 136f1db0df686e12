// Where the threshold holds among well-formed valuations that share a formula or a system.
#pragma once

#include "queries/piecewise.h"
#include "queries/search.h"
#include "queries/synthesis/partition.h"

namespace parapet::queries {

/// The valuations that meet this target have the verdict Holds.
inline Target holding(const Threshold& threshold) { return {threshold.relation, threshold.bound}; }
/// The valuations that meet one of the two do not meet the other.
inline Target opposite(const Target& target) { return {negation(target.relation), target.bound}; }

/// Adds `scope` to `partition`, as holding where `holds`, failing where `fails`, and open elsewhere. The two exclude
/// each other on the face. A scope with one verdict keeps its face. Throws Undecided, and has then added nothing.
void add_divided(Partition& partition, const Scope& scope, const Formula& holds, const Formula& fails,
                 const Decider& decider);

struct Judgement {
  Partition partition;
  std::vector<Exact> values;  ///< The closed forms that were computed on the way.
};

/// Judges all classes of a part, by Job::method. At a limit some are left open: it does
/// not throw Undecided. If Job::forall has all probability parameters, a class that fails somewhere may fail as a
/// whole.
Judgement judge(const Job& job, const Part& part, const Target& target);

/// What `judge` needs of the abstraction.
AbstractionOptions::Product product_for(const Job& job);

}  // namespace parapet::queries
