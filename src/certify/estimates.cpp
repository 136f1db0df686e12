#include "certify/estimates.h"

#include <algorithm>
#include <set>

#include "arith/bernstein.h"
#include "certify/analysis.h"
#include "pmdp/elimination.h"
#include "support/digraph.h"
#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Choice;
using verify::Graph;
using verify::Purpose;
using verify::Target;
using Weights = std::vector<RationalFunction>;

/// Whether a strategy lets time diverge from the cell.
bool diverges(const Graph& graph, std::size_t cell) { return graph.purpose == Purpose::Lower && !graph.descends[cell]; }

bool is_exact(const Graph& graph) { return graph.purpose == Purpose::Exact; }

/// One way in which a choice is weighed.
struct Variant {
  Weights weights;
  std::optional<RationalFunction> payment;
};

/// A state for each cell, with a choice for each variant that `variants` gives of a cell and the number of its choice.
/// For a probability, the goal is the end `sought`.
template <class Variants>
Pmdp pmdp_of(const Graph& graph, Measure measure, Target sought, const Variants& variants) {
  const auto state = [&](Target target) {
    return target >= 0 ? state_of(target) : target == sought && !is_exact(graph) ? StateId::Goal : StateId::Sink;
  };
  PmdpBuilder builder;
  for (std::size_t cell = 0; cell < graph.choices.size(); ++cell) builder.add_state();
  for (std::size_t cell = 0; cell < graph.choices.size(); ++cell) {
    if (diverges(graph, cell)) {
      builder.add_choice(state(cell), std::vector<Transition>{{state(verify::kWon)}});
      continue;
    }
    for (std::size_t number = 0; number < graph.choices[cell].size(); ++number) {
      for (const auto& [weights, payment] : variants(cell, number)) {
        std::vector<Transition> transitions;
        for (std::size_t i = 0; i < weights.size(); ++i) {
          const Target target = graph.choices[cell][number].branches[i].second;
          if (!weights[i].is_zero()) transitions.push_back({state(target), builder.add_function(weights[i])});
        }
        if (payment)
          transitions.push_back({StateId::Goal, builder.add_function(measure == Measure::Cost ? -*payment : *payment)});
        builder.add_choice(state(cell), transitions);
      }
    }
  }
  return std::move(builder).build({state(graph.start)}, measure);
}

Weights weights_of(const Graph& graph, const Choice& choice) {
  Weights weights;
  for (const auto& [weight, target] : choice.branches) weights.push_back(graph.automaton->weight(weight));
  return weights;
}

Pmdp plain_pmdp(const Graph& graph) {
  const Measure of_reward = verify::is_mirrored(graph.automaton->problem()) ? Measure::Cost : Measure::Gain;
  return pmdp_of(graph, is_exact(graph) ? of_reward : Measure::Probability, verify::kWon,
                 [&](std::size_t cell, std::size_t number) {
                   const Choice& choice = graph.choices[cell][number];
                   return std::vector<Variant>{{weights_of(graph, choice), choice.payment}};
                 });
}

/// For each cell, the number of the choice that an optimal scheduler takes at `point`, unless the value is plain.
std::vector<std::optional<std::size_t>> best_choices(const Graph& graph, const Point& point, const Monitor& monitor) {
  std::vector<std::optional<std::size_t>> best(graph.choices.size());
  const Pmdp pmdp = plain_pmdp(graph);
  const Policy policy = solve(pmdp, point, monitor).policy;
  for (std::size_t cell = 0; cell < best.size(); ++cell) {
    const std::uint32_t choice = policy[index(state_of(cell))];
    if (choice != kNoChoice && !diverges(graph, cell)) best[cell] = choice - pmdp.first_choice(state_of(cell));
  }
  return best;
}

