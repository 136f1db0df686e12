// What the graph alone tells about a pMDP.
#pragma once

#include "pmdp/pmdp.h"
#include "support/monitor.h"

namespace parapet::mdp {

/// For each state whether its value is positive.
std::vector<bool> can_reach_goal(const Pmdp& pmdp);

/// For each state of a contracting pMDP whether its value is 1.
std::vector<bool> surely_reaches_goal(const Pmdp& pmdp);

struct EndComponents {
  std::vector<StateId> leader;  ///< For each state one that stands for its maximal end component, or else itself.
  std::vector<bool> stays;      ///< For each choice whether it is part of an end component.
};

EndComponents end_components(const Pmdp& pmdp, const Monitor& monitor);
/// Those that are made of `candidates`, which are taken to lose no weight.
EndComponents end_components(const Pmdp& pmdp, const std::vector<bool>& candidates, const Monitor& monitor);

}  // namespace parapet::mdp
