#include "abstraction/timed/divergence.h"

#include <map>
#include <set>

#include "abstraction/timed/reachability.h"
#include "abstraction/traps.h"

namespace parapet::timed {
namespace {

constexpr std::int64_t kLongestTick = std::int64_t{1} << 50U;

Zone after_tick(Zone zone, ClockId timer, std::int64_t tick) {
  zone.constrain(ClockId::Zero, timer, {raw_bound(-tick, Strictness::Weak)});
  return zone;
}

/// The points that are in `set` when the timer is 0.
Federation from_timer_zero(Federation set, ClockId timer) {
  const std::array reset{ClockReset{timer, {kAtMostZero}}};
  Federation result;
  for (Zone& zone : set) {
    if (zone.undo(reset)) add(result, std::move(zone));
  }
  return result;
}

bool covers_all(const Federation& cover, const Federation& set) {
  return std::all_of(set.begin(), set.end(), [&](const Zone& zone) { return covers(cover, zone); });
}

/// The points of a move's guard from which each outcome lands in `states_at` its target.
template <class StatesAt>
Federation where_all_land(const Move& move, const StatesAt& states_at) {
  Federation safe{move.guard};
  for (const Outcome& outcome : move.outcomes) {
    Federation landing;
    for (const Zone& zone : states_at(outcome.target)) add(landing, discrete_predecessor(move.guard, outcome, zone));
    if (!covers(landing, move.guard)) safe = intersection(safe, landing);
  }
  return safe;
}

/// Shrinks a candidate for the refuge to the greatest fixed point.
class RefugeSearch {
 public:
  RefugeSearch(const Graph& graph, ClockId timer, const Monitor& monitor)
      : graph_(graph),
        timer_(timer),
        monitor_(monitor),
        refuge_{sets_of(graph, {&Place::running, &Place::exit}), std::vector<Federation>(graph.moves.size())} {
    for (PlaceIndex at = 0; at < graph.places.size(); ++at) unsettled_.emplace(graph.places[at].rank, at);
  }

  // A short tick is quick to check, but removes only a sliver a round from a loop under a large bound. So it doubles.
  Refuge run() {
    for (std::int64_t tick = 1;; tick = std::min(2 * tick, kLongestTick)) {
      do {
        keep_safe();
      } while (drop_bounded_clocks());
      if (!keep_ticking(tick)) return std::move(refuge_);
    }
  }

 private:
  /// Replaces the states of a place by a subset. Returns whether it is a proper one.
  bool shrink(PlaceIndex at, Federation kept) {
    if (covers_all(kept, refuge_.states[at])) return false;
    refuge_.states[at] = std::move(kept);
    for (const Arrow& arrow : graph_.places[at].incoming) {
      const PlaceIndex source = graph_.moves[arrow.move].source;
      unsettled_.emplace(graph_.places[source].rank, source);
    }
    return true;
  }

  /// Keeps the states that can keep out of the goal for sure, whether or not time diverges.
  void keep_safe() {
    while (!unsettled_.empty()) {
      monitor_.check();
      const PlaceIndex at = unsettled_.extract(unsettled_.begin()).value().second;
      const Place& place = graph_.places[at];
      Federation ways_on = place.exit;
      for (MoveIndex move = place.first_move; move < place.end_move; ++move) {
        refuge_.guards[move] =
            where_all_land(graph_.moves[move], [&](PlaceIndex to) -> const Federation& { return refuge_.states[to]; });
        ways_on = united(std::move(ways_on), refuge_.guards[move]);
      }
      Federation kept;
      if (place.invariant->is_unbounded()) {
        add(kept, waiting_room(place));
        for (Zone goal : intersection(place.goal, *place.invariant)) {
          goal.add_past();
          kept = difference(std::move(kept), goal);
        }
      }
      for (const Zone& zone : ways_on) kept = united(std::move(kept), time_predecessor(place, zone, place.goal));
      shrink(at, intersection(kept, refuge_.states[at]));
    }
  }

