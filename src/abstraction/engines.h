// The engines that apply at one clock valuation, on one face. The arguments outlive what is made of them.
#pragma once

#include "abstraction/abstraction.h"
#include "abstraction/engine_portfolio.h"
#include "abstraction/finite/state_graph.h"
#include "abstraction/timed/graph.h"

namespace parapet {

/// For a well-formed pta, with plain zones.
std::vector<EngineEntry> timed_engines(timed::Graph graph, timed::ClockSpace& space, Face& face, EngineKind engine,
                                       const Monitor& monitor);

/// For a dtmc or mdp.
std::vector<EngineEntry> untimed_engines(const finite::StateGraph& graph, const Problem& problem, const Face& face,
                                         const Monitor& monitor);

}  // namespace parapet
