#pragma once

#include "abstraction/defect.h"
#include "abstraction/finite/state_graph.h"

namespace parapet::finite {

/// The states of a dtmc or mdp that are reached before the query is decided, whatever the deadline. Each step ticks.
std::variant<StateGraph, Finding> explore_untimed(Automaton& automaton, Face& face, const Monitor& monitor);

/// The most ticks that the query's deadline allows, if it is `value`.
std::int64_t ticks_allowed(std::int64_t value, const Query& query);

}  // namespace parapet::finite