  /// Keeps the states with a safe path on which `tick` time passes, or that exits. Returns whether any is lost.
  bool keep_ticking(std::int64_t tick) {
    Reachability search(graph_, sets_of(graph_, {&Place::goal}), refuge_.guards);
    for (PlaceIndex at = 0; at < graph_.places.size(); ++at) {
      for (const Zone& zone : graph_.places[at].exit) search.add_target(at, zone);
      for (const Zone& zone : refuge_.states[at]) search.add_target(at, after_tick(zone, timer_, tick));
    }
    search.explore({}, monitor_);
    bool lost = false;
    for (PlaceIndex at = 0; at < graph_.places.size(); ++at) {
      monitor_.check();
      lost |= shrink(at, intersection(from_timer_zero(search.found(at), timer_), refuge_.states[at]));
    }
    return lost;
  }

  /// Under a bound that is a parameter, ticks would never be done removing slivers. But where time diverges, each clock
  /// is reset or grows beyond all bounds. This drops the states from which some clock can do neither, and no exit is
  /// reached. Returns whether there are any.
  bool drop_bounded_clocks() {
    const Zone& hull = graph_.places[kStartPlace].hull;
    bool lost = false;
    for (std::size_t i = 1; i < index(timer_) && !hull.is_empty() && hull.guide().is_symbolic() && !lost; ++i) {
      const auto clock = id_at<ClockId>(i);
      const auto resets_clock = [&](const Outcome& outcome) {
        return std::ranges::count(outcome.resets, clock, &ClockReset::clock) > 0;
      };
      Reachability search(graph_, sets_of(graph_, {&Place::goal}), refuge_.guards);
      for (PlaceIndex at = 0; at < graph_.places.size(); ++at) {
        for (const Zone& zone : graph_.places[at].exit) search.add_target(at, zone);
        for (const Zone& zone : refuge_.states[at]) search.add_target(at, zone.bounds(clock) ? Zone() : zone);
      }
      for (MoveIndex move = 0; move < graph_.moves.size(); ++move) {
        if (std::ranges::none_of(graph_.moves[move].outcomes, resets_clock)) continue;
        for (const Zone& guard : refuge_.guards[move]) search.add_target(graph_.moves[move].source, guard);
      }
      search.explore({}, monitor_);
      for (PlaceIndex at = 0; at < graph_.places.size(); ++at) {
        lost |= shrink(at, intersection(search.found(at), refuge_.states[at]));
      }
    }
    return lost;
  }

