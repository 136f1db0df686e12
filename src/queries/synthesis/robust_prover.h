// Proofs on boxes that speak of all values of the parameters of Job::forall.
#pragma once

#include "queries/synthesis/provers.h"

namespace parapet::queries {

/// Proves that the threshold holds in each of `scenarios` at all values of the probability parameters of Job::forall,
/// or that it fails in one at some. It does not read these sides of a box. The smaller the box, the harder it tries.
Prover robust_prover(const Job& job, std::vector<Prover> scenarios);

}  // namespace parapet::queries
