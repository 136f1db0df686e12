#include "abstraction/timed/graph.h"

#include "pmdp/graph.h"
#include "support/tuning.h"

namespace parapet::timed {
namespace {

constexpr PlaceIndex kNoPlace = UINT32_MAX;

class ForwardPass {
 public:
  ForwardPass(ClockSpace& space, Face& face, const Monitor& monitor)
      : space_(space),
        automaton_(space.automaton()),
        face_(face),
        monitor_(monitor),
        restricts_(automaton_.problem().program.invariant_role == InvariantRole::RestrictsStates) {}

  Graph run() {
    Zone start = space_.start();
    const PlaceIndex first = place_of(LocationId::Initial);
    if (!restricts_ || start.intersect(*graph_.places[first].invariant)) enter(first, std::move(start));
    for (std::size_t next = 0; next < queue_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
      monitor_.check();
      visit(queue_[next]);
    }
    collect();
    number_places();
    return std::move(graph_);
  }

 private:
  /// What the last visit to a place found.
  struct Draft {
    std::vector<Move> moves;
    std::vector<Hazard> hazards;
    unsigned visits = 0;
    bool queued = false;
  };

  PlaceIndex place_of(LocationId location) {
    if (index(location) >= places_.size()) places_.resize(automaton_.location_count(), kNoPlace);
    PlaceIndex& known = places_[index(location)];
    if (known == kNoPlace) {
      known = graph_.places.size();
      graph_.places.push_back({location, &space_.invariant(location)});
      drafts_.emplace_back();
    }
    return known;
  }

  /// Adds what delays lead to.
  void elapse(Zone& zone, const Zone& invariant) const {
    for (unsigned round = 0; !restricts_ && round < tuning::kRoundsOfElapsing; ++round) {
      Zone later = zone;
      later.intersect(invariant);
      later.add_future();
      later.intersect(invariant);
      if (zone.surely_includes(later)) return;
      zone.join(later);
    }
    zone.add_future();
    if (restricts_) zone.intersect(invariant);
  }

  void enter(PlaceIndex at, Zone zone) {
    Place& place = graph_.places[at];
    Draft& draft = drafts_[at];
    if (place.hull.surely_includes(zone)) return;
    elapse(zone, *place.invariant);
    if (!place.hull.is_empty()) {
      zone.join(place.hull);
      if (draft.visits >= tuning::kVisitsBeforeWidening) zone.widen(place.hull);
      if (draft.visits >= tuning::kVisitsBeforeGivingUp) zone = space_.universe();
      elapse(zone, *place.invariant);
    }
    place.hull = std::move(zone);
    if (!std::exchange(draft.queued, true)) queue_.push_back(at);
  }

  void visit(PlaceIndex at) {
    const LocationId location = graph_.places[at].location;
    drafts_[at] = {.visits = drafts_[at].visits + 1};
    Federation running =
        intersection(space_.state_formula(automaton_.location(location).running), graph_.places[at].hull);
    if (!running.empty()) {
      const std::span<const Edge> edges = automaton_.edges(location);
      for (std::uint32_t edge = 0; edge < edges.size(); ++edge) {
        for (Zone& guard : intersection(running, space_.guard(edges[edge].guard))) {
          follow({at, edge, std::move(guard)}, edges[edge]);
        }
      }
    }
    graph_.places[at].running = std::move(running);
  }

  std::optional<Defect> defect_in(const Move& move, const Edge& edge) {
    const LocationId location = graph_.places[move.source].location;
    if (auto defect = defect_of(edge, location, move.edge, face_)) return defect;
    for (const Branch& branch : edge.branches) {
      if (space_.resets(branch.resets) == nullptr && !face_.vanishes(branch.weight)) {
        return Defect{Defect::Kind::NegativeClock, location, move.edge};
      }
    }
    return std::nullopt;
  }

  void strengthen(Move& move, const Edge& edge) {
    for (const Branch& branch : edge.branches) {
      if (face_.omits(branch.weight)) continue;
      const Zone& landing = space_.landing(branch.target, branch.resets);
      // The guard is weaker where this branch vanishes, so that is another face.
      if (landing.surely_includes(move.guard) || face_.vanishes(branch.weight)) continue;
      move.guard.intersect(landing);
      strengthened_ = true;
    }
  }

