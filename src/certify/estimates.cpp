#include "certify/estimates.h"

#include <algorithm>
#include <set>

#include "arith/bernstein.h"
#include "certify/analysis.h"
#include "pmdp/elimination.h"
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

/// A state for each cell, with a choice for each list of weights that `variants` gives. Its goal is the end `sought`.
template <class Variants>
Pmdp pmdp_of(const Graph& graph, Target sought, const Variants& variants) {
  const auto state = [&](Target target) {
    return target >= 0 ? state_of(target) : target == sought ? StateId::Goal : StateId::Sink;
  };
  PmdpBuilder builder;
  for (std::size_t cell = 0; cell < graph.choices.size(); ++cell) builder.add_state();
  for (std::size_t cell = 0; cell < graph.choices.size(); ++cell) {
    if (diverges(graph, cell)) {
      builder.add_choice(state(cell), std::vector<Transition>{{state(verify::kWon)}});
      continue;
    }
    for (const Choice& choice : graph.choices[cell]) {
      for (const Weights& weights : variants(choice)) {
        std::vector<Transition> transitions;
        for (std::size_t i = 0; i < weights.size(); ++i) {
          if (!weights[i].is_zero())
            transitions.push_back({state(choice.branches[i].second), builder.add_function(weights[i])});
        }
        builder.add_choice(state(cell), transitions);
      }
    }
  }
  return builder.build({state(graph.start)});
}

Weights weights_of(const Graph& graph, const Choice& choice) {
  Weights weights;
  for (const auto& [weight, target] : choice.branches) weights.push_back(graph.automaton->weight(weight));
  return weights;
}

Pmdp plain_pmdp(const Graph& graph) {
  return pmdp_of(graph, verify::kWon,
                 [&](const Choice& choice) { return std::vector<Weights>(1, weights_of(graph, choice)); });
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

RationalFunction fixed_by(const Box& box, RationalFunction function) {
  for (const Variable variable : function.variables()) {
    if (box[variable].lower == box[variable].upper)
      function = function.substitute(variable, box[variable].lower).value();
  }
  return function;
}

}  // namespace

Rational bound_at(const Graph& graph, const Point& point, const Monitor& monitor) {
  const Rational value = solve(plain_pmdp(graph), point, monitor).values[index(state_of(graph.start))];
  return verify::is_mirrored(graph.automaton->problem()) ? 1 - value : value;
}

std::optional<CellValues> lifted_values(const Graph& graph, const Box& box, const Monitor& monitor) {
  std::map<std::vector<WeightId>, std::vector<Weights>> known;
  const auto corners = [&](const Choice& choice) -> const std::vector<Weights>& {
    std::vector<WeightId> key;
    for (const auto& [weight, target] : choice.branches) key.push_back(weight);
    const auto [entry, added] = known.try_emplace(key);
    if (added) entry->second = at_corners(weights_of(graph, choice), box);
    if (entry->second.empty()) entry->second = around_simplex(weights_of(graph, choice), box);
    entry->second.erase(std::unique(entry->second.begin(), entry->second.end()), entry->second.end());
    return entry->second;
  };
  // The corners work against a lower bound: they seek a loss.
  const bool is_upper = graph.purpose == Purpose::Upper;
  const Pmdp lifted = pmdp_of(graph, is_upper ? verify::kWon : verify::kLost, corners);
  if (std::ranges::any_of(known, [](const auto& entry) { return entry.second.empty(); })) return std::nullopt;
  const Optimal optimal = solve(lifted, {}, monitor);
  CellValues values;
  for (std::size_t cell = 0; cell < graph.choices.size(); ++cell) {
    const Rational& value = optimal.values[index(state_of(cell))];
    values.emplace_back(is_upper ? value : 1 - value);
  }
  return values;
}

CellValues exact_values(const Graph& graph, const Box& box, const Point& point, const Monitor& monitor) {
  const Pmdp pmdp = plain_pmdp(graph);
  const Policy policy = solve(pmdp, point, monitor).policy;
  Weights weights;
  for (const RationalFunction& function : pmdp.functions()) weights.push_back(fixed_by(box, function));
  std::vector<mdp::Row<RationalFunction>> rows(pmdp.state_count());
  rows[index(StateId::Goal)].constant = 1;
  for (std::size_t state = 0; state < rows.size(); ++state) {
    if (policy[state] == kNoChoice) continue;
    for (const Transition& transition : pmdp.transitions(policy[state])) {
      rows[state].terms.push_back({static_cast<std::uint32_t>(transition.target), weights[index(transition.weight)]});
    }
  }
  const CellValues values = mdp::least_solution(std::move(rows), monitor);
  return {values.begin() + index(state_of(0)), values.end()};
}

}  // namespace parapet::certify