/// The weights at the corners of the box, if they are multi-affine and a distribution at each.
std::vector<Weights> at_corners(const Weights& weights, const Box& box) {
  std::set<Variable> variables;
  for (const RationalFunction& weight : weights) {
    if (!weight.is_polynomial() || !weight.numerator().is_multi_affine()) return {};
    for (const Variable variable : weight.variables()) variables.insert(variable);
  }
  if (variables.size() > tuning::kMostCornerVariablesOfProof) return {};
  std::vector<Weights> corners(std::size_t{1} << variables.size());
  for (std::size_t corner = 0; corner < corners.size(); ++corner) {
    Point point(box.size());
    std::size_t bits = corner;
    for (const Variable variable : variables) {
      point[variable] = bits % 2 == 0 ? box[variable].lower : box[variable].upper;
      bits /= 2;
    }
    Rational sum = 0;
    for (const RationalFunction& weight : weights) {
      const Rational value = *weight.at(point);
      if (value < 0) return {};
      sum += value;
      corners[corner].emplace_back(value);
    }
    if (sum != 1) return {};
  }
  return corners;
}

/// The corners of a simplex that holds the distributions of the box: each weight has its least value, and one the rest.
std::vector<Weights> around_simplex(const Weights& weights, const Box& box) {
  Weights least;
  Rational rest = 1;
  for (const RationalFunction& weight : weights) {
    const std::optional<Interval> above = bernstein_range(weight.numerator(), box);
    const std::optional<Interval> below = bernstein_range(weight.denominator(), box);
    Rational lower = 0;
    if (above && below && above->lower > 0 && below->lower > 0) lower = above->lower / below->upper;
    if (above && below && above->upper < 0 && below->upper < 0) lower = above->upper / below->lower;
    least.emplace_back(lower);
    rest -= lower;
  }
  std::vector<Weights> corners(rest < 0 ? 0 : weights.size(), least);
  for (std::size_t i = 0; i < corners.size(); ++i) corners[i][i] = least[i] + rest;
  return corners;
}

/// The worst that a payment can be on the box, for a bound from `side`.
std::optional<Rational> payment_on(const RationalFunction& payment, Purpose side, const Box& box) {
  const std::vector<Variable> variables = payment.variables();
  if (!payment.is_polynomial() || (!variables.empty() && variables.back() >= box.size())) return std::nullopt;
  const std::optional<Interval> range = bernstein_range(payment.numerator(), box);
  if (!range || range->lower <= 0) return std::nullopt;
  return side == Purpose::Upper ? range->upper : range->lower;
}

/// For each cell, whether a cycle of the scheduler is closed by a step to it.
std::vector<bool> heads_of_cycles(const Graph& graph, const std::vector<std::optional<std::size_t>>& best) {
  Digraph steps(best.size());
  for (std::size_t cell = 0; cell < best.size(); ++cell) {
    if (!best[cell]) continue;
    for (const auto& [weight, target] : graph.choices[cell][*best[cell]].branches) {
      if (target >= 0) steps[cell].push_back(target);
    }
  }
  std::vector<bool> heads(best.size());
  std::vector<bool> done(best.size());
  for (const std::size_t cell : post_order(steps)) {
    for (const std::size_t target : steps[cell]) heads[target] = heads[target] || !done[target];
    done[cell] = true;
  }
  return heads;
}

std::vector<RationalFunction> solution_functions(const Graph& graph,
                                                 const std::vector<std::optional<std::size_t>>& best, const Box& box,
                                                 const Monitor& monitor) {
  std::vector<mdp::Row<RationalFunction>> rows(best.size());
  for (std::size_t cell = 0; cell < rows.size(); ++cell) {
    mdp::Row<RationalFunction>& row = rows[cell];
    if (diverges(graph, cell)) row.constant = 1;
    if (!best[cell]) continue;
    const Choice& choice = graph.choices[cell][*best[cell]];
    if (choice.payment) row.constant = verify::fixed_by(box, *choice.payment);
    for (const auto& [id, target] : choice.branches) {
      const RationalFunction weight = verify::fixed_by(box, graph.automaton->weight(id));
      if (target >= 0) row.terms.push_back({static_cast<std::uint32_t>(target), weight});
      if (target == verify::kWon && !is_exact(graph)) row.constant = row.constant + weight;
    }
  }
  return mdp::least_solution(std::move(rows), monitor);
}

}  // namespace

