#include "pmdp/solve.h"

#include "arith/weighted_sum.h"
#include "pmdp/graph.h"
#include "pmdp/policy_iteration.h"
#include "support/error.h"

namespace parapet {
namespace {

std::vector<Rational> weights_at(const Pmdp& pmdp, const Point& point) {
  // The table may hold functions that no transition has, and those need not be defined.
  std::vector<bool> is_used(pmdp.functions().size());
  const bool has_costs = pmdp.measure() == Measure::Cost;
  for (std::size_t choice = 0; choice < pmdp.choice_count(); ++choice) {
    for (const Transition& transition : pmdp.transitions(choice)) is_used[index(transition.weight)] = true;
  }
  std::vector<Rational> weights(is_used.size());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (!is_used[i]) continue;
    const std::optional<Rational> weight = pmdp.functions()[i].at(point);
    ensure(weight && (*weight >= 0 || has_costs), "a weight is defined and not negative where the pMDP is solved");
    weights[i] = *weight;
  }
  return weights;
}

/// Sums of weighted values in floats.
class FloatSums {
 public:
  using Number = double;

  explicit FloatSums(const std::vector<Rational>& exact) {
    for (const Rational& weight : exact) weights_.push_back(weight.get_d());
  }
  double weight(FunctionId id) const { return weights_[index(id)]; }
  void note_denominator(double /*value*/) {}
  static Ticks ticks_of(double /*value*/) { return 50; }

  double sum(std::span<const Transition> transitions, const std::vector<double>& values) const {
    double result = 0;
    for (const auto& [target, id] : transitions) result += weight(id) * values[index(target)];
    return result;
  }

 private:
  std::vector<double> weights_;
};

/// The same in fractions.
class ExactSums {
 public:
  using Number = Rational;

  explicit ExactSums(std::vector<Rational> weights) : weights_(std::move(weights)) {
    for (const Rational& each : weights_) note_denominator(each);
  }
  const Rational& weight(FunctionId id) const { return weights_[index(id)]; }
  /// Must be told of every value that does not come from `sum`.
  void note_denominator(const Rational& value) { sum_.note_denominator(value); }
  static Ticks ticks_of(const Rational& value) { return 2 * ticks_of_term(value); }

  Rational sum(std::span<const Transition> transitions, const std::vector<Rational>& values) {
    if (transitions.size() == 1) return weight(transitions[0].weight) * values[index(transitions[0].target)];
    for (const auto& [target, id] : transitions) sum_.add(weight(id), values[index(target)]);
    return sum_.take();
  }

 private:
  std::vector<Rational> weights_;
  WeightedSum sum_;
};

enum class Kept { AllValues, Roots };

/// Solves one component after the other, from the goal backwards.
template <class Sums>
class PointSolver {
 public:
  using Number = typename Sums::Number;

  PointSolver(const Pmdp& pmdp, const Point& point, Kept kept, const Monitor& monitor)
      : values(pmdp.state_count()),
        policy(pmdp.state_count(), kNoChoice),
        pmdp_(pmdp),
        monitor_(monitor),
        sums_(weights_at(pmdp, point)),
        unknown_(pmdp.state_count(), mdp::kNone) {
    values[index(StateId::Goal)] = 1;
    const mdp::Lists graph = mdp::successors(pmdp);
    const mdp::Lists components = mdp::strong_components(graph);
    std::vector<std::size_t> readers(pmdp.state_count(), kept == Kept::AllValues ? 1 : 0);
    for (const StateId root : pmdp.roots()) ++readers[index(root)];
    for (const std::uint32_t target : graph.items()) ++readers[target];
    for (std::size_t i = 0; i < components.size(); ++i) {
      if (mdp::is_cyclic(components[i], graph)) {
        solve_cycles(components[i]);
      } else {
        solve_state(components[i].front());
      }
      monitor.spend(Sums::ticks_of(values[components[i].front()]));
      // Digits grow with depth, so keeping all values would take memory that is quadratic in the size.
      for (const std::uint32_t state : components[i]) {
        for (const std::uint32_t target : graph[state]) {
          if (--readers[target] == 0) values[target] = Number();
        }
      }
    }
  }

  std::vector<Number> values;
  Policy policy;

 private:
  bool is_probability() const { return pmdp_.measure() == Measure::Probability; }

  void solve_state(std::uint32_t state) {
    for (const std::uint32_t choice : mdp::ChoiceRange(pmdp_, state)) {
      Number value = sums_.sum(pmdp_.transitions(choice), values);
      if (value <= values[state] && (policy[state] != kNoChoice || is_probability())) continue;
      values[state] = std::move(value);
      policy[state] = choice;
    }
  }

  void solve_cycles(std::span<const std::uint32_t> states) {
    for (std::uint32_t i = 0; i < states.size(); ++i) unknown_[states[i]] = i;
    mdp::Equations<Number> equations(states.size());
    for (std::uint32_t i = 0; i < states.size(); ++i) {
      monitor_.check();
      for (const std::uint32_t choice : mdp::ChoiceRange(pmdp_, states[i])) equations[i].push_back(row_of(choice));
    }
    mdp::Maximum<Number> best = mdp::maximise(equations, monitor_);
    for (std::uint32_t i = 0; i < states.size(); ++i) {
      const std::uint32_t state = states[i];
      unknown_[state] = mdp::kNone;
      values[state] = std::move(best.values[i]);
      sums_.note_denominator(values[state]);
      if (values[state] > 0 || !is_probability())
        policy[state] = pmdp_.first_choice(id_at<StateId>(state)) + best.selection[i];
    }
  }

  mdp::Row<Number> row_of(std::uint32_t choice) {
    // The states of the component are still worth 0, and add nothing to the constant.
    mdp::Row<Number> row{sums_.sum(pmdp_.transitions(choice), values), {}};
    for (const auto& [target, id] : pmdp_.transitions(choice)) {
      const std::uint32_t unknown = unknown_[index(target)];
      if (unknown != mdp::kNone && sums_.weight(id) != 0) row.terms.push_back({unknown, sums_.weight(id)});
    }
    return row;
  }

  const Pmdp& pmdp_;
  const Monitor& monitor_;
  Sums sums_;
  std::vector<std::uint32_t> unknown_;  ///< The position of each state in the component at hand.
};

}  // namespace

Optimal solve(const Pmdp& pmdp, const Point& point, const Monitor& monitor) {
  PointSolver<ExactSums> solver(pmdp, point, Kept::AllValues, monitor);
  return {std::move(solver.values), std::move(solver.policy)};
}

std::vector<Rational> root_values(const Pmdp& pmdp, const Point& point, const Monitor& monitor) {
  const PointSolver<ExactSums> solver(pmdp, point, Kept::Roots, monitor);
  std::vector<Rational> result;
  result.reserve(pmdp.roots().size());
  for (const StateId root : pmdp.roots()) result.push_back(solver.values[index(root)]);
  return result;
}

std::vector<double> estimate(const Pmdp& pmdp, const Point& point, const Monitor& monitor) {
  const PointSolver<FloatSums> solver(pmdp, point, Kept::Roots, monitor);
  std::vector<double> result;
  for (const StateId root : pmdp.roots()) {
    const double value = solver.values[index(root)];
    result.push_back(pmdp.measure() == Measure::Probability ? std::min(value, 1.0) : value);
  }
  return result;
}

}  // namespace parapet
