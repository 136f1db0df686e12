#include "pmdp/gradient.h"

#include <numeric>

#include "pmdp/graph.h"
#include "pmdp/policy_iteration.h"
#include "pmdp/weights.h"
#include "support/tuning.h"

namespace parapet {

FloatPoint float_point(const Point& point) {
  FloatPoint result;
  for (const Rational& coordinate : point) result.push_back(coordinate.get_d());
  return result;
}

}  // namespace parapet

namespace parapet::mdp {
namespace {

constexpr Ticks kTicksOfFloatStep = 3;

/// The fewest steps from `start` to each state.
std::vector<std::uint32_t> depths_from(std::uint32_t start, const Lists& graph) {
  std::vector<std::uint32_t> depths(graph.size(), kNone);
  std::vector<std::uint32_t> reached{start};
  depths[start] = 0;
  for (std::size_t next = 0; next < reached.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    for (const std::uint32_t target : graph[reached[next]]) {
      if (depths[target] != kNone) continue;
      depths[target] = depths[reached[next]] + 1;
      reached.push_back(target);
    }
  }
  return depths;
}

/// The equations `x = constants + matrix * x` of a scheduler's chain, or with the matrix transposed.
class ChainEquations {
 public:
  enum class Flow { Backwards, Forwards };

  ChainEquations(const FloatPmdp& pmdp, const std::vector<std::uint32_t>& policy, const std::vector<double>& weights,
                 Flow flow)
      : pmdp_(pmdp), flow_(flow), first_(pmdp.state_count() + 2), leaving_(pmdp.state_count(), 1) {
    const auto for_each_entry = [&](const auto& visit) {
      for (std::uint32_t state = kFirstInner; state < pmdp.state_count(); ++state) {
        for (const auto& [target, function] : pmdp.steps_of(policy[state])) {
          if (target < kFirstInner || weights[function] == 0) continue;
          flow == Flow::Backwards ? visit(state, target, weights[function]) : visit(target, state, weights[function]);
        }
      }
    };
    for_each_entry([&](std::uint32_t row, std::uint32_t column, double) { first_[row + 2] += row != column ? 1 : 0; });
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    terms_.resize(first_.back());
    for_each_entry([&](std::uint32_t row, std::uint32_t column, double weight) {
      row == column ? void(leaving_[row] -= weight) : void(terms_[first_[row + 1]++] = {column, weight});
    });
  }

  std::vector<double> solve(const std::vector<double>& constants, const Monitor& monitor) const {
    std::vector<double> numbers(constants.size());
    for (std::size_t i = 0; i < pmdp_.stages.size(); ++i) {
      const FloatPmdp::Stage& stage = pmdp_.stages[flow_ == Flow::Backwards ? i : pmdp_.stages.size() - 1 - i];
      for (int count = 1; sweep(stage, constants, numbers, monitor) && stage.is_cyclic; ++count) {
        if (count < tuning::kMostSweepsOfGuess) continue;
        eliminate(stage, constants, numbers, monitor);
        break;
      }
    }
    return numbers;
  }

 private:
  using Term = Row<double>::Term;

  std::span<const Term> terms_of(std::uint32_t row) const {
    return {terms_.data() + first_[row], terms_.data() + first_[row + 1]};
  }

  /// Says whether some number has not settled.
  bool sweep(const FloatPmdp::Stage& stage, const std::vector<double>& constants, std::vector<double>& numbers,
             const Monitor& monitor) const {
    monitor.spend(kTicksOfFloatStep * (first_[stage.end] - first_[stage.first]));
    bool has_changed = false;
    for (std::uint32_t i = stage.first; i < stage.end; ++i) {
      const std::uint32_t row = flow_ == Flow::Backwards ? i : stage.first + stage.end - 1 - i;
      double sum = constants[row];
      double size = std::abs(sum);
      for (const auto& [column, weight] : terms_of(row)) {
        sum += weight * numbers[column];
        size += weight * std::abs(numbers[column]);
      }
      has_changed |= std::abs(sum - leaving_[row] * numbers[row]) > tuning::kChangeOfSettledGuess * size;
      numbers[row] = leaving_[row] == 1 ? sum : never_leaves(leaving_[row]) ? 0 : sum / leaving_[row];
    }
    return has_changed;
  }

