#include "abstraction/strategy.h"

#include <map>

#include "abstraction/finite/untimed.h"
#include "abstraction/rewards/instants.h"
#include "abstraction/timed/rules.h"
#include "arith/decimal.h"
#include "pmdp/solve.h"
#include "support/text.h"

namespace parapet {
namespace {

using finite::StateGraph;
using finite::StateIndex;

/// An optimal scheduler of a finite system.
struct SolvedGraph {
  StateGraph graph;
  std::vector<std::uint32_t> choices;  ///< By state, as are the others. It is kNoChoice where every choice is as good.
  std::vector<RuleValue> values;
  std::vector<std::int64_t> steps;  ///< Those taken so far. Empty unless a deadline counts them.
  std::vector<std::string> clocks;  ///< Their values in words. Empty in a model without clocks.
};

StateGraph untimed_graph(Automaton& automaton, Face& face, const Monitor& monitor) {
  auto explored = finite::explore_untimed(automaton, face, monitor);
  ensure(std::holds_alternative<StateGraph>(explored), "a strategy is asked for at a well-formed valuation");
  return std::move(std::get<StateGraph>(explored));
}

SolvedGraph solved_for_probability(Automaton& automaton, Face& face, const Monitor& monitor) {
  SolvedGraph solved;
  solved.graph = unrolled(untimed_graph(automaton, face, monitor), monitor, &solved.steps);
  const finite::Translation translation = translate(solved.graph, automaton.problem(), face, monitor);
  const Optimal optimal = solve(translation.pmdp, {}, monitor);
  for (StateIndex state = 0; state < solved.graph.states.size(); ++state) {
    const StateId id = translation.state_ids[state];
    const std::uint32_t best = optimal.policy[index(id)];
    const std::uint32_t in_refuge = translation.refuge.empty() ? kNoChoice : translation.refuge[state];
    solved.choices.push_back(
        best == kNoChoice ? in_refuge : solved.graph.first_choice(state) + best - translation.pmdp.first_choice(id));
    const Rational& value = optimal.values[index(id)];
    solved.values.emplace_back(translation.complemented ? 1 - value : value);
  }
  return solved;
}

SolvedGraph solved_for_reward(Automaton& automaton, const IntegerPoint& integers, Face& face, const Monitor& monitor) {
  SolvedGraph solved;
  rewards::PricedGraph priced;
  if (automaton.problem().program.type == ModelType::Pta) {
    Guide guide(integers);
    timed::ClockSpace space(automaton, guide);
    priced = rewards::explore_instants(timed::build_graph(space, face, monitor), space, monitor, &solved.clocks);
  } else {
    priced.graph = untimed_graph(automaton, face, monitor);
  }
  priced.guide = integers;
  const rewards::ExpectedRewards expected = expected_rewards(priced, automaton, face, monitor);
  solved.graph = std::move(priced.graph);
  solved.values.resize(solved.graph.states.size());
  solved.choices.resize(solved.graph.states.size(), kNoChoice);
  if (expected.finite_starts == 0 && expected.system.complemented) return solved;
  const Optimal optimal = solve(expected.system.pmdp, {}, monitor);
  solved.choices = optimal_choices(solved.graph, expected, optimal.policy);
  for (StateIndex state = 0; state < solved.values.size(); ++state) {
    const std::optional<StateId>& id = expected.state_ids[state];
    if (id) solved.values[state] = expected.system.value_of(optimal.values[index(*id)]);
  }
  return solved;
}

/// Makes a rule of each state in which the scheduler enters a location, and merges those that act alike.
class GraphRules {
 public:
  GraphRules(const SolvedGraph& solved, const Problem& problem, const IntegerPoint& integers, const Face& face)
      : solved_(solved),
        graph_(solved.graph),
        unit_(rewards::duration_of(1, problem, integers)),
        weights_(face),
        is_reached_(graph_.states.size()) {}

  std::vector<Rule> find(const Monitor& monitor) {
    std::vector<std::vector<Entry>> by_location;
    std::map<LocationId, std::size_t> positions;
    reach(0);
    for (std::size_t next = 0; next < reached_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
      const StateIndex state = reached_[next];
      if (solved_.choices[state] == kNoChoice) continue;
      const auto [position, is_new] = positions.try_emplace(graph_.states[state].location, by_location.size());
      if (is_new) by_location.emplace_back();
      by_location[position->second].push_back({state, rule_of(state, monitor)});
    }
    std::vector<Rule> rules;
    for (std::vector<Entry>& entries : by_location) {
      for (Rule& rule : solved_.steps.empty() ? merged_by_clocks(entries, monitor) : merged_by_steps(entries)) {
        rules.push_back(std::move(rule));
      }
    }
    return rules;
  }

 private:
  struct Entry {
    StateIndex state;
    Rule rule;
  };

