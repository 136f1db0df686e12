#include "model/conditions.h"

#include <tuple>

namespace parapet::modelling {
namespace {

constexpr std::size_t kMostConjunctions = 4096;

bool comes_before(const Constraint& a, const Constraint& b) {
  return std::tie(a.left, a.right, a.bound.coefficients, a.bound.constant, a.strictness) <
         std::tie(b.left, b.right, b.bound.coefficients, b.bound.constant, b.strictness);
}

Constraint negated(const Constraint& a) {
  return {a.right, a.left, a.strictness == Strictness::Weak ? Strictness::Strict : Strictness::Weak, -a.bound};
}

bool implies(const Constraint& a, const Constraint& b) {
  return a.left == b.left && a.right == b.right && a.bound.coefficients == b.bound.coefficients && !comes_before(b, a);
}

bool implies(const Conjunction& a, const Constraint& b) {
  return std::ranges::any_of(a, [&](const Constraint& part) { return implies(part, b); });
}

bool implies(const Conjunction& a, const Conjunction& b) {
  return std::ranges::all_of(b, [&](const Constraint& part) { return implies(a, part); });
}

/// Whether the constraint follows from the clocks being at least 0.
bool always_holds(const Constraint& a) {
  return a.left == ClockId::Zero && implies(Constraint{a.left, a.right, Strictness::Weak, {}}, a);
}

/// Adds `constraint` to `conjunction`. False if that leaves it evidently empty.
bool restrict_to(Conjunction& conjunction, const Constraint& constraint) {
  if (always_holds(constraint) || implies(conjunction, constraint)) return true;
  const Constraint opposite = negated(constraint);
  if (always_holds(opposite) || implies(conjunction, opposite)) return false;
  std::erase_if(conjunction, [&](const Constraint& old) { return implies(constraint, old); });
  conjunction.insert(std::ranges::upper_bound(conjunction, constraint, comes_before), constraint);
  return true;
}

void add_disjunct(Condition& condition, Conjunction conjunction) {
  if (std::ranges::any_of(condition, [&](const Conjunction& old) { return implies(conjunction, old); })) return;
  std::erase_if(condition, [&](const Conjunction& old) { return implies(old, conjunction); });
  condition.push_back(std::move(conjunction));
  if (condition.size() > kMostConjunctions) {
    throw Undecided("a clock condition is a union of over " + std::to_string(kMostConjunctions) + " zones");
  }
}

}  // namespace

std::size_t hash_value(const Term& term) {
  auto hash = static_cast<std::size_t>(term.constant);
  for (const std::int64_t coefficient : term.coefficients) hash = hash_combine(hash + 1, coefficient);
  return hash;
}

Conditions::Conditions(Monitor monitor) : monitor_(std::move(monitor)) {
  intern({});
  intern({Conjunction{}});
}

ConditionId Conditions::atom(ClockId left, ClockId right, Relation relation, const Term& bound) {
  if (relation == Relation::Unequal) return complement(atom(left, right, Relation::Equal, bound));
  const Strictness strictness = satisfies(0, relation) ? Strictness::Weak : Strictness::Strict;
  Conjunction conjunction;
  const bool possible = (satisfies(1, relation) || restrict_to(conjunction, {left, right, strictness, bound})) &&
                        (satisfies(-1, relation) || restrict_to(conjunction, {right, left, strictness, -bound}));
  return possible ? intern({conjunction}) : ConditionId::False;
}

ConditionId Conditions::intersect(ConditionId a, ConditionId b) {
  return intersections_.get(a, b, [&] { return intern(product(pool_[a], pool_[b])); });
}

ConditionId Conditions::either(ConditionId a, ConditionId b) {
  if (a == ConditionId::True || b == ConditionId::False || a == b) return a;
  if (b == ConditionId::True || a == ConditionId::False) return b;
  Condition result = pool_[a];
  for (const Conjunction& conjunction : pool_[b]) {
    monitor_.check();
    add_disjunct(result, conjunction);
  }
  return intern(std::move(result));
}

ConditionId Conditions::complement(ConditionId a) {
  if (a == ConditionId::True) return ConditionId::False;
  if (a == ConditionId::False) return ConditionId::True;
  return complements_.get(a, a, [&] {
    Condition result{Conjunction{}};
    for (const Conjunction& conjunction : pool_[a]) {
      Condition outside;
      for (const Constraint& constraint : conjunction) outside.push_back({negated(constraint)});
      result = product(result, outside);
    }
    return intern(std::move(result));
  });
}

Condition Conditions::product(const Condition& a, const Condition& b) const {
  Condition result;
  for (const Conjunction& first : a) {
    for (const Conjunction& second : b) {
      monitor_.check();
      Conjunction joint = first;
      if (std::ranges::all_of(second, [&](const Constraint& part) { return restrict_to(joint, part); })) {
        add_disjunct(result, std::move(joint));
      }
    }
  }
  return result;
}

ConditionId Conditions::intern(Condition condition) {
  std::ranges::sort(condition, [](const Conjunction& a, const Conjunction& b) {
    return std::ranges::lexicographical_compare(a, b, comes_before);
  });
  std::size_t hash = condition.size();
  for (const Conjunction& conjunction : condition) {
    for (const Constraint& part : conjunction) {
      hash = hash_combine(hash_combine(hash, index(part.left) << 32U | index(part.right)), hash_value(part.bound));
    }
  }
  return pool_.add(std::move(condition), hash);
}

}  // namespace parapet::modelling
