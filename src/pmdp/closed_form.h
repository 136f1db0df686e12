// Values as functions of the probability parameters.
#pragma once

#include "nra/real_set.h"
#include "pmdp/solve.h"

namespace parapet {

/// For each root, functions whose maximum is its value at every point of `face`. Each is the value of some scheduler,
/// and is defined all over the face. The pMDP is contracting. Throws Undecided at the decider's limits.
std::vector<std::vector<RationalFunction>> closed_form(const Pmdp& pmdp, const RealSet& face, const Decider& decider);

}  // namespace parapet
