#include "abstraction/timed/objective.h"

#include "abstraction/timed/reachability.h"

namespace parapet::timed {
namespace {

void impose_deadline(Objective& objective, ClockId timer, const Bound& deadline) {
  objective.timer = timer;
  for (Move& move : objective.graph.moves) move.guard.constrain(timer, ClockId::Zero, deadline);
  for (PlaceIndex at = 0; at < objective.graph.places.size(); ++at) {
    const Place& place = objective.graph.places[at];
    Federation& goal = objective.extremum == Extremum::Max ? objective.targets[at] : objective.avoided[at];
    for (Zone& zone : goal) zone.constrain(timer, ClockId::Zero, deadline);
    std::erase_if(goal, [](const Zone& zone) { return zone.is_empty(); });
    // A move is taken in time, so a place that decides at once is never entered late. A run can start late, though.
    if (objective.extremum == Extremum::Min && (at == kStartPlace || !place.running.empty())) {
      Zone late = place.hull;
      late.constrain(ClockId::Zero, timer, opposite(deadline));
      add(objective.targets[at], std::move(late));
    }
  }
}

}  // namespace

Objective make_objective(Graph graph, const ClockSpace& space, const std::optional<Bound>& deadline,
                         const Monitor& monitor) {
  const Query& query = space.automaton().problem().query;
  const bool minimum = query.extremum == Extremum::Min;
  Objective objective{.extremum = query.extremum, .complemented = minimum != query.complemented};
  objective.graph = minimum && !deadline ? with_free_timer(std::move(graph), space.timer()) : std::move(graph);
  objective.targets = sets_of(objective.graph, {minimum ? &Place::exit : &Place::goal});
  objective.avoided = sets_of(objective.graph, {minimum ? &Place::goal : &Place::exit});
  if (deadline) {
    impose_deadline(objective, space.timer(), *deadline);
  } else if (minimum) {
    objective.refuge = find_refuge(objective.graph, space.timer(), monitor);
    objective.targets = objective.refuge->states;
  }
  return objective;
}

std::optional<Bound> deadline_bound(const ClockSpace& space) {
  if (space.deadline() == nullptr) return std::nullopt;
  return space.guide().bound(*space.deadline(), space.automaton().problem().query.deadline_strictness);
}

bool holds_origin(const Zone& zone) {
  for (std::size_t k = 0; k < zone.size() * zone.size(); ++k) {
    if (zone.bound(id_at<ClockId>(k / zone.size()), id_at<ClockId>(k % zone.size())).raw < kAtMostZero) return false;
  }
  return !zone.is_empty();
}

Priority priority_of(const Objective& objective, PlaceIndex place, const Zone& zone) {
  RawBound urgency = 0;
  if (objective.timer) {
    urgency = objective.extremum == Extremum::Max ? -zone.bound(*objective.timer, ClockId::Zero).raw
                                                  : zone.bound(ClockId::Zero, *objective.timer).raw;
  }
  return {objective.graph.places[place].component, urgency, objective.graph.places[place].rank};
}

}  // namespace parapet::timed
