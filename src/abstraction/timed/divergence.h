// Where time can diverge. The functions take a graph with a free timer, and use that to measure time.
#pragma once

#include "abstraction/timed/graph.h"

namespace parapet::timed {

/// For each place, the states from which no path lets one time unit pass or decides the query.
///
/// These are Zeno traps, and if any trap can be reached then so can one of these. For otherwise every reachable state
/// has a path that ticks or decides; there are finitely many regions, so a scheduler that keeps trying those paths
/// succeeds again and again with probability 1.
std::vector<Federation> stuck_states(const Graph& graph, ClockId timer, const Monitor& monitor);

/// False if time can pass for ever in each place that lies on a cycle. With no timelock, nothing is then stuck.
bool may_be_stuck(const Graph& graph);

/// Splits the face until the end components of the graph are the same at all its valuations, and so is the refuge.
void split_at_traps(const Graph& graph, Face& face);

/// Splits it only until some state is stuck in the full graph if any is at a valuation. This function frees the timer.
void split_at_zeno_traps(const Graph& graph, const ClockSpace& space, Face& face);

/// The states from which some scheduler almost surely keeps out of the goal, while time diverges or until an exit.
struct Refuge {
  std::vector<Federation> states;  ///< By place.
  std::vector<Federation> guards;  ///< By move: where all its outcomes stay among those states.
};

Refuge find_refuge(const Graph& graph, ClockId timer, const Monitor& monitor);

}  // namespace parapet::timed
