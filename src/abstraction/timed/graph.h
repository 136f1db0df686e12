// The part of an automaton that a run may reach before the query is decided, with zones for its conditions.
#pragma once

#include "abstraction/defect.h"
#include "abstraction/timed/clock_space.h"

namespace parapet::timed {

using PlaceIndex = std::uint32_t;
using MoveIndex = std::uint32_t;
constexpr PlaceIndex kStartPlace = 0;

/// A branch that the face does not omit.
struct Outcome {
  WeightId weight;
  PlaceIndex target;
  std::span<const ClockReset> resets;
};

/// An edge, with one convex piece of its guard.
struct Move {
  PlaceIndex source;
  std::uint32_t edge;  ///< Counts in the edges of the source's location.
  Zone guard;          ///< Strengthened, and cut to where the source is running.
  std::vector<Outcome> outcomes;
};

struct Arrow {
  MoveIndex move;
  std::uint32_t outcome;
};

struct Place {
  LocationId location;
  const Zone* invariant;
  /// Includes the reachable clock valuations. No move or delay leads out of the hulls, whatever the deadline.
  Zone hull;
  /// If not empty, a part of the hull that still includes them, and that no move in time or delay leads out of.
  Federation reached;
  /// Whether the hull reaches beyond the invariant, as JANI allows. No time passes there.
  bool overstays = false;
  Federation goal;  ///< With `running` and `exit`, a partition of the hull.
  Federation running;
  Federation exit;
  MoveIndex first_move = 0;
  MoveIndex end_move = 0;
  std::vector<Arrow> incoming;
  std::uint32_t component = 0;  ///< Strongly connected components are numbered against the direction of moves.
  std::uint32_t rank = 0;       ///< Likewise the places, as far as cycles allow.
};

/// Where a defect shows, if it can be reached.
struct Hazard {
  Defect defect;
  PlaceIndex place;
  Zone zone;
};

struct Graph {
  std::vector<Place> places;
  std::vector<Move> moves;
  std::vector<Hazard> hazards;  ///< Those of single commands. Such a command has no move.
};

/// Finds the locations and their hulls, by a forward pass with widening. The start's hull is empty if the start is bad.
Graph build_graph(ClockSpace& space, Face& face, const Monitor& monitor);

/// Whether some cycle sets a clock, so that a run may circle for any length of time.
bool has_cycle_with_reset(const Graph& graph);

/// The same graph, with nothing said of the timer.
Graph with_free_timer(Graph graph, ClockId timer);

/// The points of `guard` from which `outcome` lands in `zone`.
Zone discrete_predecessor(const Zone& guard, const Outcome& outcome, Zone zone);

/// The points of the hull from which waiting, outside `avoided`, leads into `zone`.
Federation time_predecessor(const Place& place, const Zone& zone, const Federation& avoided);

/// The points of the hull at which time may pass.
Zone waiting_room(const Place& place);

}  // namespace parapet::timed
