// What the graph alone tells about a pMDP.
#pragma once

#include "pmdp/graph.h"
#include "support/monitor.h"

namespace parapet::mdp {

enum class Certainty : std::uint8_t { Zero, Between, One };

/// For each state of `components`, which are those of `strong_components`, whether its probability is 0 or 1 all over
/// the face. The other states get Zero.
std::vector<Certainty> certainties(const Pmdp& pmdp, const Lists& components, const Monitor& monitor);

struct EndComponents {
  std::vector<StateId> leader;  ///< For each state one that stands for its maximal end component, or else itself.
  std::vector<bool> stays;      ///< For each choice whether it is part of an end component.
};

EndComponents end_components(const Pmdp& pmdp, const Monitor& monitor);
/// Those that are made of `candidates`, which are taken to lose no weight.
EndComponents end_components(const Pmdp& pmdp, const std::vector<bool>& candidates, const Monitor& monitor);

}  // namespace parapet::mdp
