#include "abstraction/timed/well_formedness.h"

#include "abstraction/timed/divergence.h"
#include "abstraction/timed/reachability.h"
#include "abstraction/wording.h"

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
  Run(const Graph& graph, const Automaton& automaton)
      : graph_(graph), automaton_(automaton), clocks_(automaton.clock_count() + 1) {}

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
      parts.push_back(automaton_.problem().program.clocks[i - 1].name + "=" + to_string(clocks_[i]));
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
    const Rational delay = strict ? simplest_between(least, most) : least;
    if (delay == 0) return;
    for (std::size_t i = 1; i < clocks_.size(); ++i) clocks_[i] += delay;
    lines_.push_back("wait " + to_string(delay) + ", until " + clock_values());
  }

  const Graph& graph_;
  const Automaton& automaton_;
  std::vector<Rational> clocks_;
  std::vector<std::string> lines_;
};

std::optional<Finding> trace(const std::vector<Hazard>& hazards, const Graph& graph, const ClockSpace& space,
                             const Monitor& monitor) {
  if (hazards.empty()) return std::nullopt;
  Reachability search(graph, sets_of(graph, {&Place::goal, &Place::exit}));
  for (std::size_t i = 0; i < hazards.size(); ++i) search.add_target(hazards[i].place, hazards[i].zone, i);
  const Reachability::Node* first = search.explore(space.start(), monitor);
  if (first == nullptr) return std::nullopt;
  return Finding{hazards[first->label].defect, Run(graph, space.automaton()).follow(search, *first)};
}

void add_hazards(std::vector<Hazard>& hazards, Defect::Kind kind, const Graph& graph, PlaceIndex at, Federation set) {
  for (Zone& zone : set) hazards.push_back({{kind, graph.places[at].location}, at, std::move(zone)});
}

}  // namespace

std::optional<Finding> find_defect(const Graph& graph, const ClockSpace& space, const Monitor& monitor) {
  if (graph.places[kStartPlace].hull.is_empty()) return Finding{{Defect::Kind::BadStart}};
  if (auto finding = trace(graph.hazards, graph, space, monitor)) return finding;

  std::vector<Hazard> hazards;
  for (PlaceIndex at = 0; at < graph.places.size(); ++at) {
    monitor.check();
    add_hazards(hazards, Defect::Kind::Timelock, graph, at, timelocks(graph, graph.places[at]));
  }
  if (auto finding = trace(hazards, graph, space, monitor)) return finding;
  if (space.automaton().problem().query.extremum == Extremum::Max) return std::nullopt;

  hazards.clear();
  const Graph untimed = with_free_timer(graph, space.timer());
  std::vector<Federation> stuck = stuck_states(untimed, space.timer(), monitor);
  for (PlaceIndex at = 0; at < graph.places.size(); ++at) {
    add_hazards(hazards, Defect::Kind::ZenoTrap, graph, at, std::move(stuck[at]));
  }
  return trace(hazards, untimed, space, monitor);
}

}  // namespace parapet::timed
