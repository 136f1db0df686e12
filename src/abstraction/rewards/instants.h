// The finite system of an expected reward in a pta: the states that are reached by acting only on arrival or at a
// hyperplane. Each has one way to wait, up to the next such instant.
//
// An infimum at a strict bound needs instants just before and just after. So a clock's value is a time plus an
// infinitesimal, of which only the order is kept, and only among the clocks that some hyperplane ties together.
#pragma once

#include "abstraction/rewards/expectation.h"
#include "abstraction/timed/graph.h"

namespace parapet::rewards {

/// For a well-formed automaton. Delays are in time units at the guide. With `descriptions`, each state gets the values
/// of the clocks that matter in it, in words.
PricedGraph explore_instants(const timed::Graph& graph, timed::ClockSpace& space, const Monitor& monitor,
                             std::vector<std::string>* descriptions = nullptr);

}  // namespace parapet::rewards