  void follow(Move move, const Edge& edge) {
    if (const auto defect = defect_in(move, edge)) {
      drafts_[move.source].hazards.push_back({*defect, move.source, std::move(move.guard)});
      return;
    }
    if (restricts_) strengthen(move, edge);
    if (move.guard.is_empty()) return;
    move.outcomes.reserve(edge.branches.size());
    for (const Branch& branch : edge.branches) {
      if (face_.omits(branch.weight)) continue;
      const Outcome outcome{branch.weight, place_of(branch.target), *space_.resets(branch.resets)};
      Zone after = move.guard;
      after.apply(outcome.resets);
      enter(outcome.target, std::move(after));
      move.outcomes.push_back(outcome);
    }
    if (!automaton_.problem().query.branches_are_choices) return drafts_[move.source].moves.push_back(std::move(move));
    for (const Outcome& outcome : move.outcomes) {
      drafts_[move.source].moves.push_back(
          {move.source, move.edge, move.guard, {{WeightId::One, outcome.target, outcome.resets}}});
    }
  }

  void collect() {
    for (PlaceIndex at = 0; at < graph_.places.size(); ++at) {
      monitor_.check();
      Place& place = graph_.places[at];
      const Location location = automaton_.location(place.location);
      place.overstays = !restricts_ && !place.invariant->surely_includes(place.hull);
      place.goal = intersection(space_.state_formula(location.goal), place.hull);
      place.exit = intersection(space_.state_formula(location.exit), place.hull);
      place.first_move = graph_.moves.size();
      for (Move& move : drafts_[at].moves) {
        for (std::uint32_t i = 0; i < move.outcomes.size(); ++i) {
          graph_.places[move.outcomes[i].target].incoming.push_back({static_cast<MoveIndex>(graph_.moves.size()), i});
        }
        graph_.moves.push_back(std::move(move));
      }
      place.end_move = graph_.moves.size();
      for (Hazard& hazard : drafts_[at].hazards) graph_.hazards.push_back(std::move(hazard));
      drafts_[at] = {};
    }
    if (strengthened_) {
      monitor_.note("some guards are strengthened, so that each branch lands inside its target's invariant");
    }
  }

  void number_places() {
    mdp::Lists successors;
    for (const Place& place : graph_.places) {
      for (MoveIndex move = place.first_move; move < place.end_move; ++move) {
        for (const Outcome& outcome : graph_.moves[move].outcomes) successors.push(outcome.target);
      }
      successors.close();
    }
    const mdp::Lists components = mdp::strong_components(successors);
    std::uint32_t rank = 0;
    for (std::uint32_t component = 0; component < components.size(); ++component) {
      for (const PlaceIndex at : components[component]) {
        graph_.places[at].component = component;
        graph_.places[at].rank = rank++;
      }
    }
  }

  ClockSpace& space_;
  Automaton& automaton_;
  Face& face_;
  const Monitor& monitor_;
  bool restricts_;
  bool strengthened_ = false;
  Graph graph_;
  std::vector<Draft> drafts_;
  std::vector<PlaceIndex> places_;  ///< By location.
  std::vector<PlaceIndex> queue_;
};

}  // namespace

Graph build_graph(ClockSpace& space, Face& face, const Monitor& monitor) {
  return ForwardPass(space, face, monitor).run();
}

bool has_cycle_with_reset(const Graph& graph) {
  return std::ranges::any_of(graph.moves, [&](const Move& move) {
    return std::ranges::any_of(move.outcomes, [&](const Outcome& outcome) {
      return !outcome.resets.empty() && graph.places[outcome.target].component == graph.places[move.source].component;
    });
  });
}

Graph with_free_timer(Graph graph, ClockId timer) {
  for (Place& place : graph.places) {
    place.hull.release(timer);
    for (Federation* part : {&place.goal, &place.running, &place.exit}) {
      for (Zone& zone : *part) zone.release(timer);
    }
  }
  for (Move& move : graph.moves) move.guard.release(timer);
  for (Hazard& hazard : graph.hazards) hazard.zone.release(timer);
  return graph;
}

Zone discrete_predecessor(const Zone& guard, const Outcome& outcome, Zone zone) {
  if (zone.undo(outcome.resets)) zone.intersect(guard);
  return zone;
}

Zone waiting_room(const Place& place) {
  Zone room = place.hull;
  if (place.overstays) room.intersect(*place.invariant);
  return room;
}

Federation time_predecessor(const Place& place, const Zone& zone, const Federation& avoided) {
  if (!place.overstays) return time_predecessor(zone, place.hull, avoided);
  Zone inside = zone;
  inside.intersect(*place.invariant);
  Federation result = time_predecessor(inside, waiting_room(place), avoided);
  add(result, zone);
  return result;
}

}  // namespace parapet::timed
