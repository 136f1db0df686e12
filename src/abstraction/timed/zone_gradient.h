// The gradient of a value that the backwards system has computed in floats.
//
// Each node's value is a weighted sum of the values of older nodes, so the nodes record a computation without cycles.
// Reverse-mode differentiation goes through that record once, from the start to the goal. No pMDP is needed, and only
// the scheduler that is optimal at the point is ever built.
#pragma once

#include "abstraction/timed/valued_search.h"
#include "pmdp/gradient.h"

namespace parapet::timed {

/// Of the value of the node `start`. The search has kept everything, and `zero` is the value that stands for 0.
template <class Domain>
FloatPoint gradient_of(NodeIndex start, const ValuedSearch<Domain>& search, double zero, const Graph& graph,
                       const Face& face, const FloatPoint& point) {
  struct Use {
    std::uint32_t users = 0;  ///< The links to a node that are still to be followed.
    double visits = 0;
  };
  std::unordered_map<NodeIndex, Use> uses{{start, {0, 1}}};
  for (std::vector<NodeIndex> pending{start}; !pending.empty();) {
    std::uint32_t link = search.node(pending.back()).links;
    for (pending.pop_back(); link != kNothing; link = search.link(link).rest) {
      if (uses[search.link(link).successor].users++ == 0) pending.push_back(search.link(link).successor);
    }
  }

  struct Weight {
    mdp::FloatFunction function;
    double value = 0;
    double rate = 0;  ///< The derivative by this weight, as if it were a variable.
  };
  std::map<WeightId, Weight> weights;
  const auto weight_of = [&](WeightId id) -> Weight& {
    if (const auto known = weights.find(id); known != weights.end()) return known->second;
    const mdp::FloatFunction function(face.weight(id));
    return weights.emplace(id, Weight{function, function.at(point)}).first->second;
  };
  for (std::vector<NodeIndex> ready{start}; !ready.empty();) {
    const auto& node = search.node(ready.back());
    const double visits = uses[ready.back()].visits;
    ready.pop_back();
    for (std::uint32_t link = node.links; link != kNothing; link = search.link(link).rest) {
      const auto [outcome, successor, rest] = search.link(link);
      Weight& weight = weight_of(graph.moves[node.move].outcomes[outcome].weight);
      weight.rate += visits * (search.node(successor).value - zero);
      Use& use = uses[successor];
      use.visits += visits * weight.value;
      if (--use.users == 0) ready.push_back(successor);
    }
  }

  FloatPoint gradient(point.size());
  for (const auto& [id, weight] : weights) weight.function.add_gradient(weight.rate, point, gradient);
  return gradient;
}

}  // namespace parapet::timed
