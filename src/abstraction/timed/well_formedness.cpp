#include "abstraction/timed/well_formedness.h"

#include "abstraction/timed/divergence.h"
#include "abstraction/timed/reachability.h"
#include "abstraction/wording.h"
#include "model/real_clocks.h"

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

/// A concrete run at the guide valuation.
class Run {
 public:
  Run(const Graph& graph, const ClockSpace& space)
      : graph_(graph),
        automaton_(space.automaton()),
        unit_(time_unit(automaton_.problem(), space.guide().point())),
        clocks_(automaton_.clock_count() + 1) {}

  std::vector<std::string> follow(const Reachability& search, const Reachability::Node& first) {
    show("start in ", first.place);
    for (const Reachability::Node* node = &first;; node = &search.node(node->next)) {
      wait_for(node->firing);
      if (node->next == Reachability::kTarget) return std::move(lines_);
      const Move& move = graph_.moves[node->arrow.move];
      const Outcome& outcome = move.outcomes[node->arrow.outcome];
      lines_.push_back(describe_step(automaton_, graph_.places[move.source].location, move.edge));
      for (const ClockReset& reset : outcome.resets) clocks_[index(reset.clock)] = value_of(reset.value.raw);
      show("arrive in ", outcome.target);
    }
  }

 private:
  std::string clock_values() const {
    std::vector<std::string> parts;
    for (std::size_t i = 1; i < clocks_.size(); ++i) {
      parts.push_back(automaton_.problem().program.clocks[i - 1].name + "=" + to_string(clocks_[i] * unit_));
    }
    return joined(parts, ", ");
  }

  void show(const std::string& verb, PlaceIndex at) {
    lines_.push_back(verb + automaton_.describe(graph_.places[at].location) +
                     (clocks_.size() > 1 ? " at " + clock_values() : ""));
  }

  /// Takes the shortest delay into `zone`, or a simple one if there is no shortest.
  void wait_for(const Zone& zone) {
    Rational least = 0;
    bool strict = false;
    for (std::size_t i = 1; i < clocks_.size(); ++i) {
      const RawBound lower = zone.bound(ClockId::Zero, id_at<ClockId>(i)).raw;
      const Rational needed = -value_of(lower) - clocks_[i];
      if (needed > least) strict = false;
      if (needed >= least) strict |= strictness_of(lower) == Strictness::Strict;
      least = std::max(least, needed);
    }
    Rational most = least + 2;
    for (std::size_t i = 1; i < clocks_.size(); ++i) {
      const RawBound upper = zone.bound(id_at<ClockId>(i), ClockId::Zero).raw;
      if (upper != kNoBound) most = std::min(most, Rational(value_of(upper) - clocks_[i]));
    }
    ensure(strict ? least < most : least <= most, "a node's points can wait until its firing zone");
    const Rational delay = strict ? Rational(simplest_between(least * unit_, most * unit_) / unit_) : least;
    if (delay == 0) return;
    for (std::size_t i = 1; i < clocks_.size(); ++i) clocks_[i] += delay;
    lines_.push_back("wait " + to_string(delay * unit_) + ", until " + clock_values());
  }

  const Graph& graph_;
  const Automaton& automaton_;
  Rational unit_;  ///< Of the clocks and the zones.
  std::vector<Rational> clocks_;
  std::vector<std::string> lines_;
};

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
    if (first != nullptr) finding = {hazards[first->label].defect, Run(own, space).follow(search, *first)};
    return first != nullptr;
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
