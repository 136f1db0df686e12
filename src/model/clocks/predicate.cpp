#include "model/clocks/predicate.h"

#include <algorithm>

#include "support/error.h"

namespace parapet {
namespace {

Predicate connected(Predicate::Kind kind, Predicate a, Predicate b) {
  if (a.kind != Predicate::Kind::Atom && a.parts.empty()) return a.kind == kind ? std::move(b) : std::move(a);
  if (b.kind != Predicate::Kind::Atom && b.parts.empty()) return b.kind == kind ? std::move(a) : std::move(b);
  Predicate result{kind};
  if (a.kind == kind) result.parts = std::move(a.parts);
  if (result.parts.empty()) result.parts.push_back(std::move(a));
  if (b.kind == kind) {
    std::move(b.parts.begin(), b.parts.end(), std::back_inserter(result.parts));
  } else {
    result.parts.push_back(std::move(b));
  }
  return result;
}

template <class Change>
Predicate with_atoms(const Predicate& a, const Change& change) {
  if (a.kind == Predicate::Kind::Atom) return predicate(change(a.atom));
  Predicate result{a.kind};
  for (const Predicate& part : a.parts) result = connected(a.kind, std::move(result), with_atoms(part, change));
  return result;
}

/// A delay changes no difference of two clocks.
Predicate with_strictness(const Predicate& a, Strictness of_upper_bounds, Strictness of_lower_bounds) {
  return with_atoms(a, [&](Constraint atom) {
    if (is_upper_bound(atom)) atom.strictness = of_upper_bounds;
    if (is_lower_bound(atom)) atom.strictness = of_lower_bounds;
    return atom;
  });
}

}  // namespace

Predicate truth(bool value) { return {value ? Predicate::Kind::All : Predicate::Kind::Any}; }

Predicate predicate(const Constraint& constraint) {
  if (constraint.left != constraint.right || !constraint.bound.coefficients.empty())
    return {Predicate::Kind::Atom, constraint};
  return truth(constraint.bound.constant >= (constraint.strictness == Strictness::Strict ? 1 : 0));
}

Predicate predicate(const Conjunction& conjunction) {
  Predicate result = truth(true);
  for (const Constraint& constraint : conjunction) result = std::move(result) & predicate(constraint);
  return result;
}

Predicate predicate(const Condition& condition) {
  Predicate result = truth(false);
  for (const Conjunction& conjunction : condition) result = std::move(result) | predicate(conjunction);
  return result;
}

Predicate operator&(Predicate a, Predicate b) { return connected(Predicate::Kind::All, std::move(a), std::move(b)); }
Predicate operator|(Predicate a, Predicate b) { return connected(Predicate::Kind::Any, std::move(a), std::move(b)); }

Predicate operator!(const Predicate& a) {
  if (a.kind == Predicate::Kind::Atom) return predicate(opposite(a.atom));
  Predicate result{a.kind == Predicate::Kind::All ? Predicate::Kind::Any : Predicate::Kind::All};
  for (const Predicate& part : a.parts) result.parts.push_back(!part);
  return result;
}

Term plus_multiple(Term a, std::int64_t factor, const Term& b) {
  const auto add = [&](std::int64_t& sum, std::int64_t amount) {
    if (__builtin_mul_overflow(factor, amount, &amount) || __builtin_add_overflow(sum, amount, &sum)) {
      throw Undecided("a clock bound is too large");
    }
  };
  add(a.constant, b.constant);
  a.coefficients.resize(std::max(a.coefficients.size(), b.coefficients.size()));
  for (std::size_t i = 0; i < b.coefficients.size(); ++i) add(a.coefficients[i], b.coefficients[i]);
  while (!a.coefficients.empty() && a.coefficients.back() == 0) a.coefficients.pop_back();
  return a;
}

Constraint opposite(const Constraint& constraint) {
  return {constraint.right, constraint.left,
          constraint.strictness == Strictness::Strict ? Strictness::Weak : Strictness::Strict,
          plus_multiple({}, -1, constraint.bound)};
}

Constraint at_least(ClockId clock, const Term& bound) {
  return {ClockId::Zero, clock, Strictness::Weak, plus_multiple({}, -1, bound)};
}

Constraint after_resets(Constraint a, const std::vector<Reset>& resets) {
  for (const Reset& reset : resets) {
    if (a.left == reset.clock) a = {ClockId::Zero, a.right, a.strictness, plus_multiple(a.bound, -1, reset.value)};
    if (a.right == reset.clock) a = {a.left, ClockId::Zero, a.strictness, plus_multiple(a.bound, 1, reset.value)};
  }
  return a;
}

Predicate after_resets(const Predicate& a, const std::vector<Reset>& resets) {
  return with_atoms(a, [&](const Constraint& atom) { return after_resets(atom, resets); });
}

Predicate just_after(const Predicate& a) { return with_strictness(a, Strictness::Strict, Strictness::Weak); }
Predicate just_before(const Predicate& a) { return with_strictness(a, Strictness::Weak, Strictness::Strict); }

Predicate in_the_end(const Predicate& a) {
  return with_atoms(a, [](const Constraint& atom) {
    return is_upper_bound(atom) ? Constraint{.bound = {-1}} : is_lower_bound(atom) ? Constraint{} : atom;
  });
}

Constraint on_crossing(Constraint a, const Constraint& border) {
  const bool is_upper = is_upper_bound(a);
  if (!is_upper && !is_lower_bound(a)) return a;
  // A weak border is left only just after it is met.
  if (border.strictness == Strictness::Weak) a.strictness = is_upper ? Strictness::Strict : Strictness::Weak;
  (is_upper ? a.right : a.left) = border.left;
  a.bound = plus_multiple(a.bound, is_upper ? -1 : 1, border.bound);
  return a;
}

Predicate on_crossing(const Predicate& a, const Constraint& border) {
  return with_atoms(a, [&](const Constraint& atom) { return on_crossing(atom, border); });
}

Constraint crossed_first(const Constraint& a, const Constraint& b) {
  const bool loses_ties = a.strictness == Strictness::Weak && b.strictness == Strictness::Strict;
  return {b.left, a.left, loses_ties ? Strictness::Strict : Strictness::Weak, plus_multiple(b.bound, -1, a.bound)};
}

}  // namespace parapet
