#include "abstraction/timed/objective.h"

#include "abstraction/timed/reachability.h"
#include "support/tuning.h"

namespace parapet::timed {
namespace {

/// The running places from which the goal can be reached, each before those that it leads to. Nothing if they have a
/// cycle, other than loops that change nothing.
std::optional<std::vector<PlaceIndex>> acyclic_way_to_goal(const Graph& graph) {
  std::vector<PlaceIndex> found;
  std::vector<bool> is_found(graph.places.size());
  for (PlaceIndex at = 0; at < graph.places.size(); ++at) {
    is_found[at] = !graph.places[at].goal.empty();
    if (is_found[at]) found.push_back(at);
  }
  for (std::size_t next = 0; next < found.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    const Place& place = graph.places[found[next]];
    for (const Arrow& arrow : place.incoming) {
      const Move& move = graph.moves[arrow.move];
      const bool is_idle = move.source == found[next] && move.outcomes[arrow.outcome].resets.empty();
      if (!is_idle && graph.places[move.source].component == place.component) return std::nullopt;
      if (!is_found[move.source]) found.push_back(move.source);
      is_found[move.source] = true;
    }
  }
  std::erase_if(found, [&](PlaceIndex at) { return graph.places[at].running.empty(); });
  std::ranges::sort(found, std::greater<>(), [&](PlaceIndex at) { return graph.places[at].rank; });
  return found;
}

/// Adds a zone to a few that lie apart, by joining it with all that it meets.
void add_apart(Federation& set, Zone zone) {
  if (std::ranges::any_of(set, [&](const Zone& other) { return other.surely_includes(zone); })) return;
  const auto meets = [&](const Zone& other) {
    return set.size() >= tuning::kMostZonesApart || !other.surely_misses(zone);
  };
  for (auto met = set.begin(); (met = std::ranges::find_if(set, meets)) != set.end(); set.erase(met)) zone.join(*met);
  set.push_back(std::move(zone));
}

/// For each place of `order`, zones around the states that a run from the origin reaches by moves that are in time. A
/// hull holds much more: it leaves the start of the timer open, and fills the gaps between the possible timings.
std::vector<Federation> reached_from_origin(const Graph& graph, const std::vector<PlaceIndex>& order,
                                            const ClockSpace& space, const Bound& deadline, const Monitor& monitor) {
  std::vector<Federation> reached(graph.places.size());
  const auto enter = [&](PlaceIndex at, Zone zone) {
    monitor.check();
    zone.add_future();
    if (zone.intersect(graph.places[at].hull)) add_apart(reached[at], std::move(zone));
  };
  Zone origin = space.start();
  origin.constrain(space.timer(), ClockId::Zero, {kAtMostZero});
  enter(kStartPlace, std::move(origin));
  for (const PlaceIndex at : order) {
    for (MoveIndex move = graph.places[at].first_move; move < graph.places[at].end_move; ++move) {
      for (Zone& firing : intersection(reached[at], graph.moves[move].guard)) {
        if (!firing.constrain(space.timer(), ClockId::Zero, deadline)) continue;
        for (const Outcome& outcome : graph.moves[move].outcomes) {
          Zone after = firing;
          after.apply(outcome.resets);
          enter(outcome.target, std::move(after));
        }
      }
    }
  }
  return reached;
}

void shrink_hull(Graph& graph, PlaceIndex at, Federation reached) {
  Place& place = graph.places[at];
  place.hull = convex_hull(reached);
  for (Federation* part : {&place.goal, &place.running, &place.exit}) *part = intersection(*part, place.hull);
  for (MoveIndex move = place.first_move; move < place.end_move; ++move) graph.moves[move].guard.intersect(place.hull);
  if (reached.size() > 1) place.reached = std::move(reached);
}

void impose_deadline(Objective& objective, ClockId timer, const Bound& deadline) {
  objective.timer = timer;
  objective.deadline = value_of(deadline.raw);
  objective.goes_by_time = has_cycle_with_reset(objective.graph);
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
  objective.graph = std::move(graph);
  if (!deadline && (minimum || space.deadline() != nullptr)) {
    objective.graph = with_free_timer(std::move(objective.graph), space.timer());
  }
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

Objective make_objective_from_origin(Graph graph, const ClockSpace& space, const Monitor& monitor) {
  std::optional<Bound> deadline = deadline_bound(space);
  const auto order = deadline && deadline->raw >= kAtMostZero ? acyclic_way_to_goal(graph) : std::nullopt;
  if (order) {
    std::vector<Federation> reached = reached_from_origin(graph, *order, space, *deadline, monitor);
    const auto is_late = [&](const Zone& zone) { return zone.bound(space.timer(), ClockId::Zero).raw > deadline->raw; };
    if (std::ranges::any_of(*order, [&](PlaceIndex at) { return std::ranges::any_of(reached[at], is_late); })) {
      for (const PlaceIndex at : *order) shrink_hull(graph, at, std::move(reached[at]));
    } else {
      monitor.log("the deadline does not bind");
      deadline.reset();
    }
  }
  return make_objective(std::move(graph), space, deadline, monitor);
}

bool holds_start(const Zone& zone, std::int64_t time) {
  const auto value = [&](std::size_t clock) { return clock + 1 == zone.size() ? time : 0; };
  for (std::size_t i = 0; i < zone.size(); ++i) {
    for (std::size_t j = 0; j < zone.size(); ++j) {
      const RawBound needed = raw_bound(value(i) - value(j), Strictness::Weak);
      if (zone.bound(id_at<ClockId>(i), id_at<ClockId>(j)).raw < needed) return false;
    }
  }
  return !zone.is_empty();
}

double share_before(const Objective& objective, const Priority& priority) {
  const auto time = static_cast<double>(value_of(-priority.level.first));
  return std::clamp((objective.deadline + 1 - time) / (std::abs(objective.deadline) + 1), 1e-12, 1.0);
}

Priority priority_of(const Objective& objective, PlaceIndex place, const Zone& zone) {
  const Place& facts = objective.graph.places[place];
  if (!objective.goes_by_time) return {{facts.component, 0}, facts.rank};
  const RawBound urgency = objective.extremum == Extremum::Max ? -zone.bound(*objective.timer, ClockId::Zero).raw
                                                               : zone.bound(ClockId::Zero, *objective.timer).raw;
  return {{urgency, facts.component}, facts.rank};
}

}  // namespace parapet::timed
