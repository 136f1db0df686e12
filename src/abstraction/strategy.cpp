#include "abstraction/strategy.h"

#include "abstraction/finite/untimed.h"
#include "abstraction/rewards/run.h"
#include "abstraction/timed/rules.h"
#include "pmdp/solve.h"

namespace parapet {
namespace {

/// One line for each state that the optimal scheduler reaches, and in which its choice matters.
std::string untimed_rules(Automaton& automaton, Face& face, const Monitor& monitor) {
  using finite::StateGraph;
  auto explored = finite::explore_untimed(automaton, face, monitor);
  ensure(std::holds_alternative<StateGraph>(explored), "a strategy is asked for at a well-formed valuation");
  std::vector<std::int64_t> ticks;
  const StateGraph graph = unrolled(std::move(std::get<StateGraph>(explored)), monitor, &ticks);
  const finite::Translation translation = translate(graph, automaton.problem(), face, monitor);
  const Optimal optimal = solve(translation.pmdp, {}, monitor);
  const auto probability = [&](finite::StateIndex state) {
    const Rational& value = optimal.values[index(translation.state_ids[state])];
    return to_string(translation.complemented ? 1 - value : value);
  };

  std::string text = "An optimal scheduler. The probability is " + probability(0) +
                     ".\nIn a state that is not listed, every choice is as good.\n\n";
  std::vector<bool> seen(graph.states.size());
  std::vector<finite::StateIndex> reached{0};
  seen[0] = true;
  for (std::size_t next = 0; next < reached.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    monitor.check();
    const finite::StateIndex state = reached[next];
    const StateId id = translation.state_ids[state];
    std::uint32_t choice = translation.refuge.empty() ? kNoChoice : translation.refuge[state];
    if (optimal.policy[index(id)] != kNoChoice) {
      choice = graph.first_choice(state) + optimal.policy[index(id)] - translation.pmdp.first_choice(id);
    }
    if (choice == kNoChoice) continue;
    const LocationId location = graph.states[state].location;
    text += "in " + automaton.describe(location) +
            (ticks.empty() ? "" : " after " + std::to_string(ticks[state]) + " steps") + " (probability " +
            probability(state) + ")\n  " + describe_step(automaton, location, graph.choices[choice].edge) + "\n";
    for (const StateGraph::Step& step : graph.steps_of(choice)) {
      if (!seen[step.target]) reached.push_back(step.target);
      seen[step.target] = true;
    }
  }
  return text;
}

}  // namespace

std::string describe_strategy(Automata& automata, const IntegerPoint& integers, const Point& reals,
                              const Monitor& monitor) {
  const std::shared_ptr<Automaton> automaton = automata.at(integers);
  Face face(only_point(reals), *automaton, {make_solver(Backend::Z3), monitor});
  if (automata.problem().is_filtered() || automata.problem().query.branches_are_choices) {
    throw InputError("a strategy is not supported for a filter, several initial states, or A and E over every run",
                     automata.problem().property.span);
  }
  if (automata.problem().query.expectation) return rewards::describe_strategy(*automaton, integers, face, monitor);
  if (automata.problem().program.type != ModelType::Pta) return untimed_rules(*automaton, face, monitor);
  return timed::describe_rules(*automaton, integers, face, monitor);
}

}  // namespace parapet