  const Graph& graph_;
  ClockId timer_;
  const Monitor& monitor_;
  Refuge refuge_;
  std::set<std::pair<std::uint32_t, PlaceIndex>> unsettled_;  ///< By rank.
};

/// The states from which some path lets the timer reach 1, or decides the query.
Reachability paths_to_progress(const Graph& graph, ClockId timer, const Monitor& monitor) {
  Reachability search(graph, std::vector<Federation>(graph.places.size()));
  for (PlaceIndex at = 0; at < graph.places.size(); ++at) {
    const Place& place = graph.places[at];
    search.add_target(at, after_tick(place.hull, timer, 1));
    for (const Zone& zone : united(place.goal, place.exit)) search.add_target(at, zone);
  }
  search.explore({}, monitor);
  return search;
}

/// The running states that `search` has not found with the timer at 0.
std::vector<Federation> states_left_out(const Reachability& search, const Graph& graph, ClockId timer,
                                        const Monitor& monitor) {
  std::vector<Federation> stuck(graph.places.size());
  for (PlaceIndex at = 0; at < graph.places.size(); ++at) {
    monitor.check();
    const Federation free = from_timer_zero(search.found(at), timer);
    if (!covers_all(free, graph.places[at].running)) stuck[at] = difference(graph.places[at].running, free);
  }
  return stuck;
}

/// Includes the states that are stuck at some valuation of the face. A path may take a branch that has no zero. Of the
/// other branches of a move it must be able to take each, and they must not all vanish at once.
std::vector<Federation> possibly_stuck(Graph graph, ClockId timer, Face& face) {
  const Monitor& monitor = face.decider().monitor();
  std::map<WeightId, bool> zeros;
  const auto has_zero = [&](const Outcome& outcome) {
    const auto [entry, is_new] = zeros.try_emplace(outcome.weight);
    if (is_new) entry->second = face.has_zero(face.weight(outcome.weight));
    return entry->second;
  };
  for (Place& place : graph.places) {
    std::erase_if(place.incoming,
                  [&](const Arrow& way) { return has_zero(graph.moves[way.move].outcomes[way.outcome]); });
  }
  std::vector<std::pair<Move, Federation>> gambles;  // A move with only those branches, and where it is known to do.
  for (Move move : graph.moves) {
    std::erase_if(move.outcomes, std::not_fn(has_zero));
    RationalFunction total;
    for (const Outcome& outcome : move.outcomes) total = total + face.weight(outcome.weight);
    if (!face.has_zero(total)) gambles.emplace_back(std::move(move), Federation());
  }
  std::ranges::stable_sort(gambles, {}, [&](const auto& gamble) { return graph.places[gamble.first.source].rank; });
  Reachability search = paths_to_progress(graph, timer, monitor);
  for (bool has_grown = true; std::exchange(has_grown, false); search.explore({}, monitor)) {
    for (auto& [move, known] : gambles) {
      monitor.check();
      const Federation sure = where_all_land(move, [&](PlaceIndex at) { return search.found(at); });
      if (covers_all(known, sure)) continue;
      has_grown = true;
      for (const Zone& zone : sure) search.add_target(move.source, zone);
      known = sure;
    }
  }
  return states_left_out(search, graph, timer, monitor);
}

/// An end component of states is one of their places too.
void split_among(const Graph& graph, const std::vector<bool>& places, Face& face) {
  WeightedGraph weighted(graph.places.size(), face);
  for (const Move& move : graph.moves) weighted.add_choice(move.source, move.outcomes);
  std::vector<bool> among(index(WeightedGraph::id_of(0)));
  among.insert(among.end(), places.begin(), places.end());
  parapet::split_at_traps(weighted.build(), among, face);
}

}  // namespace

bool may_be_stuck(const Graph& graph) {
  return std::ranges::any_of(graph.moves, [&](const Move& move) {
    const Place& place = graph.places[move.source];
    const auto stays = [&](const Outcome& outcome) {
      return graph.places[outcome.target].component == place.component;
    };
    return std::ranges::any_of(move.outcomes, stays) && (place.overstays || !place.invariant->is_unbounded());
  });
}

std::vector<Federation> stuck_states(const Graph& graph, ClockId timer, const Monitor& monitor) {
  return states_left_out(paths_to_progress(graph, timer, monitor), graph, timer, monitor);
}

void split_at_traps(const Graph& graph, Face& face) {
  if (face.has_vanishing_weights()) split_among(graph, std::vector<bool>(graph.places.size(), true), face);
}

// A state that is stuck at some valuation leads to an end component of such states. Once the weights in there have no
// zeros, no other branch leads out of it, so it is stuck in the full graph too.
void split_at_zeno_traps(const Graph& graph, const ClockSpace& space, Face& face) {
  if (!face.has_vanishing_weights() || space.automaton().problem().query.extremum == Extremum::Max) return;
  if (!may_be_stuck(graph)) return;
  std::vector<bool> places;
  for (const Federation& states : possibly_stuck(with_free_timer(graph, space.timer()), space.timer(), face)) {
    places.push_back(!states.empty());
  }
  split_among(graph, places, face);
}

Refuge find_refuge(const Graph& graph, ClockId timer, const Monitor& monitor) {
  return RefugeSearch(graph, timer, monitor).run();
}

}  // namespace parapet::timed
