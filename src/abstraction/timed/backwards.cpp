// One run on a pta: well-formedness, and then the system of an engine, with numbers or with variables.
#include <map>

#include "abstraction/digital_fit.h"
#include "abstraction/engines.h"
#include "abstraction/finite/digital.h"
#include "abstraction/run.h"
#include "abstraction/timed/extrapolation.h"
#include "abstraction/timed/polyhedral_numbers.h"
#include "abstraction/timed/start_classes.h"
#include "abstraction/timed/variable_search.h"
#include "abstraction/timed/well_formedness.h"
#include "abstraction/timed/zone_evaluator.h"
#include "abstraction/traps.h"

namespace parapet {
namespace timed {
namespace {

/// Digital clocks cannot count to infinity, and well-formedness is decided on zones anyway.
EngineKind engine_for(const AbstractionOptions& options) {
  const bool needs_zones = !options.infinite.empty() || options.product == AbstractionOptions::Product::WellFormedness;
  return needs_zones ? EngineKind::Backwards : options.engine;
}

Guide guide_for(const RunInput& input, EngineKind engine, const DeadlinePlan& plan) {
  if (input.polyhedra != nullptr) return {input.guide, *input.polyhedra};
  return Guide(input.guide, engine == EngineKind::Digital ? std::vector<Variable>() : symbolic_parameters(input, plan));
}

class TimedRun {
 public:
  explicit TimedRun(const RunInput& input)
      : input_(input),
        engine_(engine_for(input.options)),
        plan_(engine_ == EngineKind::Digital ? DeadlinePlan() : plan_deadline(input)),
        guide_(guide_for(input, engine_, plan_)),
        space_(input.automaton, guide_, input.options.infinite) {}

  Part run() {
    const Monitor& monitor = input_.monitor();
    if (engine_ == EngineKind::Digital) require_digital_fit(input_.automaton, monitor);
    Graph graph = build_graph(space_, input_.face, monitor);
    log("forward hulls", graph.places.size(), "location");
    if (input_.options.infinite.empty()) split_at_zeno_traps(graph, space_, input_.face);
    DecidedValuations decided(input_.polyhedra != nullptr ? space_.origin() : Zone());
    if (input_.options.infinite.empty() && input_.polyhedra != nullptr) {
      decided = ill_formed_valuations(graph, space_, monitor);
      const IntegerSet ill_formed = starting_in(decided.zones(), valuations_, space_, {}, monitor);
      log("well-formedness", graph.moves.size(), "move");
      if (ill_formed.contains(input_.guide)) return {{}, {ill_formed}, Fault{}};  // The caller finds out why.
      valuations_ = valuations_.without(ill_formed, monitor);
    } else if (input_.options.infinite.empty()) {
      const std::optional<Finding> finding = find_defect(graph, space_, monitor);
      log("well-formedness", graph.moves.size(), "move");
      if (finding) return {{}, {settled()}, make_fault(*finding, input_.automaton, input_.guide, input_.face)};
    }
    if (input_.options.product == AbstractionOptions::Product::WellFormedness) return {{}, {settled()}, WellFormed{}};

    if (input_.options.on_bounds) input_.options.on_bounds({0, 1});

    std::vector<WeightId> weights;
    for (const Move& move : graph.moves) {
      for (const Outcome& outcome : move.outcomes) weights.push_back(outcome.weight);
    }
    const bool has_numbers = wants_numbers(input_, weights, std::identity());
    if (has_numbers && !guide_.is_symbolic() && !plan_.latest) {
      Numbers numbers = numbers_by(timed_engines(std::move(graph), space_, input_.face, engine_, monitor), input_);
      return {{}, {settled()}, std::move(numbers)};
    }
    if (engine_ == EngineKind::Digital) return with_digital_clocks(graph);
    const Query& query = input_.automaton.problem().query;
    if (query.extremum == Extremum::Min && space_.deadline() == nullptr) split_at_traps(graph, input_.face);
    const Strictness strictness = query.deadline_strictness;
    Objective objective =
        make_objective(std::move(graph), space_,
                       plan_.latest ? Bound{raw_bound(*plan_.latest, strictness)} : deadline_bound(space_), monitor);
    // Where the timer starts late, no node settles all deadlines.
    if (!plan_.latest) objective.decided = std::move(decided);
    if (!has_numbers) return with_variables(objective);
    if (input_.extrapolation) return clear_of_threshold(objective, valuations_, space_, plan_, input_);
    if (input_.polyhedra != nullptr) return numbers_on_polyhedra(objective, valuations_, space_, plan_, input_);
    return with_numbers(std::move(objective));
  }

 private:
  /// The valuations for which all that has been computed holds.
  IntegerSet settled() const { return valuations_.where(guide_.assumptions()); }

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
    for (const Arithmetic& arithmetic : arithmetics_for(input_.options.accuracy, evaluator)) {
      const auto lower = search_starts(evaluator, arithmetic, Side::Lower);
      const auto upper = lower && arithmetic.floats ? search_starts(evaluator, arithmetic, Side::Upper) : lower;
      if (!upper) continue;
      Part part{.settled = settled(), .effort = node_count_};
      Numbers numbers;
      const auto classes = [&](const IntegerSet& valuations, const std::vector<StartValue>& starts) {
        return class_by_value(valuations, starts, space_, plan_, input_.monitor());
      };
      for (const auto& [low, wide_class] : classes(part.settled, *lower)) {
        for (auto& [high, set] : arithmetic.floats ? classes(wide_class, *upper) : ValueClasses{{low, wide_class}}) {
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

  std::optional<std::vector<StartValue>> search_starts(ZoneEvaluator& evaluator, const Arithmetic& arithmetic,
                                                       Side side) {
    const std::unique_ptr<ZoneComputation> search = evaluator.begin_search(arithmetic, side, {}, input_.monitor());
    while (search->advance(input_.monitor(), kEndlessTicks) != Computation::Step::Ended) {
    }
    node_count_ = search->node_count();
    return search->start_values();
  }

  Part with_variables(const Objective& objective) {
    VariableSystem system = search_variables(objective, input_.face, input_.monitor());
    log("backwards system with variables", system.node_count, "node");

    std::vector<StartCondition> conditions;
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
    for (StartClass& found : class_by_start(valuations, conditions, space_, input_.monitor())) {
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
    Pmdp pmdp = system.builder.build(roots);
    parapet::split_at_traps(pmdp, input_.face);
    Part part = part_of_system(input_, std::move(classes), {std::move(pmdp), objective.complemented});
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
  IntegerSet valuations_ = input_.valuations;  ///< Less those that are known to be ill-formed.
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
