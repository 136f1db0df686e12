#include "abstraction/run.h"

#include <algorithm>

#include "pmdp/reduce.h"
#include "pmdp/solve.h"

namespace parapet {

Part run_engine(const RunInput& input) {
  if (input.automaton.bad_start()) {
    return {{}, {input.valuations}, make_fault({}, input.automaton, input.guide, input.face)};
  }
  if (input.automaton.problem().program.type != ModelType::Pta) {
    if (input.options.engine == EngineKind::Digital) throw InputError("digital clocks apply only to a pta");
    return run_untimed(input);
  }
  return run_timed(input);
}

Numbers numbers_by(std::span<const Entrant> entrants, const RunInput& input) {
  return {race_for_value(entrants, input.options.accuracy, input.options.on_bounds, input.monitor())};
}

Part part_of_graph(const RunInput& input, IntegerSet valuations, finite::StateGraph graph) {
  finite::Translation translation = finite::translate(unrolled(std::move(graph), input.monitor()),
                                                      input.automaton.problem(), input.face, input.monitor());
  return part_of_system(input, {std::move(valuations)}, {std::move(translation.pmdp), translation.complemented});
}

Part part_of_system(const RunInput& input, std::vector<IntegerSet> classes, System system) {
  const Monitor& monitor = input.monitor();
  const Stopwatch watch;
  if (may_be_thin(input.face.set(), monitor)) {
    system.pmdp = on_face(system.pmdp, input.face.decider().find_point(input.face.set()).value());
  }
  const std::size_t states = system.pmdp.state_count();
  const std::vector<RationalFunction>& functions = system.pmdp.functions();
  Part part{.classes = std::move(classes)};
  if (input.options.product == AbstractionOptions::Product::Equations) {
    part.content = System{make_contracting(system.pmdp, monitor), system.complemented};
  } else if (std::any_of(functions.begin(), functions.end(), [](const auto& weight) { return !weight.constant(); })) {
    part.content = System{reduce(system.pmdp, monitor), system.complemented};
  } else {
    Numbers numbers;
    for (Rational& value : root_values(system.pmdp, {}, monitor)) {
      if (system.complemented) value = 1 - value;
      numbers.push_back({value, value});
    }
    part.content = std::move(numbers);
  }
  const System* reduced = std::get_if<System>(&part.content);
  const std::string fate = reduced != nullptr ? "reduced to " + std::to_string(reduced->pmdp.state_count()) : "solved";
  log_stage(monitor, watch, "pMDP: " + counted(states, "state") + ", " + fate);
  return part;
}

}  // namespace parapet
