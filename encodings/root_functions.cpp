#include "encodings/root_functions.h"

#include "encodings/envelope.h"
#include "pmdp/draft.h"
#include "pmdp/policy_iteration.h"
#include "pmdp/reduce.h"
#include "support/error.h"

namespace parapet {
namespace {

using mdp::Envelope;
using SymbolicEquations = mdp::Equations<RationalFunction>;
using SymbolicValues = std::vector<RationalFunction>;

bool has_choices(const SymbolicEquations& equations) {
  return std::ranges::any_of(equations, [](const auto& rows) { return rows.size() > 1; });
}

struct OptimalSomewhere {
  SymbolicValues values;
  std::vector<RationalFunction> gains;  ///< By how much each other row exceeds the values.
};

/// Policy iteration in rational functions, from `selection`, to one that is optimal at `point`. At a rational point
/// numbers find that one, and a single elimination is left to do.
OptimalSomewhere optimal_at(const RealPoint& point, const SymbolicEquations& equations, mdp::Selection& selection,
                            mdp::EnvelopePruner& pruner, const Monitor& monitor) {
  const std::optional<Point> rational = rational_point(point);
  if (rational) {
    const auto evaluate = [&](const RationalFunction& function) { return function.at(*rational).value(); };
    selection = mdp::maximise(mdp::converted<Rational>(equations, evaluate), monitor).selection;
  }
  for (;;) {
    SymbolicValues values = mdp::value_of(equations, selection, monitor);
    const mdp::Selection current = selection;
    std::vector<RationalFunction> gains;
    for (std::size_t i = 0; i < equations.size(); ++i) {
      for (std::uint32_t row = 0; row < equations[i].size(); ++row) {
        if (row == current[i]) continue;
        monitor.spend(2 * equations[i][row].cost_at(values));
        gains.push_back(equations[i][row].at(values) - values[i]);
        const bool is_better =
            rational ? gains.back().at(*rational).value() > 0 : pruner.where_positive(gains.back()).holds_at(point);
        if (is_better) selection[i] = row;
      }
    }
    if (selection == current) return {std::move(values), std::move(gains)};
  }
}

/// The values of some selections, such that at each point of the face one of them is optimal.
std::vector<SymbolicValues> cover(const SymbolicEquations& equations, mdp::EnvelopePruner& pruner,
                                  const Monitor& monitor) {
  std::vector<SymbolicValues> result;
  mdp::Selection selection(equations.size());
  if (has_choices(equations)) {
    mdp::make_proper(equations, selection);
    std::vector<RealPoint> hints;
    for (Formula uncovered; !uncovered.is_false();) {
      while (!hints.empty() && !uncovered.holds_at(hints.back())) hints.pop_back();
      const std::optional<RealPoint> point = hints.empty() ? pruner.find_point(uncovered) : hints.back();
      if (!point) break;
      OptimalSomewhere optimal = optimal_at(*point, equations, selection, pruner, monitor);
      result.push_back(std::move(optimal.values));
      uncovered = uncovered & pruner.where_any_positive(optimal.gains, hints);
    }
  }
  if (result.empty()) result.push_back(mdp::value_of(equations, selection, monitor));
  return result;
}

/// Like `cover`, where the face is open and in the plane. Each selection is optimal on an open set.
std::optional<std::vector<SymbolicValues>> cover_plane(const SymbolicEquations& equations, mdp::EnvelopePruner& pruner,
                                                       const Monitor& monitor) {
  std::vector<SymbolicValues> found;
  mdp::Selection selection(equations.size());
  const auto used = pruner.cover_plane([&](const Point& point) {
    OptimalSomewhere optimal = optimal_at(real_point(point), equations, selection, pruner, monitor);
    found.push_back(std::move(optimal.values));
    return std::move(optimal.gains);
  });
  if (!used) return std::nullopt;
  std::vector<SymbolicValues> result;
  for (const std::size_t i : *used) result.push_back(std::move(found[i]));
  return result;
}

/// Gives each state an envelope, one component after the other. Pruning state by state keeps choices that are
/// independent, or that do not matter, from multiplying.
class SymbolicSolver {
 public:
  SymbolicSolver(const Pmdp& pmdp, const RealSet& face, const Decider& decider)
      : pmdp_(pmdp),
        monitor_(decider.monitor()),
        pruner_(face, decider),
        envelopes_(pmdp.state_count()),
        readers_(pmdp.state_count()) {}

  std::vector<Envelope> root_envelopes() && {
    const mdp::Lists graph = mdp::successors(pmdp_);
    const mdp::Lists components = mdp::strong_components(graph, pmdp_.roots());
    for (const StateId root : pmdp_.roots()) ++readers_[index(root)];
    for (const std::uint32_t state : components.items()) {
      for (const std::uint32_t target : graph[state]) ++readers_[target];
    }
    for (std::size_t i = 0; i < components.size(); ++i) {
      std::vector<std::uint32_t> read;
      for (const std::uint32_t state : components[i]) read.insert(read.end(), graph[state].begin(), graph[state].end());
      for (const std::uint32_t target : read) --readers_[target];
      if (mdp::is_cyclic(components[i], graph)) {
        solve_cycles(components[i]);
      } else {
        solve_state(components[i].front());
      }
      for (const std::uint32_t target : read) {
        if (readers_[target] == 0) envelopes_[target] = {};
      }
    }
    std::vector<Envelope> result;
    for (const StateId root : pmdp_.roots()) result.push_back(envelopes_[index(root)]);
    return result;
  }

