#include "abstraction/rewards/expectation.h"

#include <map>

#include "model/real_clocks.h"
#include "pmdp/graph.h"
#include "pmdp/qualitative.h"
#include "pmdp/solve.h"

namespace parapet::rewards {
namespace {

using finite::StateGraph;
using finite::StateIndex;

/// The steps of a graph, backwards.
class Predecessors {
 public:
  explicit Predecessors(const StateGraph& graph) : owners_(graph.choices.size()) {
    std::vector<mdp::Lists::Entry> entries;
    entries.reserve(graph.steps.size());
    for (StateIndex state = 0; state < graph.states.size(); ++state) {
      for (std::uint32_t choice = graph.first_choice(state); choice < graph.states[state].end_choice; ++choice) {
        owners_[choice] = state;
        for (const StateGraph::Step& step : graph.steps_of(choice)) entries.emplace_back(step.target, choice);
      }
    }
    leading_to_ = mdp::Lists(graph.states.size(), entries);
  }

  StateIndex owner(std::uint32_t choice) const { return owners_[choice]; }
  std::span<const std::uint32_t> leading_to(StateIndex state) const { return leading_to_[state]; }

  /// Adds to `set` the states from which the `allowed` choices can lead into it. Each gets its first step in `choices`.
  void attract(std::vector<bool>& set, const std::vector<bool>& allowed, std::vector<std::uint32_t>& choices) const {
    std::vector<StateIndex> reached;
    for (StateIndex state = 0; state < set.size(); ++state) {
      if (set[state]) reached.push_back(state);
    }
    for (std::size_t next = 0; next < reached.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
      for (const std::uint32_t choice : leading_to_[reached[next]]) {
        if (!allowed[choice] || set[owners_[choice]]) continue;
        set[owners_[choice]] = true;
        choices[owners_[choice]] = choice;
        reached.push_back(owners_[choice]);
      }
    }
  }

 private:
  std::vector<StateIndex> owners_;
  mdp::Lists leading_to_;
};

/// The graph as a pMDP with the same choices, for its end components. State i has the id kFirstInner + i.
Pmdp skeleton_of(const StateGraph& graph) {
  PmdpBuilder builder;
  std::vector<Transition> transitions;
  for (StateIndex state = 0; state < graph.states.size(); ++state) {
    const StateId id = builder.add_state();
    for (std::uint32_t choice = graph.first_choice(state); choice < graph.states[state].end_choice; ++choice) {
      transitions.clear();
      for (const StateGraph::Step& step : graph.steps_of(choice))
        transitions.push_back({id_at<StateId>(mdp::kFirstInner + step.target)});
      builder.add_choice(id, transitions);
    }
  }
  return builder.build({StateId::Sink});
}

class RewardTranslation {
 public:
  RewardTranslation(const PricedGraph& priced, Automaton& automaton, Face& face, const Monitor& monitor)
      : priced_(priced),
        graph_(priced.graph),
        automaton_(automaton),
        face_(face),
        monitor_(monitor),
        predecessors_(graph_),
        skeleton_(skeleton_of(graph_)),
        is_total_(automaton.problem().query.expectation->kind == Expectation::Kind::Total),
        is_minimum_(finite::extremum_of(automaton.problem()) == Extremum::Max),
        allowed_(graph_.choices.size(), true),
        is_finite_(graph_.states.size()) {}

  ExpectedRewards run() {
    monitor_.spend(200 * graph_.steps.size());
    if (is_minimum_) {
      keep_sure_choices();
    } else {
      find_endless_gains();
    }
    split_at_infinite_states();
    build();
    return std::move(result_);
  }

 private:
  /// What the choice pays, or for a wait its rate.
  WeightId price(std::uint32_t choice) {
    const LocationId location = graph_.states[predecessors_.owner(choice)].location;
    const std::uint32_t edge = graph_.choices[choice].edge;
    if (edge != StateGraph::kDelay) return automaton_.reward(location, edge);
    const auto [entry, is_new] = rates_.try_emplace(location);
    if (is_new) entry->second = automaton_.rate(location).amount;
    return entry->second;
  }

