// The rules for the values of cells. They reduce a bound on the property's value to polynomial inequalities.
#include <set>

#include "support/digraph.h"
#include "verify/bounds.h"

namespace parapet::verify {
namespace {

class ValueChecker {
 public:
  ValueChecker(const Graph& graph, const Estimate& estimate, const std::vector<RationalFunction>& functions,
               const Box& box)
      : graph_(graph),
        names_(estimate.values),
        functions_(functions),
        box_(box),
        is_exact_(graph.purpose == Purpose::Exact) {
    require(names_.size() == graph.choices.size(), "an estimate does not have one value for each cell");
  }

  /// Works out the values that are given by a choice.
  void derive(const Monitor& monitor) {
    Digraph uses(names_.size());
    for (std::size_t cell = 0; cell < names_.size(); ++cell) {
      if (names_[cell] >= 0) continue;
      for (const auto& [weight, target] : entry(graph_.choices[cell], -1 - names_[cell]).branches) {
        if (target >= 0) uses[cell].push_back(target);
      }
    }
    for (const std::size_t cell : post_order(uses)) {
      monitor.check();
      if (names_[cell] < 0) derived_.emplace(cell, worth(graph_.choices[cell][-1 - names_[cell]]));
    }
  }

  RationalFunction value(Target target) const {
    if (target < 0) return target == kWon && !is_exact_ ? 1 : 0;
    if (names_[target] >= 0) return entry(functions_, names_[target]);
    require(derived_.contains(target), "a value is given by itself");
    return derived_.at(target);
  }

  std::vector<Formula> conditions(bool is_upper, const Monitor& monitor) {
    std::vector<Formula> result;
    for (const std::int64_t name : std::set(names_.begin(), names_.end())) {
      if (name >= 0) result.push_back(Formula::atom(entry(functions_, name).denominator(), Relation::Unequal));
    }
    // An exact system lists all choices also where the bound speaks of one scheduler, which needs only one.
    const bool needs_all = !is_exact_ || is_upper != is_mirrored(graph_.automaton->problem());
    std::vector<Formula> in_range;
    for (Target cell = 0; cell < std::ssize(names_); ++cell) {
      // Where no rank descends, nothing else keeps a probability between 0 and 1. Nor does it if a branch vanishes.
      if (!is_exact_ && (!graph_.descends[cell] || !graph_.interior.is_true())) {
        const Formula own = has_sign(is_upper ? value(cell) : 1 - value(cell), Relation::AtLeast);
        (graph_.descends[cell] ? in_range : result).push_back(own);
      }
      if (!needs_all && names_[cell] < 0) continue;
      std::vector<Formula> each;
      for (std::int64_t i = 0; i < std::ssize(graph_.choices[cell]); ++i) {
        monitor.check();
        const Choice& choice = graph_.choices[cell][i];
        if (names_[cell] == -1 - i || (!is_exact_ && is_repeated(cell, choice))) continue;
        each.push_back(has_sign(worth(choice) - value(cell), is_upper ? Relation::AtMost : Relation::AtLeast));
      }
      if (!needs_all && !each.empty()) each = {Formula::any_of(each)};
      std::ranges::copy(each, std::back_inserter(result));
    }
    result.push_back(graph_.interior | Formula::all_of(in_range));
    std::erase_if(result, [](const Formula& condition) { return condition.is_true(); });
    return result;
  }

 private:
  RationalFunction worth(const Choice& choice) {
    RationalFunction sum = choice.payment ? fixed_by(box_, *choice.payment) : 0;
    for (const auto& [weight, target] : choice.branches) {
      if (!weights_.contains(weight)) weights_.emplace(weight, fixed_by(box_, graph_.automaton->weight(weight)));
      sum = sum + weights_.at(weight) * value(target);
    }
    return sum;
  }

  /// Many cells share their values, and so their inequalities.
  bool is_repeated(Target cell, Choice choice) {
    const auto name_of = [&](Target of) { return of < 0 ? of : names_[of] >= 0 ? names_[of] : kLost - 1 - of; };
    for (auto& [weight, target] : choice.branches) target = name_of(target);
    return !seen_.emplace(name_of(cell), std::move(choice.branches)).second;
  }

  const Graph& graph_;
  const std::vector<std::int64_t>& names_;
  const std::vector<RationalFunction>& functions_;
  const Box& box_;
  bool is_exact_;
  std::map<WeightId, RationalFunction> weights_;
  std::map<Target, RationalFunction> derived_;
  std::set<std::pair<Target, std::vector<std::pair<WeightId, Target>>>> seen_;
};

}  // namespace

Bounding probability_bound(const Automaton& automaton, Purpose side, const RationalFunction& of_game) {
  const bool mirrored = is_mirrored(automaton.problem());
  return {&automaton, (side == Purpose::Upper) != mirrored ? Relation::AtMost : Relation::AtLeast,
          mirrored ? 1 - of_game : of_game};
}

Bounding check_values(const Graph& graph, const Estimate& estimate, const std::vector<RationalFunction>& functions,
                      const Box& box, const Monitor& monitor) {
  const bool is_exact = graph.purpose == Purpose::Exact;
  const Purpose side = estimate.side.value_or(graph.purpose);
  require(is_estimate(side) && (is_exact || side == graph.purpose), "an estimate names a system that bounds nothing");
  Bounding result{graph.automaton, side == Purpose::Upper ? Relation::AtMost : Relation::AtLeast};
  if (is_exact && graph.start == kLost) return result;
  ValueChecker checker(graph, estimate, functions, box);
  checker.derive(monitor);
  result.bound = checker.value(graph.start);
  if (!is_exact) result = probability_bound(*graph.automaton, side, *result.bound);
  result.conditions = checker.conditions(side == Purpose::Upper, monitor);
  return result;
}

RationalFunction fixed_by(const Box& box, RationalFunction function) {
  if (box.empty()) return function;
  for (const Variable variable : function.variables()) {
    if (variable < box.size() && box[variable].lower == box[variable].upper)
      function = function.substitute(variable, box[variable].lower).value_or(function);
  }
  return function;
}

Test operator!(Test test) {
  using enum Test::Kind;
  constexpr std::array kOpposites{Any, All, Parameters, Fails, Holds, Bound};
  test.kind = kOpposites[static_cast<std::size_t>(test.kind)];
  for (Test& part : test.tests) part = !std::move(part);
  if (test.kind == Parameters) test.condition = !test.condition;
  test.relation = negation(test.relation);
  return test;
}

Test as_bound(const Test& test, const Automaton& automaton) {
  if (test.kind == Test::Kind::Bound) return test;
  const auto& [relation, bound, defined] = automaton.threshold().value();
  return {
      Test::Kind::Bound, {}, defined, test.part, test.kind == Test::Kind::Holds ? relation : negation(relation), bound};
}

Formula passes(const Bounding& bounding, const Test& test) {
  const Test own = as_bound(test, *bounding.automaton);
  if (bounding.relation != own.side()) return Formula::constant(false);
  if (bounding.bound && own.bound) return own.condition & has_sign(*bounding.bound - *own.bound, own.relation);
  return own.condition & Formula::constant(satisfies((own.bound ? 1 : 0) - (bounding.bound ? 1 : 0), own.relation));
}

}  // namespace parapet::verify
