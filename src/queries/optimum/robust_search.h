// Valuations at which the threshold holds, whatever the parameters of Job::forall are.
#pragma once

#include "queries/search.h"

namespace parapet::queries {

/// Side::Upper if high probabilities meet the threshold, which the problem has.
Side side_of_threshold(const Problem& problem);

/// What is sought in the well-formed `scope`: the threshold of each class.
std::vector<Quest> quests_in(const Scope& scope, const std::vector<ThresholdClass>& classes);

/// Values of Job::forall at which the threshold fails, with the other parameters as in `valuation`, which is
/// well-formed at all of them. Throws Undecided.
std::optional<Valuation> find_refutation(const Job& job, const std::vector<ThresholdClass>& classes,
                                         const Valuation& valuation);

/// `find_valuation` for a threshold that must hold at all values of Job::forall. It remembers what it has refuted.
class RobustSearch {
 public:
  explicit RobustSearch(std::vector<ThresholdClass> classes) : classes_(std::move(classes)) {}

  /// `scope` is well-formed, and limits Job::forall no more than the region does. Throws Undecided at a limit, or to
  /// give up if the worst case keeps moving with a probability parameter.
  std::optional<Valuation> find(const Job& job, const Scope& scope);
  /// Likewise, but for just one value of Job::forall, the worst so far. That is much cheaper, and if it finds nothing
  /// then neither does `find`.
  std::optional<Valuation> find_candidate(const Job& job, const Scope& scope);

 private:
  std::vector<ThresholdClass> classes_;
  std::optional<Valuation> scenario_;  ///< The last refutation.
  std::optional<IntegerSet> refuted_;  ///< If all controlled parameters are integers.
};

}  // namespace parapet::queries