  bool pays(std::uint32_t choice) {
    const bool is_instant = graph_.choices[choice].edge == StateGraph::kDelay && graph_.choices[choice].delay == 0;
    return !is_instant && !face_.vanishes(price(choice));
  }

  std::vector<bool> states_with(StateGraph::Status status) const {
    std::vector<bool> set(graph_.states.size());
    for (StateIndex state = 0; state < set.size(); ++state) set[state] = graph_.states[state].status == status;
    return set;
  }

  /// The maximum is infinite wherever a run can exit, or stay in an end component that pays. Unless all of the run
  /// counts, so it is in one that lets time pass, and misses the goal that way. The others are free.
  void find_endless_gains() {
    components_ = mdp::end_components(skeleton_, allowed_, monitor_);
    std::vector<bool> is_infinite = states_with(StateGraph::Status::Exit);
    result_.towards_infinity.assign(graph_.states.size(), kNoChoice);
    for (std::uint32_t choice = 0; choice < allowed_.size(); ++choice) {
      if (!components_.stays[choice] || !((!is_total_ && graph_.choices[choice].delay > 0) || pays(choice))) continue;
      is_infinite[predecessors_.owner(choice)] = true;
      result_.towards_infinity[predecessors_.owner(choice)] = choice;
    }
    predecessors_.attract(is_infinite, components_.stays, result_.towards_infinity);
    endless_ = is_infinite;
    predecessors_.attract(is_infinite, allowed_, result_.towards_infinity);
    is_finite_ = std::move(is_infinite);
    is_finite_.flip();
  }

  /// The end components of allowed choices that pay nothing. Only a reward on some cycle is asked whether it vanishes.
  void find_free_components() {
    std::vector<bool> is_free = mdp::end_components(skeleton_, allowed_, monitor_).stays;
    for (std::uint32_t choice = 0; choice < is_free.size(); ++choice)
      is_free[choice] = is_free[choice] && !pays(choice);
    components_ = mdp::end_components(skeleton_, is_free, monitor_);
  }

  /// The minimum is finite where some scheduler almost surely reaches the goal. For a total reward, each free end
  /// component is one.
  void keep_sure_choices() {
    std::vector<bool> goals = states_with(StateGraph::Status::Goal);
    if (is_total_) {
      find_free_components();
      for (std::uint32_t choice = 0; choice < allowed_.size(); ++choice) {
        if (components_.stays[choice]) goals[predecessors_.owner(choice)] = true;
      }
    }
    std::vector<std::uint32_t> unused(graph_.states.size());
    for (bool has_shrunk = true; has_shrunk;) {
      monitor_.spend(20 * graph_.steps.size());
      is_finite_ = goals;
      predecessors_.attract(is_finite_, allowed_, unused);
      has_shrunk = forbid_risks();
    }
    if (!is_total_) find_free_components();
  }

  /// Forbids each choice that may lead to a state that is not finite, or that has no allowed choice left.
  bool forbid_risks() {
    std::vector<std::uint32_t> left(graph_.states.size());
    for (std::uint32_t choice = 0; choice < allowed_.size(); ++choice)
      left[predecessors_.owner(choice)] += allowed_[choice] ? 1 : 0;
    std::vector<StateIndex> lost;
    for (StateIndex state = 0; state < is_finite_.size(); ++state) {
      if (!is_finite_[state]) lost.push_back(state);
    }
    bool has_forbidden = false;
    for (std::size_t next = 0; next < lost.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
      for (const std::uint32_t choice : predecessors_.leading_to(lost[next])) {
        if (!allowed_[choice]) continue;
        allowed_[choice] = false;
        has_forbidden = true;
        if (--left[predecessors_.owner(choice)] == 0) lost.push_back(predecessors_.owner(choice));
      }
    }
    return has_forbidden;
  }

