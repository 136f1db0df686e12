#pragma once

#include "model/compiled.h"
#include "model/conditions.h"

namespace parapet::modelling {

/// A guard, invariant or state formula, as a function from locations to conditions on the clocks.
class Predicate {
 public:
  /// The conjunction of `parts`.
  Predicate(const std::vector<Expression>& parts, const Instance& instance);

  /// Throws InputError where it is undefined.
  ConditionId at(const std::int64_t* values, Conditions& conditions);

 private:
  const Instance* instance_;
  std::vector<std::pair<Expression, Compiled>> discrete_;
  Expression timed_;  ///< The parts that have a clock. Null if there is none.
  Memo<ConditionId> timed_memo_;
};

}  // namespace parapet::modelling
