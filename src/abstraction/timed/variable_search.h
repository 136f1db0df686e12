// The backwards system as a pMDP, for weights that depend on parameters.
#pragma once

#include "abstraction/timed/objective.h"
#include "pmdp/pmdp.h"

namespace parapet::timed {

/// A node at the start place: each state in `zone` has at least the value of `state`.
struct StartNode {
  Zone zone;
  StateId state;
  std::vector<bool> outdone_by;  ///< For each start node, whether its state is surely worth at least as much.
};

struct VariableSystem {
  PmdpBuilder builder;  ///< With the states that the start nodes depend on.
  std::vector<StartNode> starts;
  std::size_t node_count = 0;
};

/// Each firing zone of a move with several outcomes is a state. A node carries the state whose value it has, and is
/// dropped only inside other nodes of that state, or inside nodes of value 1.
VariableSystem search_variables(const Objective& objective, const Face& face, const Monitor& monitor);

}  // namespace parapet::timed
