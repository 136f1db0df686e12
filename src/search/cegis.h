// Counterexample-guided inductive synthesis, for the uncontrolled parameters of --forall. A candidate is chosen against
// the few scenarios that are known. Then its worst case is sought, which refutes it and is one more scenario.
#pragma once

#include "search/feasibility.h"

namespace parapet::search {

class Cegis {
 public:
  /// Gives the candidate that does best in the scenarios, or nothing if there is none.
  using Propose = std::function<std::optional<Valuation>(const Scenarios&)>;
  /// Gives values of the uncontrolled parameters that refute a candidate, or nothing if none do.
  using Refute = std::function<std::optional<Valuation>(const Valuation&)>;

  /// It remembers the last `memory` scenarios. The first is a guess at the worst case for those who prefer `side`.
  /// Throws Undecided if the uncontrolled parameters seem to have no rational values.
  Cegis(const Context& context, Side side, std::size_t memory);

  const Scenarios& scenarios() const { return scenarios_; }
  /// A candidate that is not refuted, or nothing if none is proposed. Throws Undecided after `most_rounds`.
  std::optional<Valuation> run(const Propose& propose, const Refute& refute, std::size_t most_rounds);

 private:
  Scenarios scenarios_;
  std::size_t memory_;
};

/// Scenarios among which each valuation has its worst case, if a few will do. With no uncontrolled parameter one does.
std::optional<Scenarios> complete_scenarios(const Context& context, Side side);

/// Seeks valuations at which the threshold holds, whatever the uncontrolled parameters are. It remembers what it has
/// refuted.
class RobustSearch {
 public:
  explicit RobustSearch(Thresholds thresholds) : thresholds_(std::move(thresholds)) {}

  /// The regions are well-formed, and limit the uncontrolled parameters no more than the context's does. Throws
  /// Undecided at a limit, or to give up if the worst case keeps moving with a probability parameter.
  std::optional<Valuation> find(const Context& context, const std::vector<Region>& regions);

 private:
  Thresholds thresholds_;
  std::optional<Cegis> cegis_;
  std::optional<IntegerSet> refuted_;  ///< It grows only if all controlled parameters are integers.
};

}  // namespace parapet::search