  void eliminate(const FloatPmdp::Stage& stage, const std::vector<double>& constants, std::vector<double>& numbers,
                 const Monitor& monitor) const {
    std::vector<Row<double>> rows;
    for (std::uint32_t state = stage.first; state < stage.end; ++state) {
      Row<double>& row = rows.emplace_back(Row<double>{constants[state], {}});
      if (leaving_[state] != 1) row.terms.push_back({state - stage.first, 1 - leaving_[state]});
      for (const auto& [column, weight] : terms_of(state)) {
        const bool is_inside = column >= stage.first && column < stage.end;
        is_inside ? row.terms.push_back({column - stage.first, weight})
                  : void(row.constant += weight * numbers[column]);
      }
    }
    std::ranges::copy(least_solution(rows, monitor), numbers.begin() + stage.first);
  }

  const FloatPmdp& pmdp_;
  Flow flow_;
  std::vector<std::uint32_t> first_;
  std::vector<Term> terms_;      ///< Off the diagonal.
  std::vector<double> leaving_;  ///< 1 minus the diagonal.
};

}  // namespace

FloatPmdp::FloatPmdp(const Pmdp& pmdp) : first_choice(kFirstInner + 1, 0), first_step{0} {
  const StateId start = pmdp.roots().front();
  const Lists graph = successors(pmdp);
  const Lists components = strong_components(graph, {&start, 1});
  const std::vector<std::uint32_t> depths = depths_from(index(start), graph);
  std::vector<std::uint32_t> order;
  for (std::size_t i = 0; i < components.size(); ++i) {
    if (ChoiceRange(pmdp, components[i].front()).size() == 0) continue;
    const std::uint32_t first = kFirstInner + order.size();
    const auto added = order.insert(order.end(), components[i].begin(), components[i].end());
    // Runs mostly lead away from the root, so in this order a sweep carries news the whole way.
    const bool has_cycle = is_cyclic(components[i], graph);
    if (has_cycle) std::stable_sort(added, order.end(), [&](auto a, auto b) { return depths[a] > depths[b]; });
    if (has_cycle || stages.empty() || stages.back().is_cyclic) stages.push_back({first, first, has_cycle});
    stages.back().end = kFirstInner + order.size();
  }
  std::vector<std::uint32_t> number(pmdp.state_count(), index(StateId::Sink));
  number[index(StateId::Goal)] = index(StateId::Goal);
  for (std::uint32_t i = 0; i < order.size(); ++i) number[order[i]] = kFirstInner + i;
  root = number[index(start)];

  Weights weights(pmdp);
  std::unordered_map<FunctionId, std::uint32_t> numbers;
  const auto number_of = [&](FunctionId id) {
    const auto [entry, is_new] = numbers.try_emplace(id, functions.size());
    if (is_new) functions.emplace_back(weights[id]);
    return entry->second;
  };
  const FunctionId zero = weights.add(0);
  std::vector<Transition> moves;
  for (const std::uint32_t state : order) {
    for (const std::uint32_t choice : ChoiceRange(pmdp, state)) {
      moves.clear();
      FunctionId paid = zero;
      for (const Transition& transition : pmdp.transitions(choice)) {
        pmdp.is_payment(transition) ? void(paid = weights.sum(paid, transition.weight)) : moves.push_back(transition);
      }
      if (const FunctionId missing = weights.missing(moves); missing != zero) moves.push_back({StateId::Sink, missing});
      for (const auto& [target, weight] : moves) steps.push_back({number[index(target)], number_of(weight)});
      first_step.push_back(steps.size());
      payments.push_back(number_of(paid));
    }
    first_choice.push_back(payments.size());
  }
}

FloatSolution::FloatSolution(const FloatPmdp& pmdp, FloatPoint point, const Monitor& monitor)
    : pmdp_(pmdp),
      point_(std::move(point)),
      monitor_(monitor),
      values_(pmdp.state_count()),
      policy_(pmdp.first_choice) {
  Ticks work = kTicksOfAMicrosecond;
  for (const FloatFunction& function : pmdp.functions) {
    weights_.push_back(function.at(point_));
    work += 10 * function.size();
  }
  monitor.spend(work);
  if (!std::ranges::all_of(weights_, [](double weight) { return std::isfinite(weight); })) {
    std::ranges::fill(values_, NAN);
    return;
  }
  values_[index(StateId::Goal)] = 1;
  for (const FloatPmdp::Stage& stage : pmdp.stages) {
    bool has_changed = true;
    for (int count = 0; has_changed && count < tuning::kMostSweepsOfGuess; ++count) {
      pmdp.spend(stage, kTicksOfFloatStep, monitor);
      has_changed = false;
      for (std::uint32_t state = stage.first; state < stage.end; ++state) has_changed |= improve(state);
      has_changed = has_changed && stage.is_cyclic;
    }
    if (has_changed) eliminate(stage);
  }
}

/// Gives a state its best choice, and says whether its value has not settled.
bool FloatSolution::improve(std::uint32_t state) {
  double best = -HUGE_VAL;
  for (std::uint32_t choice = pmdp_.first_choice[state]; choice < pmdp_.first_choice[state + 1]; ++choice) {
    double sum = weights_[pmdp_.payments[choice]];
    double leaving = 1;
    for (const auto& [target, function] : pmdp_.steps_of(choice)) {
      target == state ? leaving -= weights_[function] : sum += weights_[function] * values_[target];
    }
    // A loop that is never left is worth nothing, or among costs less than anything.
    if (leaving != 1) sum = !never_leaves(leaving) ? sum / leaving : sum < 0 ? -HUGE_VAL : 0;
    if (sum <= best) continue;
    best = sum;
    policy_[state] = choice;
  }
  return std::abs(best - std::exchange(values_[state], best)) > tuning::kChangeOfSettledGuess * std::abs(best);
}

void FloatSolution::eliminate(const FloatPmdp::Stage& stage) {
  Equations<double> equations(stage.end - stage.first);
  for (std::uint32_t state = stage.first; state < stage.end; ++state) {
    for (std::uint32_t choice = pmdp_.first_choice[state]; choice < pmdp_.first_choice[state + 1]; ++choice) {
      Row<double>& row = equations[state - stage.first].emplace_back(Row<double>{weights_[pmdp_.payments[choice]], {}});
      for (const auto& [target, function] : pmdp_.steps_of(choice)) {
        if (target < stage.first) {
          row.constant += weights_[function] * values_[target];
        } else if (weights_[function] > 0) {
          row.terms.push_back({target - stage.first, weights_[function]});
        }
      }
    }
  }
  const Maximum<double> best = maximise(equations, monitor_);
  for (std::uint32_t state = stage.first; state < stage.end; ++state) {
    values_[state] = best.values[state - stage.first];
    policy_[state] = pmdp_.first_choice[state] + best.selection[state - stage.first];
  }
}

FloatPoint FloatSolution::gradient() const {
  std::vector<double> visits(values_.size());
  visits[pmdp_.root] = 1;
  visits = ChainEquations(pmdp_, policy_, weights_, ChainEquations::Flow::Forwards).solve(visits, monitor_);
  monitor_.spend(4 * kTicksOfFloatStep * pmdp_.steps.size());
  // By each function, as if it were a variable. Differences of values keep the digits that would cancel later.
  std::vector<double> rates(weights_.size());
  for (std::uint32_t state = kFirstInner; state < pmdp_.state_count(); ++state) {
    rates[pmdp_.payments[policy_[state]]] += visits[state];
    for (const auto& [target, function] : pmdp_.steps_of(policy_[state])) {
      rates[function] += visits[state] * (values_[target] - values_[state]);
    }
  }
  FloatPoint gradient(point_.size());
  for (std::size_t i = 0; i < rates.size(); ++i) pmdp_.functions[i].add_gradient(rates[i], point_, gradient);
  return gradient;
}

std::vector<double> FloatSolution::derivatives(Variable variable) const {
  monitor_.spend(4 * kTicksOfFloatStep * pmdp_.steps.size());
  std::vector<double> slopes;
  for (const FloatFunction& function : pmdp_.functions) {
    const std::size_t position = std::ranges::find(function.variables(), variable) - function.variables().begin();
    slopes.push_back(position < function.variables().size() ? function.derivative_at(position, point_) : 0);
  }
  std::vector<double> local(values_.size());
  for (std::uint32_t state = kFirstInner; state < pmdp_.state_count(); ++state) {
    local[state] = slopes[pmdp_.payments[policy_[state]]];
    for (const auto& [target, function] : pmdp_.steps_of(policy_[state])) {
      local[state] += slopes[function] * (values_[target] - values_[state]);
    }
  }
  return ChainEquations(pmdp_, policy_, weights_, ChainEquations::Flow::Backwards).solve(local, monitor_);
}

}  // namespace parapet::mdp