  /// A value that is infinite for the risk of a branch may be finite where that branch vanishes. For a maximum, one way
  /// to infinity from the start is enough.
  void split_at_infinite_states() {
    if (!face_.has_vanishing_weights()) return;
    if (is_minimum_) {
      for (const auto& [target, weight] : graph_.steps) {
        if (!is_finite_[target]) face_.vanishes(weight);
      }
      return;
    }
    std::vector<bool> is_reached = endless_;
    std::vector<StateIndex> reached;
    if (!is_finite_[0] && !is_reached[0]) reached.push_back(0);
    while (!reached.empty()) {
      const std::uint32_t choice = result_.towards_infinity[reached.back()];
      reached.pop_back();
      for (const auto& [target, weight] : graph_.steps_of(choice)) {
        if (is_finite_[target]) continue;
        face_.vanishes(weight);
        if (!is_reached[target]) reached.push_back(target);
        is_reached[target] = true;
      }
    }
  }

  /// Of a wait, as in a Term.
  Polynomial units(std::uint32_t choice) const {
    const Problem& problem = automaton_.problem();
    Polynomial units = Rational(Integer(graph_.choices[choice].delay) * priced_.unit);
    if (const auto slope = priced_.slopes.find(choice); slope != priced_.slopes.end()) {
      for (std::size_t slot = 0; slot < priced_.symbolic.size(); ++slot) {
        const Variable parameter = priced_.symbolic[slot];
        units = units + Polynomial(slope->second[slot]) *
                            (Polynomial::variable(problem.reals.size() + parameter) - priced_.guide[parameter]);
      }
    }
    return units;
  }

  RationalFunction duration(std::uint32_t choice) const {
    const Problem& problem = automaton_.problem();
    if (!problem.denominator || !priced_.slopes.contains(choice))
      return units(choice) * duration_of(1, problem, priced_.guide);
    const Polynomial denominator = Polynomial::variable(problem.reals.size() + *problem.denominator);
    return RationalFunction(units(choice)) / (denominator * Rational(problem.time_scale));
  }

  /// Nothing if it is the zero function.
  std::optional<FunctionId> payment(std::uint32_t choice) {
    const bool waits = graph_.choices[choice].edge == StateGraph::kDelay;
    const auto slope = priced_.slopes.find(choice);
    const auto [entry, is_new] = payments_.try_emplace({price(choice), waits ? graph_.choices[choice].delay : -1,
                                                        slope == priced_.slopes.end() ? Slope{} : slope->second});
    if (is_new) {
      if (slope != priced_.slopes.end()) domain_.push_back(Formula::atom(units(choice) - 1, Relation::AtLeast));
      const RationalFunction amount = face_.weight(price(choice)) * (waits ? duration(choice) : 1);
      if (!amount.is_zero()) entry->second = builder_.add_function(is_minimum_ ? -amount : amount);
    }
    return entry->second;
  }

  FunctionId function_of(WeightId weight) {
    functions_.resize(std::max(functions_.size(), index(weight) + 1));
    if (!functions_[index(weight)]) functions_[index(weight)] = builder_.add_function(face_.weight(weight));
    return *functions_[index(weight)];
  }

