// Proofs on boxes that speak of all values of the uncontrolled parameters.
#pragma once

#include "search/map_refinement.h"

namespace parapet::search {

/// Proves that the threshold holds in each of `scenarios` at all values of the uncontrolled probability parameters, or
/// that it fails in one at some. It does not read these sides of a box. The smaller the box, the harder it tries.
BoxProver robust_prover(const Context& context, std::vector<BoxProver> scenarios);

/// For the union of some faces, from a prover for each.
BoxProver joint_prover(std::vector<std::pair<RealSet, BoxProver>> faces);

}  // namespace parapet::search
