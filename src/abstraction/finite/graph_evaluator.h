// What can be made of a state graph and the query's deadline.
#pragma once

#include "abstraction/evaluator.h"
#include "abstraction/finite/state_graph.h"

namespace parapet::finite {

/// Under a deadline it sweeps the layers of time, and with none it solves the graph as a pMDP.
std::shared_ptr<Evaluator> make_evaluator(const StateGraph& graph, const Problem& problem, const Face& face,
                                          const Monitor& monitor);

}  // namespace parapet::finite
