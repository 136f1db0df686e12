#include "abstraction/timed/well_formedness.h"

#include "abstraction/timed/divergence.h"
#include "abstraction/timed/walk.h"

namespace parapet::timed {
namespace {

/// The states whose delay is bounded, and from which no delay enables a move or decides the query.
Federation timelocks(const Graph& graph, const Place& place) {
  if (place.running.empty() || (place.invariant->is_unbounded() && !place.overstays)) return {};
  Federation alive;
  if (place.invariant->is_unbounded()) add(alive, waiting_room(place));
  Federation ways_on = united(place.goal, place.exit);
  for (MoveIndex move = place.first_move; move < place.end_move; ++move) add(ways_on, graph.moves[move].guard);
  for (const Zone& zone : ways_on) alive = united(std::move(alive), time_predecessor(place, zone, {}));
  return covers(alive, place.hull) ? Federation{} : difference(place.running, alive);
}

Reachability paths_into(const std::vector<Hazard>& hazards, const Graph& graph) {
  Reachability search(graph, sets_of(graph, {&Place::goal, &Place::exit}));
  for (std::size_t i = 0; i < hazards.size(); ++i) search.add_target(hazards[i].place, hazards[i].zone, i);
  return search;
}

void add_hazards(std::vector<Hazard>& hazards, Defect::Kind kind, const Graph& graph, PlaceIndex at, Federation set) {
  for (Zone& zone : set) hazards.push_back({{kind, graph.places[at].location}, at, std::move(zone)});
}

/// Calls `trace(hazards, graph)` for each kind of hazard that shows inside the hulls, until it returns true.
template <class Trace>
void trace_hazards(const Graph& graph, const ClockSpace& space, const Monitor& monitor, Trace trace) {
  if (!graph.hazards.empty() && trace(graph.hazards, graph)) return;

  std::vector<Hazard> hazards;
  const bool tolerates_timelocks = space.automaton().problem().timelocks == Timelocks::DeadEnds;
  for (PlaceIndex at = 0; at < graph.places.size() && !tolerates_timelocks; ++at) {
    monitor.check();
    add_hazards(hazards, Defect::Kind::Timelock, graph, at, timelocks(graph, graph.places[at]));
  }
  if (!hazards.empty() && trace(hazards, graph)) return;
  if (space.automaton().problem().query.extremum == Extremum::Max || !may_be_stuck(graph)) return;

  hazards.clear();
  const Graph untimed = with_free_timer(graph, space.timer());
  std::vector<Federation> stuck = stuck_states(untimed, space.timer(), monitor);
  for (PlaceIndex at = 0; at < graph.places.size(); ++at) {
    add_hazards(hazards, Defect::Kind::ZenoTrap, graph, at, std::move(stuck[at]));
  }
  if (!hazards.empty()) trace(hazards, untimed);
}

}  // namespace

std::optional<Finding> find_defect(const Graph& graph, const ClockSpace& space, const Monitor& monitor) {
  if (graph.places[kStartPlace].hull.is_empty()) return Finding{{Defect::Kind::BadStart}};
  std::optional<Finding> finding;
  trace_hazards(graph, space, monitor, [&](const std::vector<Hazard>& hazards, const Graph& own) {
    Reachability search = paths_into(hazards, own);
    const Reachability::Node* first = search.explore(space.start(), monitor);
    if (first == nullptr) return false;
    Walk walk(own, space, Walk::Timer::Ignored);
    walk.follow(search, *first);
    finding = {hazards[first->label].defect, walk.path()};
    return true;
  });
  return finding;
}

DecidedValuations ill_formed_valuations(const Graph& graph, const ClockSpace& space, const Monitor& monitor) {
  DecidedValuations ill_formed(space.origin());
  if (space.automaton().problem().program.invariant_role == InvariantRole::RestrictsStates) {
    for (Zone& zone : difference({space.origin()}, *graph.places[kStartPlace].invariant))
      ill_formed.add(std::move(zone));
  }
  trace_hazards(graph, space, monitor, [&](const std::vector<Hazard>& hazards, const Graph& own) {
    paths_into(hazards, own).explore(ill_formed, monitor);
    return false;
  });
  return ill_formed;
}

}  // namespace parapet::timed
