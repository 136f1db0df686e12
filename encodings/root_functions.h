// Solution functions: the values of a pMDP as functions of the probability parameters. State elimination gives those of
// one scheduler. The sentence "some point of the face is left at which none of the schedulers so far is optimal" then
// either gives the next scheduler, or shows that there are enough.
#pragma once

#include "nra/real_set.h"
#include "pmdp/solve.h"

namespace parapet {

/// For each root, functions whose maximum is its value at every point of `face`. Each is the value of some scheduler,
/// and is defined all over the face. The pMDP is contracting. Throws Undecided at the decider's limits.
std::vector<std::vector<RationalFunction>> root_functions(const Pmdp& pmdp, const RealSet& face,
                                                          const Decider& decider);

}  // namespace parapet