  void reach(StateIndex state) {
    if (!is_reached_[state]) reached_.push_back(state);
    is_reached_[state] = true;
  }

  /// The waits from one instant to the next are summed up, until a command is taken.
  Rule rule_of(StateIndex entered, const Monitor& monitor) {
    monitor.check();
    Rule rule{graph_.states[entered].location};
    StateIndex state = entered;
    std::int64_t delay = 0;
    for (std::size_t waits = 0; solved_.choices[state] != kNoChoice; ++waits) {
      monitor.check();
      const std::uint32_t choice = solved_.choices[state];
      if (graph_.choices[choice].edge != StateGraph::kDelay) {
        rule.edge = graph_.choices[choice].edge;
        for (const StateGraph::Step& step : graph_.steps_of(choice)) {
          rule.branches.emplace_back(weights_(step.weight), graph_.states[step.target].location);
          reach(step.target);
        }
        break;
      }
      const StateIndex later = graph_.steps_of(choice).front().target;
      if (later == state || waits > graph_.states.size()) return {.location = rule.location, .wait = "wait for ever"};
      delay += graph_.choices[choice].delay;
      state = later;
    }
    if (state == entered) return rule;
    const std::string& clocks = solved_.clocks[state];
    if (!clocks.empty() && clocks != solved_.clocks[entered]) {
      rule.wait = "wait until " + clocks;
    } else {
      rule.wait = delay == 0 ? "wait a moment" : "wait " + as_written(delay * unit_);
    }
    return rule;
  }

  /// Counts of steps that the scheduler does not reach may fall under any rule.
  std::vector<Rule> merged_by_steps(std::vector<Entry>& entries) const {
    std::ranges::sort(entries, {}, [&](const Entry& entry) { return solved_.steps[entry.state]; });
    std::vector<Rule> rules;
    std::int64_t first = 0;
    for (const auto& [state, rule] : entries) {
      const std::int64_t last = solved_.steps[state];
      if (rules.empty() || !rules.back().acts_like(rule)) {
        rules.push_back(rule);
        first = last;
      }
      rules.back().condition = "after " + (first == last ? "" : std::to_string(first) + " to ") + counted(last, "step");
      rules.back().add_value(solved_.values[state]);
    }
    if (rules.size() == 1) rules.front().condition.clear();
    return rules;
  }

  /// The rule for the most clock values comes last, and so needs no condition.
  std::vector<Rule> merged_by_clocks(const std::vector<Entry>& entries, const Monitor& monitor) const {
    std::vector<std::pair<Rule, std::vector<std::string>>> groups;
    std::map<std::pair<std::string, std::optional<std::size_t>>, std::size_t> positions;
    for (const auto& [state, rule] : entries) {
      monitor.check();
      const auto [position, is_new] = positions.try_emplace({rule.wait, rule.edge}, groups.size());
      if (is_new) groups.push_back({rule, {}});
      auto& [merged, instants] = groups[position->second];
      merged.add_value(solved_.values[state]);
      if (!solved_.clocks.empty())
        instants.push_back(solved_.clocks[state].empty() ? "later times" : solved_.clocks[state]);
    }
    std::ranges::stable_sort(groups, {}, [](const auto& group) { return group.second.size(); });
    std::vector<Rule> rules;
    for (auto& [rule, instants] : groups) {
      if (rules.size() + 1 < groups.size()) rule.condition = "at " + joined(instants, " or at ");
      rules.push_back(std::move(rule));
    }
    return rules;
  }

  const SolvedGraph& solved_;
  const StateGraph& graph_;
  Rational unit_;
  PointWeights weights_;
  std::vector<bool> is_reached_;
  std::vector<StateIndex> reached_;
};

}  // namespace

Strategy optimal_strategy(Automaton& automaton, const IntegerPoint& integers, const Point& reals,
                          const Monitor& monitor) {
  const Problem& problem = automaton.problem();
  if (problem.is_filtered() || problem.query.branches_are_choices) {
    throw InputError("a strategy is not supported for a filter, several initial states, or A and E over every run",
                     problem.property.span);
  }
  Face face(only_point(reals), automaton, {make_solver(Backend::Z3), monitor});
  const bool is_reward = problem.query.expectation.has_value();
  if (!is_reward && problem.program.type == ModelType::Pta)
    return timed::optimal_rules(automaton, integers, face, monitor);
  const SolvedGraph solved = is_reward ? solved_for_reward(automaton, integers, face, monitor)
                                       : solved_for_probability(automaton, face, monitor);
  Strategy strategy{is_reward ? "expected reward" : "probability", solved.values.front()};
  strategy.rules = GraphRules(solved, problem, integers, face).find(monitor);
  if (!solved.clocks.empty()) {
    strategy.remarks.emplace_back(
        "Clocks that no longer matter are left out. Where it acts just before or after an instant, the closer the "
        "better.");
  }
  return strategy;
}

}  // namespace parapet
