#include "abstraction/engines.h"

#include <bit>

#include "abstraction/digital_fit.h"
#include "abstraction/finite/digital.h"
#include "abstraction/finite/graph_evaluator.h"
#include "abstraction/timed/zone_evaluator.h"
#include "support/portfolio.h"

namespace parapet {
namespace {

/// Reading so many moves is about one step of a preparation.
constexpr std::size_t kMovesOfAStep = 500;

std::shared_ptr<Preparation> digital_clocks(const std::shared_ptr<const timed::Graph>& graph, timed::ClockSpace& space,
                                            const Face& face) {
  std::shared_ptr<finite::DigitalExploration> exploration;
  return std::make_shared<Preparation>(
      [=, &space, &face](std::size_t step, const Monitor& monitor) mutable -> Preparation::Status {
        if (step <= graph->moves.size() / kMovesOfAStep) return Preparation::Unfinished{};
        if (!exploration) {
          std::vector<LocationId> locations;
          for (const timed::Place& place : graph->places) locations.push_back(place.location);
          if (survey_constraints(space.automaton(), locations).objection()) return Preparation::Unfit{};
          exploration = std::make_shared<finite::DigitalExploration>(*graph, space, monitor);
        }
        if (!exploration->explore(Preparation::kTicksOfAStep / exploration->ticks_of_state() + 1)) {
          return Preparation::Unfinished{exploration->ticks_ahead()};
        }
        monitor.log("digital clocks: " + counted(exploration->result().states.size(), "state"));
        return finite::make_evaluator(exploration->result(), space.automaton().problem(), face, monitor);
      });
}

/// It is built in one piece, so each attempt gets twice the work of the last.
std::shared_ptr<Preparation> zones_without_deadline(timed::ClockSpace& space, Face& face) {
  return std::make_shared<Preparation>([&](std::size_t step, const Monitor& monitor) {
    Preparation::Status status;
    if (!std::has_single_bit(step)) return status;
    attempt(monitor.slice(step * Preparation::kTicksOfAStep / 2), [&](const Monitor& slice) {
      timed::Objective objective = make_objective(build_graph(space, face, slice), space, std::nullopt, slice);
      status = std::make_shared<timed::ZoneEvaluator>(std::move(objective), face, timed::Keep::Origin);
    });
    monitor.check();
    return status;
  });
}

}  // namespace

std::vector<EngineEntry> timed_engines(timed::Graph graph, timed::ClockSpace& space, Face& face, EngineKind engine,
                                       const Monitor& monitor) {
  using Role = EngineEntry::Role;
  if (engine == EngineKind::Digital) {
    require_digital_fit(space.automaton(), monitor);
    return {{"digital clocks", Role::Preferred,
             digital_clocks(std::make_shared<const timed::Graph>(std::move(graph)), space, face)}};
  }
  const auto zones = std::make_shared<timed::ZoneEvaluator>(
      make_objective_from_origin(std::move(graph), space, monitor), face, timed::Keep::Origin);
  std::vector<EngineEntry> engines{{"zones", Role::Preferred, std::make_shared<Preparation>(zones)}};
  if (engine == EngineKind::Auto) {
    engines.push_back(
        {"digital clocks", Role::Alternative, digital_clocks({zones, &zones->objective().graph}, space, face)});
  }
  if (zones->objective().goes_by_time) {
    const Role role = space.automaton().problem().query.complemented ? Role::LowerBound : Role::UpperBound;
    engines.push_back({"zones, with the value for no deadline", role, zones_without_deadline(space, face)});
  }
  return engines;
}

std::vector<EngineEntry> untimed_engines(const finite::StateGraph& graph, const Problem& problem, const Face& face,
                                         const Monitor& monitor) {
  return {{"the state graph", EngineEntry::Role::Preferred,
           std::make_shared<Preparation>(finite::make_evaluator(graph, problem, face, monitor))}};
}

}  // namespace parapet
