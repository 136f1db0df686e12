#include "abstraction/rewards/run.h"

#include <set>

#include "abstraction/digital_fit.h"
#include "abstraction/filter.h"
#include "abstraction/finite/digital.h"
#include "abstraction/monotonicity.h"
#include "abstraction/rewards/instants.h"
#include "abstraction/timed/divergence.h"
#include "abstraction/timed/well_formedness.h"
#include "abstraction/traps.h"
#include "pmdp/reduce.h"

namespace parapet::rewards {
namespace {

/// The clock parameters that have several values, as far as a guide has room for them.
std::vector<Variable> varying_parameters(const RunInput& input) {
  std::vector<Variable> varying;
  for (Variable i = 0; i < input.guide.size() && varying.size() < kMostSymbolic; ++i) {
    const IntegerRange range = input.valuations.range(i);
    if (!range.lower || range.lower != range.upper) varying.push_back(i);
  }
  return varying;
}

/// The graph's places, each with a hazard if its rate is negative or undefined.
timed::Graph graph_with_rates(timed::ClockSpace& space, Face& face, const Monitor& monitor) {
  timed::Graph graph = timed::build_graph(space, face, monitor);
  timed::split_at_zeno_traps(graph, space, face);
  for (timed::PlaceIndex at = 0; at < graph.places.size(); ++at) {
    const timed::Place& place = graph.places[at];
    if (place.running.empty() || face.is_valid(space.automaton().rate(place.location).validity)) continue;
    for (const Zone& zone : place.running) graph.hazards.push_back({{Defect::Kind::BadRate, place.location}, at, zone});
  }
  return graph;
}

PricedGraph digital_graph(const timed::Graph& graph, timed::ClockSpace& space, const Monitor& monitor) {
  require_digital_fit(space.automaton(), monitor);
  finite::DigitalExploration exploration(graph, space, monitor);
  while (!exploration.explore(1)) monitor.spend(exploration.ticks_of_state());
  return {exploration.result(), exploration.unit()};
}

/// Whether a real clock parameter or their denominator is held at its value, and so is missing from the payments.
bool holds_a_real(const Problem& problem, const std::vector<Variable>& symbolic) {
  for (Variable i = 0; i < problem.integers.size(); ++i) {
    const bool is_real = problem.integers[i].type == Type::Real || i == problem.denominator;
    if (is_real && !std::ranges::binary_search(symbolic, i)) return true;
  }
  return false;
}

/// Puts in the guide's value for each clock parameter in the payments that is not to stay, and cuts `valuations` to it.
/// Real ones share their denominator, so all of them stay or none.
void fix_clock_parameters(const RunInput& input, const PricedGraph& priced, IntegerSet& valuations, System& system) {
  const Problem& problem = input.automaton.problem();
  const bool may_stay = input.options.linear_payments && !holds_a_real(problem, priced.symbolic);
  if (priced.slopes.empty() && !holds_a_real(problem, priced.symbolic)) return;
  const std::size_t first = problem.reals.size();
  system.pmdp = make_contracting(system.pmdp, input.monitor());
  std::set<Variable> read;
  for (const RationalFunction& function : system.pmdp.functions()) {
    for (const Variable variable : function.variables()) {
      if (variable >= first) read.insert(variable - first);
    }
  }
  if (problem.denominator) {
    if (may_stay) return;
    valuations = valuations & same_values_as(problem, input.guide);
  } else {
    std::erase_if(read, [&](Variable i) { return may_stay && valuations.range(i).lower != valuations.range(i).upper; });
    for (const Variable i : read) valuations = valuations.slice(i, input.guide[i]);
  }
  system.pmdp = substituted(system.pmdp, [&](RationalFunction function) {
    for (const Variable i : read) function = function.substitute(first + i, input.guide[i]).value();
    return function;
  });
}

}  // namespace

Part run_priced(const RunInput& input) {
  const Monitor& monitor = input.monitor();
  const Stopwatch watch;
  const bool wants_value = input.options.product != AbstractionOptions::Product::WellFormedness;
  const bool is_digital = wants_value && input.options.engine == EngineKind::Digital;
  const std::vector<Variable> symbolic = is_digital ? std::vector<Variable>() : varying_parameters(input);
  Guide guide(input.guide, symbolic);
  timed::ClockSpace space(input.automaton, guide);
  const auto settled = [&] { return input.valuations.where(guide.assumptions()); };
  const timed::Graph graph = graph_with_rates(space, input.face, monitor);
  if (const std::optional<Finding> finding = timed::find_defect(graph, space, monitor)) {
    return {{}, {settled()}, make_fault(*finding, input.automaton, input.guide, input.face)};
  }
  if (!wants_value) return {{}, {settled()}, WellFormed{}};
  PricedGraph priced = is_digital ? digital_graph(graph, space, monitor) : explore_instants(graph, space, monitor);
  log_stage(monitor, watch,
            (is_digital ? "digital clocks: " : "instants: ") + counted(priced.graph.states.size(), "state"));
  priced.symbolic = symbolic;
  priced.guide = input.guide;
  return part_of_priced_graph(input, settled(), priced);
}

Part part_of_priced_graph(const RunInput& input, IntegerSet valuations, const PricedGraph& priced) {
  split_at_traps(priced.graph, input.automaton.problem(), input.face);
  ExpectedRewards rewards = expected_rewards(priced, input.automaton, input.face, input.monitor());
  fix_clock_parameters(input, priced, valuations, rewards.system);
  return part_of_starts(input, std::move(valuations), std::move(rewards.system),
                        priced.graph.start_count - rewards.finite_starts, rewards.finite_starts);
}

}  // namespace parapet::rewards
