// The region, split by the verdict of the threshold.
#pragma once

#include "queries/faults.h"

namespace parapet::queries {

/// The four lists partition a scope. No scope in them is empty, and each may be unbounded. Nothing is merged.
struct Partition {
  std::vector<Scope> holds;
  std::vector<Scope> fails;
  std::vector<Faulty> faulty;  ///< The simplest first. With Job::forall, a later fault may lie in another's scope.
  std::vector<Scope> open;
  std::string reason;  ///< Why some are open.

  /// Takes in the partition of another scope.
  void add(const Partition& other);
};

/// The exact partition of `job.scope`, which the caller may have narrowed in the parameters outside Job::forall.
///
/// Job::forall is eliminated: with a valuation, a scope of the result has all those of `job.scope` that differ from it
/// only in these parameters. The threshold holds at all of them, or fails at some, or some are ill-formed. The faces
/// have no condition on these parameters but that of the region.
///
/// At a limit, the rest is left open: it does not throw Undecided. Throws InputError as `thresholds` does, which blames
/// `needed_by`.
Partition exact_partition(const Job& job, const std::string& needed_by);

}  // namespace parapet::queries
