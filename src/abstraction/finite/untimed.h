#pragma once

#include "abstraction/defect.h"
#include "abstraction/finite/state_graph.h"

namespace parapet::finite {

/// The states of a dtmc or mdp that are reached before the query is decided, whatever the deadline. A step has the
/// delay 1.
std::variant<StateGraph, Finding> explore_untimed(Automaton& automaton, Face& face, const Monitor& monitor);

}  // namespace parapet::finite
