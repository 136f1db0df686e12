// One run on a pta: well-formedness, and then the system of an engine, with numbers or with variables.
#include <map>
#include <ranges>

#include "abstraction/digital_fit.h"
#include "abstraction/entrants.h"
#include "abstraction/finite/digital.h"
#include "abstraction/run.h"
#include "abstraction/timed/start_classes.h"
#include "abstraction/timed/variable_search.h"
#include "abstraction/timed/well_formedness.h"
#include "abstraction/timed/zone_evaluator.h"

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

/// Digital clocks cannot count to infinity, and well-formedness is decided on zones anyway.
EngineKind engine_for(const AbstractionOptions& options) {
  const bool needs_zones = !options.infinite.empty() || options.product == AbstractionOptions::Product::WellFormedness;
  return needs_zones ? EngineKind::Backwards : options.engine;
}

/// The plan for a run that is to answer several deadlines at once.
DeadlinePlan plan_for(const RunInput& input, EngineKind engine) {
  DeadlinePlan plan = plan_deadline(input.automaton, input.valuations, input.options.infinite);
  const auto varies = [&](Variable i) { return input.valuations.range(i).lower != input.valuations.range(i).upper; };
  if (engine == EngineKind::Digital || std::ranges::none_of(plan.absorbed, varies)) return {};
  return plan;
}

/// Valuations, by the value that they have.
using ValueClasses = std::map<Rational, IntegerSet>;

class TimedRun {
 public:
  explicit TimedRun(const RunInput& input)
      : input_(input),
        engine_(engine_for(input.options)),
        plan_(plan_for(input, engine_)),
        guide_(input.guide,
               engine_ == EngineKind::Digital ? std::vector<Variable>() : symbolic_parameters(input, plan_)),
        space_(input.automaton, guide_, input.options.infinite) {}

  Part run() {
    const Monitor& monitor = input_.monitor();
    if (engine_ == EngineKind::Digital) require_digital_fit(input_.automaton, monitor);
    Graph graph = build_graph(space_, input_.face, monitor);
    log("forward hulls", graph.places.size(), "location");
    if (input_.options.infinite.empty()) {
      const std::optional<Finding> finding = find_defect(graph, space_, monitor);
      log("well-formedness", graph.moves.size(), "move");
      if (finding) return {{}, {settled()}, make_fault(*finding, input_.automaton, input_.guide, input_.face)};
    }
    if (input_.options.product == AbstractionOptions::Product::WellFormedness) return {{}, {settled()}, WellFormed{}};

    if (input_.options.on_bounds) input_.options.on_bounds({0, 1});

    const bool has_numbers =
        wants_numbers(input_, graph.moves | std::views::transform(&Move::outcomes) | std::views::join);
    if (has_numbers && !guide_.is_symbolic() && !plan_.latest) {
      Numbers numbers = numbers_by(timed_entrants(std::move(graph), space_, input_.face, engine_, monitor), input_);
      return {{}, {settled()}, std::move(numbers)};
    }
    if (engine_ == EngineKind::Digital) return with_digital_clocks(graph);
    const Strictness strictness = input_.automaton.problem().query.deadline_strictness;
    Objective objective =
        make_objective(std::move(graph), space_,
                       plan_.latest ? Bound{raw_bound(*plan_.latest, strictness)} : deadline_bound(space_), monitor);
    return has_numbers ? with_numbers(std::move(objective)) : with_variables(objective);
  }

 private:
  /// The valuations for which all that has been computed holds.
  IntegerSet settled() const { return input_.valuations.where(guide_.assumptions()); }

  void log(const char* stage, std::size_t count, const char* unit) {
    log_stage(input_.monitor(), std::exchange(watch_, {}), stage + (": " + counted(count, unit)));
  }

  Part with_digital_clocks(const Graph& graph) {
    constexpr std::size_t kStatesBetweenChecks = 256;
    finite::DigitalExploration exploration(graph, space_, input_.monitor());
    while (!exploration.explore(kStatesBetweenChecks)) {
      input_.monitor().spend(kStatesBetweenChecks * exploration.ticks_of_state());
    }
    log("digital clocks", exploration.result().states.size(), "state");
    return part_of_graph(input_, settled(), exploration.result());
  }

  /// Classes of clock valuations, in the first arithmetic that is accurate enough for all of them.
  Part with_numbers(Objective objective) {
    ZoneEvaluator evaluator(std::move(objective), input_.face, Keep::StartPlace);
    const auto probability = [&](const Rational& value) { return evaluator.is_complemented() ? 1 - value : value; };
    for (const Rung& rung : ladder_for(input_.options.accuracy, evaluator)) {
      const auto lower = search_starts(evaluator, rung, Side::Lower);
      const auto upper = lower && rung.floats ? search_starts(evaluator, rung, Side::Upper) : lower;
      if (!upper) continue;
      Part part{.settled = settled(), .effort = node_count_};
      Numbers numbers;
      for (const auto& [low, wide_class] : class_by_value(part.settled, *lower)) {
        for (auto& [high, set] : rung.floats ? class_by_value(wide_class, *upper) : ValueClasses{{low, wide_class}}) {
          const auto [least, greatest] = std::minmax<Rational>({probability(low), probability(high)});
          numbers.push_back({least, greatest});
          part.classes.push_back(std::move(set));
        }
      }
      if (!std::ranges::all_of(numbers, [&](auto& bounds) { return input_.options.accuracy.is_met_by(bounds); }))
        continue;
      if (evaluator.is_complemented()) {
        std::ranges::reverse(numbers);
        std::ranges::reverse(part.classes);
      }
      part.content = std::move(numbers);
      return part;
    }
    broken_invariant("fractions meet every accuracy");
  }

  std::optional<std::vector<StartValue>> search_starts(ZoneEvaluator& evaluator, const Rung& rung, Side side) {
    const std::unique_ptr<ZoneComputation> search = evaluator.begin_search(rung, side, {}, input_.monitor());
    while (search->advance(input_.monitor(), kEndlessTicks) != Computation::Step::Ended) {
    }
    node_count_ = search->node_count();
    return search->start_values();
  }

  ValueClasses class_by_value(const IntegerSet& valuations, const std::vector<StartValue>& starts) {
    std::vector<std::vector<HalfSpace>> conditions;
    std::vector<const Rational*> values;
    for (const StartValue& start : starts) {
      if (auto condition = start_condition(start.zone, space_, plan_)) {
        conditions.push_back(std::move(*condition));
        values.push_back(&start.value);
      }
    }
    ValueClasses classes;
    for (StartClass& found : class_by_start(valuations, conditions, Wanted::First, input_.monitor())) {
      const auto [entry, added] =
          classes.try_emplace(found.holding.empty() ? 0 : *values[found.holding.front()], found.valuations);
      if (!added) entry->second = entry->second | found.valuations;
    }
    return classes;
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
  EngineKind engine_;
  DeadlinePlan plan_;
  Guide guide_;
  ClockSpace space_;
  std::size_t node_count_ = 0;
};

}  // namespace
}  // namespace timed

Part run_timed(const RunInput& input) { return timed::TimedRun(input).run(); }

}  // namespace parapet
