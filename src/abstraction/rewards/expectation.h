// From a finite graph with rewards to a pMDP of gains or costs. The graph alone tells where the value is infinite.
#pragma once

#include "abstraction/abstraction.h"
#include "abstraction/finite/state_graph.h"
#include "zones/bound.h"

namespace parapet::rewards {

/// An edge pays its reward in the automaton, and a wait the rate of its location for each unit of time.
struct PricedGraph {
  finite::StateGraph graph;
  std::int64_t unit = 1;  ///< What a delay of 1 is in the units of a Term.
  /// For each choice whose delay depends on clock parameters, how it grows with each of `symbolic` from `guide`.
  std::unordered_map<std::uint32_t, Slope> slopes;
  std::vector<Variable> symbolic;
  IntegerPoint guide;
};

/// The time that so many units of a Term take at a valuation.
Rational duration_of(std::int64_t units, const Problem& problem, const IntegerPoint& integers);

struct ExpectedRewards {
  System system;  ///< With a root for each start whose value is finite, and if there is none the sink.
  std::size_t finite_starts = 0;
  std::vector<std::optional<StateId>> state_ids;  ///< Nothing where the value is infinite.
  std::vector<std::uint32_t> origins;             ///< For each choice of the pMDP that of the graph.
  /// The choices of the graph that move within a free end component, whose states share an id.
  std::vector<bool> is_internal;
  /// For a maximum: in each state of infinite value a choice that keeps it so, or kNoChoice at an exit.
  std::vector<std::uint32_t> towards_infinity;
};

/// The face shrinks where a reward on a cycle vanishes on only a part of it.
ExpectedRewards expected_rewards(const PricedGraph& priced, Automaton& automaton, Face& face, const Monitor& monitor);

/// A choice for each state that has one in an optimal scheduler, and else kNoChoice. `policy` is that of the pMDP.
std::vector<std::uint32_t> optimal_choices(const finite::StateGraph& graph, const ExpectedRewards& rewards,
                                           const std::vector<std::uint32_t>& policy);

}  // namespace parapet::rewards