  /// Each free end component becomes one state, with the choices that leave it.
  void build() {
    std::vector<mdp::Lists::Entry> entries;
    const auto leader = [&](StateIndex state) {
      return index(components_.leader[mdp::kFirstInner + state]) - mdp::kFirstInner;
    };
    std::vector<bool> may_stay(graph_.states.size());
    for (std::uint32_t choice = 0; choice < allowed_.size(); ++choice) {
      const std::size_t state = leader(predecessors_.owner(choice));
      may_stay[state] = may_stay[state] || (is_total_ && components_.stays[choice]);
      if (allowed_[choice] && !components_.stays[choice] && is_finite_[state]) entries.emplace_back(state, choice);
    }
    const mdp::Lists leaving(graph_.states.size(), entries);
    std::vector<std::optional<StateId>>& ids = result_.state_ids;
    ids.resize(graph_.states.size());
    for (StateIndex state = 0; state < ids.size(); ++state) {
      if (!is_finite_[state] || leader(state) != state) continue;
      const bool ends = graph_.states[state].status == StateGraph::Status::Goal || (may_stay[state] && is_minimum_);
      ensure(ends || may_stay[state] || !leaving[state].empty(), "a run of a well-formed model can go on");
      ids[state] = ends ? StateId::Sink : builder_.add_state();
    }
    for (StateIndex state = 0; state < ids.size(); ++state) ids[state] = ids[leader(state)];
    std::vector<Transition> transitions;
    for (StateIndex state = 0; state < ids.size(); ++state) {
      monitor_.check();
      for (const std::uint32_t choice :
           ids[state] == StateId::Sink ? std::span<const std::uint32_t>() : leaving[state]) {
        transitions.clear();
        for (const auto& [target, weight] : graph_.steps_of(choice))
          transitions.push_back({ids[target].value(), function_of(weight)});
        if (const std::optional<FunctionId> paid = payment(choice)) transitions.push_back({StateId::Goal, *paid});
        builder_.add_choice(*ids[state], transitions);
        result_.origins.push_back(choice);
      }
    }
    std::vector<StateId> roots;
    for (StateIndex start = 0; start < graph_.start_count; ++start) {
      if (ids[start]) roots.push_back(*ids[start]);
    }
    result_.finite_starts = roots.size();
    if (roots.empty()) roots.push_back(StateId::Sink);
    result_.system = {builder_.build(std::move(roots), is_minimum_ ? Measure::Cost : Measure::Gain), is_minimum_, 0,
                      Formula::all_of(domain_)};
    result_.is_internal = std::move(components_.stays);
  }

  const PricedGraph& priced_;
  const StateGraph& graph_;
  Automaton& automaton_;
  Face& face_;
  const Monitor& monitor_;
  Predecessors predecessors_;
  Pmdp skeleton_;
  bool is_total_;
  bool is_minimum_;
  std::vector<bool> allowed_;    ///< By choice.
  std::vector<bool> is_finite_;  ///< By state.
  std::vector<bool> endless_;    ///< For a maximum: the exits, and the end components that make it infinite.
  mdp::EndComponents components_;
  std::unordered_map<LocationId, WeightId> rates_;
  std::map<std::tuple<WeightId, std::int64_t, Slope>, std::optional<FunctionId>> payments_;
  std::vector<std::optional<FunctionId>> functions_;
  std::vector<Formula> domain_;
  PmdpBuilder builder_;
  ExpectedRewards result_;
};

}  // namespace

Rational duration_of(std::int64_t units, const Problem& problem, const IntegerPoint& integers) {
  return units * time_unit(problem, integers);
}

ExpectedRewards expected_rewards(const PricedGraph& priced, Automaton& automaton, Face& face, const Monitor& monitor) {
  return RewardTranslation(priced, automaton, face, monitor).run();
}

std::vector<std::uint32_t> optimal_choices(const StateGraph& graph, const ExpectedRewards& rewards,
                                           const std::vector<std::uint32_t>& policy) {
  const Predecessors predecessors(graph);
  std::vector<std::uint32_t> choices = rewards.towards_infinity;
  choices.resize(graph.states.size(), kNoChoice);
  std::vector<bool> has_choice(graph.states.size());
  for (const std::uint32_t choice : policy) {
    if (choice == kNoChoice) continue;
    choices[predecessors.owner(rewards.origins[choice])] = rewards.origins[choice];
    has_choice[predecessors.owner(rewards.origins[choice])] = true;
  }
  // The other states of a free end component head for the one that leaves it, or else just stay.
  predecessors.attract(has_choice, rewards.is_internal, choices);
  for (std::uint32_t choice = 0; choice < rewards.is_internal.size(); ++choice) {
    std::uint32_t& own = choices[predecessors.owner(choice)];
    if (own == kNoChoice && rewards.is_internal[choice]) own = choice;
  }
  return choices;
}

}  // namespace parapet::rewards
