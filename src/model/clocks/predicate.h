// Boolean combinations of clock constraints, and what resets and delays make of them.
#pragma once

#include "model/constraint.h"

namespace parapet {

/// In negation normal form. Constraints that are plainly true or false are folded, and nested conjunctions and
/// disjunctions are flattened in order. True is the conjunction of nothing, and false the disjunction of nothing.
struct Predicate {
  enum class Kind { Atom, All, Any };
  Kind kind = Kind::All;
  Constraint atom;
  std::vector<Predicate> parts;

  bool is_false() const { return kind == Kind::Any && parts.empty(); }
};

Predicate truth(bool value);
Predicate predicate(const Constraint& constraint);
Predicate predicate(const Conjunction& conjunction);
Predicate predicate(const Condition& condition);
Predicate operator&(Predicate a, Predicate b);
Predicate operator|(Predicate a, Predicate b);
Predicate operator!(const Predicate& a);

/// `a + factor * b`
Term plus_multiple(Term a, std::int64_t factor, const Term& b);
Constraint opposite(const Constraint& constraint);
/// `clock >= bound`
Constraint at_least(ClockId clock, const Term& bound);
inline bool is_upper_bound(const Constraint& a) { return a.left != ClockId::Zero && a.right == ClockId::Zero; }
inline bool is_lower_bound(const Constraint& a) { return a.left == ClockId::Zero && a.right != ClockId::Zero; }

/// Holds where `a` holds after `resets`.
Constraint after_resets(Constraint a, const std::vector<Reset>& resets);
Predicate after_resets(const Predicate& a, const std::vector<Reset>& resets);
/// Holds where `a` holds after every short enough positive delay.
Predicate just_after(const Predicate& a);
/// Holds where `a` held every short enough positive time ago.
Predicate just_before(const Predicate& a);
/// Holds where `a` holds after every long enough delay.
Predicate in_the_end(const Predicate& a);
/// Holds where `a` holds as soon as a delay has crossed the upper bound `border`.
Constraint on_crossing(Constraint a, const Constraint& border);
Predicate on_crossing(const Predicate& a, const Constraint& border);
/// Holds where a delay crosses the upper bound `a` no later than `b`.
Constraint crossed_first(const Constraint& a, const Constraint& b);

}  // namespace parapet
