#include "abstraction/run.h"

#include <algorithm>

#include "abstraction/rewards/run.h"
#include "abstraction/traps.h"
#include "pmdp/lifted_rewards.h"
#include "pmdp/reduce.h"
#include "pmdp/solve.h"
#include "support/tuning.h"

namespace parapet {
namespace {

/// For a system whose weights are numbers.
Numbers numbers_of(const System& system, const Accuracy& accuracy, const Monitor& monitor) {
  const Pmdp& pmdp = system.pmdp;
  if (pmdp.measure() != Measure::Probability && !accuracy.is_exact() &&
      pmdp.transition_count() >= tuning::kTransitionsWorthFloats) {
    const RewardLifter lifter(pmdp);
    const std::optional<Rational> low = lifter.bound({}, Side::Lower, monitor);
    const std::optional<Rational> high = lifter.bound({}, Side::Upper, monitor);
    if (low && high) {
      const auto [lower, upper] = std::minmax({system.value_of(*low), system.value_of(*high)});
      if (accuracy.is_met_by({lower, upper})) return {{lower, upper}};
    }
  }
  Numbers numbers;
  for (const Rational& root : root_values(pmdp, {}, monitor))
    numbers.push_back({system.value_of(root), system.value_of(root)});
  return numbers;
}

Part run_engine(const RunInput& input) {
  if (input.automaton.bad_start()) {
    return {{}, {input.valuations}, make_fault({}, input.automaton, input.guide, input.face)};
  }
  if (input.automaton.problem().program.type != ModelType::Pta) {
    if (input.options.engine == EngineKind::Digital) throw InputError("digital clocks apply only to a pta");
    return run_untimed(input);
  }
  return input.automaton.problem().query.expectation ? rewards::run_priced(input) : run_timed(input);
}

}  // namespace

Settled settled_by(Part part, const RunInput& input) {
  // Where a branch vanishes, the fault may be out of reach.
  if (std::holds_alternative<Fault>(part.content)) input.face.make_generic();
  part.face = input.face.set();
  if (!input.automaton.bad_start()) part.threshold = input.automaton.threshold();
  if (part.classes.size() == 1) part.settled = part.classes.front();
  return {std::move(part), input.face.split_off()};
}

Settled run_on_dbms(const Task& task) {
  IntegerSet valuations = task.valuations;
  for (Variable i = 0; i < task.guide.size(); ++i) {
    if (task.automata.problem().integers[i].is_rounded) valuations = valuations.slice(i, task.guide[i]);
  }
  const std::shared_ptr<Automaton> automaton = task.automata.at(task.guide);
  Face face(task.reals, *automaton, task.decider, task.options.faces);
  const RunInput input{*automaton, valuations, task.guide, face, task.options};
  Settled settled = settled_by(run_engine(input), input);
  ensure(settled.part.settled.contains(task.guide), "a run settles its guide");
  return settled;
}

Numbers numbers_by(std::span<const EngineEntry> engines, const RunInput& input) {
  return {value_by_engines(engines, input.options.accuracy, input.options.on_bounds, input.monitor())};
}

Part part_of_graph(const RunInput& input, IntegerSet valuations, finite::StateGraph graph) {
  const Problem& problem = input.automaton.problem();
  graph = unrolled(std::move(graph), input.monitor());
  split_at_traps(graph, problem, input.face);
  finite::Translation translation = finite::translate(graph, problem, input.face, input.monitor());
  graph = {};
  return part_of_system(input, {std::move(valuations)}, {std::move(translation.pmdp), translation.complemented});
}

Pmdp on_face_of(const RunInput& input, Pmdp pmdp) {
  if (!may_be_thin(input.face.set(), input.monitor())) return pmdp;
  return on_face(pmdp, input.face.decider().find_point(input.face.generic()).value());
}

Part part_of_system(const RunInput& input, std::vector<IntegerSet> classes, System system) {
  const Monitor& monitor = input.monitor();
  const Stopwatch watch;
  system.pmdp = on_face_of(input, std::move(system.pmdp));
  const std::size_t states = system.pmdp.state_count();
  const std::vector<RationalFunction>& functions = system.pmdp.functions();
  Part part{.classes = std::move(classes)};
  if (input.options.product == AbstractionOptions::Product::Equations) {
    part.content = System{make_contracting(system.pmdp, monitor), system.complemented, system.whole, system.domain};
  } else if (std::any_of(functions.begin(), functions.end(), [](const auto& weight) { return !weight.constant(); })) {
    part.content = System{reduce(system.pmdp, monitor), system.complemented, system.whole, system.domain};
  } else {
    part.content = numbers_of(system, input.options.accuracy, monitor);
  }
  const System* reduced = std::get_if<System>(&part.content);
  const std::string fate = reduced != nullptr ? "reduced to " + std::to_string(reduced->pmdp.state_count()) : "solved";
  log_stage(monitor, watch, "pMDP: " + counted(states, "state") + ", " + fate);
  return part;
}

}  // namespace parapet
