#include "abstraction/relaxed_box.h"

#include "abstraction/engines.h"

namespace parapet {

bool can_relax(const Task& task) {
  const std::vector<IntegerParameter>& parameters = task.automata.problem().integers;
  for (Variable i = 0; i < parameters.size(); ++i) {
    const auto [lower, upper] = task.valuations.range(i);
    const Effects& effects = parameters[i].effects;
    if (!upper || (lower != upper && (effects.query != Relaxing::Unused || effects.assigned))) return false;
  }
  return is_one_sided(task.options) && task.options.infinite.empty();
}

std::optional<Settled> bound_by_relaxing(const Task& task, const IntegerSet& valuations, Ticks share) {
  const Monitor& monitor = task.decider.monitor();
  const Query& query = task.automata.problem().query;
  const Side side = (query.extremum == Extremum::Max) != query.complemented ? Side::Upper : Side::Lower;
  Guide::Corners box;
  for (Variable i = 0; i < valuations.dimension(); ++i) {
    box.lower.push_back(*valuations.range(i).lower);
    box.upper.push_back(*valuations.range(i).upper);
  }
  try {
    const Decider decider = task.decider.under(monitor.slice(share).noting_to([](const std::string& /*note*/) {}));
    Automaton automaton(task.automata.with_symbolic_roundings(task.guide));
    Guide guide(std::move(box));
    timed::ClockSpace space(automaton, guide);
    Face face(task.reals, automaton, decider);
    const std::vector<EngineEntry> engines =
        timed_engines(build_graph(space, face, decider.monitor()), space, face, task.options.engine, decider.monitor());
    const auto bound = bound_by_engines(engines, {}, side, task.options.accuracy.threshold, decider.monitor());
    const Interval bounds = side == Side::Upper ? Interval{0, bound.value_or(1)} : Interval{bound.value_or(0), 1};
    if (task.options.accuracy.is_met_by(bounds)) {
      monitor.log("a box of clock valuations is clear of the threshold");
      return settled_by({{}, {valuations}, Numbers{bounds}}, {automaton, valuations, task.guide, face, task.options});
    }
  } catch (const Undecided&) {
    monitor.check();
  } catch (const InputError&) {
    // The relaxed automaton may reach locations that no valuation does, or have an invariant that is not convex.
  }
  return std::nullopt;
}

}  // namespace parapet