std::optional<Rational> bound_at(const Graph& graph, const Point& point, const Monitor& monitor) {
  if (is_exact(graph) && graph.start == verify::kLost) return std::nullopt;
  const Rational value = root_values(plain_pmdp(graph), point, monitor).front();
  if (is_exact(graph)) return abs(value);
  return verify::is_mirrored(graph.automaton->problem()) ? 1 - value : value;
}

std::optional<CellValues> lifted_values(const Graph& graph, Purpose side, const Box& box, const Point& point,
                                        const Monitor& monitor) {
  const bool is_upper = side == Purpose::Upper;
  std::vector<std::optional<std::size_t>> only(graph.choices.size());
  if (is_exact(graph) && is_upper == verify::is_mirrored(graph.automaton->problem()))
    only = best_choices(graph, point, monitor);
  std::map<std::vector<WeightId>, std::vector<Weights>> known;
  bool is_bounded = true;
  const auto variants = [&](std::size_t cell, std::size_t number) {
    std::vector<Variant> all;
    if (only[cell].value_or(number) != number) return all;
    const Choice& choice = graph.choices[cell][number];
    std::vector<WeightId> key;
    for (const auto& [weight, target] : choice.branches) key.push_back(weight);
    const auto [entry, added] = known.try_emplace(key);
    std::vector<Weights>& corners = entry->second;
    if (added) corners = at_corners(weights_of(graph, choice), box);
    if (corners.empty()) corners = around_simplex(weights_of(graph, choice), box);
    if (added) corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    std::optional<RationalFunction> payment;
    if (choice.payment) payment = payment_on(*choice.payment, side, box);
    is_bounded = is_bounded && !corners.empty() && payment.has_value() == choice.payment.has_value();
    for (const Weights& weights : corners) {
      // Where a branch vanishes, an expected reward may be infinite.
      is_bounded = is_bounded && (!is_exact(graph) || std::ranges::none_of(weights, &RationalFunction::is_zero));
      all.push_back({weights, payment});
    }
    return all;
  };
  // The corners work against a lower bound: they seek a loss, or the least cost.
  const Measure measure = !is_exact(graph) ? Measure::Probability : is_upper ? Measure::Gain : Measure::Cost;
  const Pmdp lifted = pmdp_of(graph, measure, is_upper ? verify::kWon : verify::kLost, variants);
  if (!is_bounded) return std::nullopt;
  const Optimal optimal = solve(lifted, {}, monitor);
  CellValues values;
  for (std::size_t cell = 0; cell < graph.choices.size(); ++cell) {
    const Rational& value = optimal.values[index(state_of(cell))];
    values.emplace_back(RationalFunction(is_upper ? value : Rational((is_exact(graph) ? 0 : 1) - value)));
  }
  return values;
}

CellValues exact_values(const Graph& graph, const Box& box, const Point& point, const Monitor& monitor) {
  const std::vector<std::optional<std::size_t>> best = best_choices(graph, point, monitor);
  // Only where a cycle closes must a function be written down. The checker works out the others from those.
  const std::vector<bool> heads = heads_of_cycles(graph, best);
  const bool has_cycles = std::ranges::count(heads, true) > 0;
  const std::vector<RationalFunction> functions =
      has_cycles ? solution_functions(graph, best, box, monitor) : std::vector<RationalFunction>();
  CellValues values;
  for (std::size_t cell = 0; cell < best.size(); ++cell) {
    if (best[cell] && !heads[cell]) {
      values.emplace_back(std::in_place_index<1>, *best[cell]);
    } else {
      values.emplace_back(heads[cell] ? functions[cell] : RationalFunction(diverges(graph, cell) ? 1 : 0));
    }
  }
  return values;
}

std::vector<std::int64_t> names_of(const CellValues& values, Tables& tables) {
  std::vector<std::int64_t> names;
  for (const auto& value : values) {
    const std::size_t* choice = std::get_if<1>(&value);
    names.push_back(choice != nullptr ? -1 - static_cast<std::int64_t>(*choice)
                                      : static_cast<std::int64_t>(tables.add(std::get<0>(value))));
  }
  return names;
}

}  // namespace parapet::certify
