// The backwards engine: well-formedness, and then the backwards system with numbers or with variables.
#include <map>

#include "abstraction/run.h"
#include "abstraction/timed/exact_search.h"
#include "abstraction/timed/start_classes.h"
#include "abstraction/timed/variable_search.h"
#include "abstraction/timed/well_formedness.h"

namespace parapet {
namespace timed {
namespace {

/// The clock parameters that have several values, and that the zones may depend on.
std::vector<Variable> symbolic_parameters(const RunInput& input, const DeadlinePlan& plan) {
  const auto among = [](const std::vector<Variable>& list, Variable i) {
    return std::find(list.begin(), list.end(), i) != list.end();
  };
  std::vector<Variable> symbolic;
  for (Variable i = 0; i < input.guide.size(); ++i) {
    const IntegerParameter& parameter = input.automaton.problem().integers[i];
    if (is_structural(parameter)) continue;
    if (among(plan.absorbed, i) || among(input.options.infinite, i)) continue;
    const IntegerRange range = input.valuations.range(i);
    if (!range.lower || range.lower != range.upper) symbolic.push_back(i);
  }
  return symbolic;
}

class BackwardsRun {
 public:
  explicit BackwardsRun(const RunInput& input)
      : input_(input),
        plan_(plan_deadline(input.automaton, input.valuations, input.options.infinite)),
        guide_(input.guide, symbolic_parameters(input, plan_)),
        space_(input.automaton, guide_, input.options.infinite) {}

  Part run() {
    const Monitor& monitor = input_.monitor();
    Graph graph = build_graph(space_, input_.face, monitor);
    log("forward hulls", graph.places.size(), "location");
    if (input_.options.infinite.empty()) {
      const std::optional<Finding> finding = find_defect(graph, space_, monitor);
      log("well-formedness", graph.moves.size(), "move");
      if (finding) return {{}, {settled()}, make_fault(*finding, input_.automaton, input_.guide, input_.face)};
    }
    if (input_.options.product == AbstractionOptions::Product::WellFormedness) return {{}, {settled()}, WellFormed{}};

    const Strictness strictness = input_.automaton.problem().query.deadline_strictness;
    const Objective objective =
        make_objective(std::move(graph), space_,
                       plan_.latest ? Bound{raw_bound(*plan_.latest, strictness)} : deadline_bound(space_), monitor);
    if (input_.options.product == AbstractionOptions::Product::Value) {
      if (auto domain = ExactDomain::of(objective.graph, input_.face)) return with_numbers(objective, *domain);
    }
    return with_variables(objective);
  }

 private:
  /// The valuations for which all that has been computed holds.
  IntegerSet settled() const { return input_.valuations.where(guide_.assumptions()); }

  void log(const char* stage, std::size_t count, const char* unit) {
    log_stage(input_.monitor(), std::exchange(watch_, {}), stage + (": " + counted(count, unit)));
  }

  Part with_numbers(const Objective& objective, ExactDomain& domain) {
    ExactSearch search(objective, domain, input_.monitor());
    run_to_end(search, domain, input_.monitor());
    log("backwards system with exact values", search.settled_count(), "node");

    std::vector<std::vector<HalfSpace>> conditions;
    std::vector<const Rational*> values;
    for (const ExactSearch::Ranked& start : search.frontier(kStartPlace)) {
      if (auto condition = start_condition(start.zone, space_, plan_)) {
        conditions.push_back(std::move(*condition));
        values.push_back(start.value.exact);
      }
    }
    const IntegerSet valuations = settled();
    std::map<Rational, IntegerSet> by_value;
    for (StartClass& found : class_by_start(valuations, conditions, Wanted::First, input_.monitor())) {
      const Rational value = found.holding.empty() ? 0 : *values[found.holding.front()];
      const auto [entry, added] = by_value.try_emplace(objective.complemented ? 1 - value : value, found.valuations);
      if (!added) entry->second = entry->second | found.valuations;
    }
    Part part{.content = Numbers{}, .settled = valuations, .effort = search.settled_count()};
    for (auto& [value, set] : by_value) {
      part.classes.push_back(std::move(set));
      std::get<Numbers>(part.content).push_back({value, value});
    }
    return part;
  }

  Part with_variables(const Objective& objective) {
    VariableSystem system = search_variables(objective, input_.face, input_.monitor());
    log("backwards system with variables", system.node_count, "node");

    std::vector<std::vector<HalfSpace>> conditions;
    std::vector<std::size_t> starts;
    for (std::size_t i = 0; i < system.starts.size(); ++i) {
      if (auto condition = start_condition(system.starts[i].zone, space_, plan_)) {
        conditions.push_back(std::move(*condition));
        starts.push_back(i);
      }
    }
    std::vector<IntegerSet> classes;
    std::vector<StateId> roots;
    std::map<std::vector<StateId>, std::size_t> class_of;
    const IntegerSet valuations = settled();
    for (StartClass& found : class_by_start(valuations, conditions, Wanted::All, input_.monitor())) {
      for (std::size_t& holding : found.holding) holding = starts[holding];
      const auto [entry, added] = class_of.try_emplace(best_states(system, found.holding), classes.size());
      if (!added) {
        classes[entry->second] = classes[entry->second] | found.valuations;
        continue;
      }
      // No one start node is best for all probabilities, so the root takes their maximum.
      classes.push_back(std::move(found.valuations));
      roots.push_back(system.builder.add_state());
      for (const StateId state : entry->first) system.builder.add_choice(roots.back(), std::array{Transition{state}});
    }
    Part part = part_of_system(input_, std::move(classes), {system.builder.build(roots), objective.complemented});
    part.settled = valuations;
    part.effort = system.node_count;
    return part;
  }

  static std::vector<StateId> best_states(const VariableSystem& system, const std::vector<std::size_t>& holding) {
    std::vector<std::size_t> best;
    for (const std::size_t start : holding) {
      const std::vector<bool>& outdone_by = system.starts[start].outdone_by;
      if (std::any_of(best.begin(), best.end(), [&](std::size_t other) { return outdone_by[other]; })) continue;
      std::erase_if(best, [&](std::size_t other) { return system.starts[other].outdone_by[start]; });
      best.push_back(start);
    }
    std::vector<StateId> states;
    states.reserve(best.size());
    for (const std::size_t start : best) states.push_back(system.starts[start].state);
    std::sort(states.begin(), states.end());
    return states;
  }

  const RunInput& input_;
  Stopwatch watch_;
  DeadlinePlan plan_;
  Guide guide_;
  ClockSpace space_;
};

}  // namespace
}  // namespace timed

Part run_backwards(const RunInput& input) { return timed::BackwardsRun(input).run(); }

}  // namespace parapet
