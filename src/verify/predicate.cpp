#include "verify/predicate.h"

#include <algorithm>
#include <list>

#include "support/id.h"

namespace parapet::verify {
namespace {

using Kind = Predicate::Kind;

Predicate joined(Kind kind, Predicate a, Predicate b) {
  if (a.kind != Kind::Atom && a.parts.empty()) return a.kind == kind ? std::move(b) : std::move(a);
  if (b.kind != Kind::Atom && b.parts.empty()) return b.kind == kind ? std::move(a) : std::move(b);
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
  if (a.kind == Kind::Atom) return predicate(change(a.atom));
  Predicate result{a.kind};
  for (const Predicate& part : a.parts) result = joined(a.kind, std::move(result), with_atoms(part, change));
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

void add_at(std::vector<Integer>& sums, std::size_t position, const Integer& amount) {
  if (sums.size() <= position) sums.resize(position + 1);
  sums[position] += amount;
}

/// Farkas: a positive combination in which all clocks and parameters cancel, and that says `0 < 0` or `0 <= -1`.
void check_sum(const Refutation& refutation, const Hypotheses& known, const std::vector<Term>& assumptions) {
  std::vector<Integer> clocks;
  std::vector<Integer> parameters;
  Integer constant = 0;
  bool strict = false;
  for (const auto& [number, factor] : refutation.sum) {
    require(factor > 0, "a multiplier is not positive");
    const Integer multiplier = factor;
    const Constraint& used =
        number >= 0 ? *entry(known.constraints, number) : Constraint{.bound = entry(assumptions, -1 - number)};
    add_at(clocks, index(used.left), multiplier);
    add_at(clocks, index(used.right), -multiplier);
    for (std::size_t i = 0; i < used.bound.coefficients.size(); ++i) {
      add_at(parameters, i, multiplier * used.bound.coefficients[i]);
    }
    constant += multiplier * used.bound.constant;
    strict = strict || used.strictness == Strictness::Strict;
  }
  const auto cancels = [](const Integer& sum) { return sum == 0; };
  require(std::ranges::all_of(clocks, cancels) && std::ranges::all_of(parameters, cancels) &&
              (constant < 0 || (constant == 0 && strict)),
          "a sum of constraints is no contradiction");
}

struct RefutationChecker {
  const std::vector<Term>& assumptions;
  const std::vector<Refutation>& refutations;
  const Monitor& monitor;

  void check(Hypotheses known, std::size_t number, std::size_t depth) const {
    monitor.check();
    require(depth <= kMostDepth, "a refutation is too deep");
    const Refutation& refutation = entry(refutations, number);
    if (refutation.cases.empty()) return check_sum(refutation, known, assumptions);
    const std::vector<Predicate>& cases = entry(known.disjunctions, refutation.disjunction)->parts;
    require(cases.size() == refutation.cases.size(), "a refutation does not have one case for each alternative");
    std::list<Predicate> denied;
    for (std::size_t i = 0; i < cases.size(); ++i) {
      Hypotheses more = known;
      more.add(cases[i]);
      check(std::move(more), refutation.cases[i], depth + 1);
      if (cases[i].kind == Kind::Atom) known.add(denied.emplace_back(!cases[i]));
    }
  }
};

}  // namespace

Predicate truth(bool value) { return {value ? Kind::All : Kind::Any}; }

Predicate predicate(const Constraint& constraint) {
  if (constraint.left != constraint.right || !constraint.bound.coefficients.empty()) return {Kind::Atom, constraint};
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

Predicate operator&(Predicate a, Predicate b) { return joined(Kind::All, std::move(a), std::move(b)); }
Predicate operator|(Predicate a, Predicate b) { return joined(Kind::Any, std::move(a), std::move(b)); }

Predicate operator!(const Predicate& a) {
  if (a.kind == Kind::Atom) return predicate(opposite(a.atom));
  Predicate result{a.kind == Kind::All ? Kind::Any : Kind::All};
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

void Hypotheses::add(const Predicate& a) {
  if (a.kind == Kind::Atom) {
    constraints.push_back(&a.atom);
  } else if (a.kind == Kind::Any) {
    disjunctions.push_back(&a);
  } else {
    for (const Predicate& part : a.parts) add(part);
  }
}

void check_refutation(const Predicate& absurd, const std::vector<Term>& assumptions,
                      const std::vector<Refutation>& refutations, std::size_t first, const Monitor& monitor) {
  Hypotheses known;
  known.add(absurd);
  RefutationChecker{assumptions, refutations, monitor}.check(std::move(known), first, 0);
}

}  // namespace parapet::verify
