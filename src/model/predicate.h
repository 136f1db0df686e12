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
  /// The parts that have a clock. Each reads few variables, so it is worked out far less often than there are
  /// locations.
  std::vector<std::pair<Expression, Memo<ConditionId>>> timed_;
};

}  // namespace parapet::modelling
