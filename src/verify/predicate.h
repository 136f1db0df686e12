// Boolean combinations of clock constraints, and proofs that one has no solution.
#pragma once

#include "verify/certificate.h"

namespace parapet::verify {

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

/// What is known at one step of a refutation, each in the order in which it was met.
struct Hypotheses {
  std::vector<const Constraint*> constraints;
  std::vector<const Predicate*> disjunctions;

  /// `a` outlives these hypotheses.
  void add(const Predicate& a);
};

/// Throws Rejected unless `refutations[first]` shows that `absurd` has no solution where the `assumptions` hold.
void check_refutation(const Predicate& absurd, const std::vector<Term>& assumptions,
                      const std::vector<Refutation>& refutations, std::size_t first, const Monitor& monitor);

}  // namespace parapet::verify
