// The Boolean algebra of clock conditions, in disjunctive normal form.
#pragma once

#include "model/automaton.h"
#include "model/tables.h"

namespace parapet::modelling {

/// Operations are cached by id, and simplify only what one or two constraints on the same clocks make evident. They
/// throw Undecided if a result has over 4096 conjunctions.
class Conditions {
 public:
  explicit Conditions(Monitor monitor);

  const Condition& operator[](ConditionId id) const { return pool_[id]; }

  /// `left - right relation bound`.
  ConditionId atom(ClockId left, ClockId right, Relation relation, const Term& bound);
  ConditionId both(ConditionId a, ConditionId b) {
    if (a == ConditionId::False || b == ConditionId::True || a == b) return a;
    return b == ConditionId::False || a == ConditionId::True ? b : intersect(a, b);
  }
  ConditionId either(ConditionId a, ConditionId b);
  ConditionId complement(ConditionId a);

 private:
  ConditionId intersect(ConditionId a, ConditionId b);
  Condition product(const Condition& a, const Condition& b) const;
  ConditionId intern(Condition condition);

  Monitor monitor_;
  Pool<ConditionId, Condition> pool_;
  Cache<ConditionId> intersections_;
  Cache<ConditionId> complements_;
};

std::size_t hash_value(const Term& term);

}  // namespace parapet::modelling