 private:
  using Unknowns = std::unordered_map<std::uint32_t, std::uint32_t>;

  const RationalFunction& function(FunctionId id) const { return pmdp_.functions()[index(id)]; }

  void solve_state(std::uint32_t state) {
    const mdp::ChoiceRange choices(pmdp_, state);
    Envelope all;
    if (choices.size() == 0) all.emplace_back(state == index(StateId::Goal) ? 1 : 0);
    for (const std::uint32_t choice : choices) {
      Envelope sum{RationalFunction()};
      for (const auto& [target, weight] : pmdp_.transitions(choice)) {
        sum = pruner_.weighted_sum(sum, function(weight), envelopes_[index(target)]);
      }
      all.insert(all.end(), sum.begin(), sum.end());
    }
    envelopes_[state] = choices.size() > 1 ? pruner_.pruned(std::move(all)) : std::move(all);
  }

  void solve_cycles(std::span<const std::uint32_t> states) {
    const SymbolicEquations equations = equations_of(states);
    auto solutions = has_choices(equations) ? cover_plane(equations, pruner_, monitor_) : std::nullopt;
    // Functions that are each the value on an open set are all needed, unless they are equal.
    const bool are_needed = solutions.has_value();
    if (!are_needed) solutions = cover(equations, pruner_, monitor_);
    for (std::size_t i = 0; i < states.size(); ++i) {
      if (readers_[states[i]] == 0) continue;
      Envelope all;
      for (const SymbolicValues& values : *solutions) all.push_back(values[i]);
      envelopes_[states[i]] = are_needed ? pruner_.without_repeats(std::move(all)) : pruner_.pruned(std::move(all));
    }
  }

  /// The first unknowns are `states`. A successor with several functions is one more, which chooses among them.
  SymbolicEquations equations_of(std::span<const std::uint32_t> states) const {
    Unknowns unknowns;
    for (std::uint32_t i = 0; i < states.size(); ++i) unknowns.emplace(states[i], i);
    SymbolicEquations equations(states.size());
    for (std::size_t i = 0; i < states.size(); ++i) {
      for (const std::uint32_t choice : mdp::ChoiceRange(pmdp_, states[i])) {
        monitor_.check();
        mdp::Row<RationalFunction> row;
        for (const auto& [target, weight] : pmdp_.transitions(choice)) {
          const Envelope& known = envelopes_[index(target)];
          if (known.size() == 1) {
            row.constant = row.constant + function(weight) * known.front();
            continue;
          }
          const auto [unknown, is_new] = unknowns.try_emplace(index(target), equations.size());
          if (is_new) equations.push_back(constant_rows(known));
          row.terms.push_back({unknown->second, function(weight)});
        }
        equations[i].push_back(std::move(row));
      }
    }
    return equations;
  }

  static std::vector<mdp::Row<RationalFunction>> constant_rows(const Envelope& envelope) {
    std::vector<mdp::Row<RationalFunction>> rows;
    for (const RationalFunction& each : envelope) rows.push_back({each, {}});
    return rows;
  }

  const Pmdp& pmdp_;
  const Monitor& monitor_;
  mdp::EnvelopePruner pruner_;
  std::vector<Envelope> envelopes_;   ///< Empty before a state is solved, and once it has no readers.
  std::vector<std::size_t> readers_;  ///< The roots, and the transitions of unsolved states, that name each state.
};

/// The pMDP with the coordinates put in that `box` fixes.
Pmdp with_fixed_coordinates(const Pmdp& pmdp, const Box& box) {
  return substituted(pmdp, [&](RationalFunction function) {
    for (const Variable variable : function.variables()) {
      if (box.at(variable).lower != box[variable].upper) continue;
      const std::optional<RationalFunction> result = function.substitute(variable, box[variable].lower);
      ensure(result.has_value(), "a weight is defined on its face");
      function = *result;
    }
    return function;
  });
}

}  // namespace

std::vector<std::vector<RationalFunction>> root_functions(const Pmdp& pmdp, const RealSet& face,
                                                          const Decider& decider) {
  const Pmdp smaller = reduce(with_fixed_coordinates(pmdp, face.box), decider.monitor());
  RealSet plain = face;
  // Comparisons are cheaper on a face that is seen to be open and convex.
  if (smaller.choice_count() + mdp::kFirstInner > smaller.state_count()) {
    plain.condition = decider.simplify(face.condition, {face.box, {}});
  }
  return SymbolicSolver(smaller, plain, decider).root_envelopes();
}

}  // namespace parapet
