// Smaller pMDPs whose roots have the same values all over the face.
#pragma once

#include "pmdp/pmdp.h"
#include "support/monitor.h"

namespace parapet {

/// Drops what no root reaches and the states of value 0, and collapses end components. The Bellman equations of the
/// result have one solution.
Pmdp make_contracting(const Pmdp& pmdp, const Monitor& monitor);

/// Does the same, and also removes states of value 1, merges bisimilar states, and skips states that only pass on.
/// Multi-affine weights stay so.
Pmdp reduce(const Pmdp& pmdp, const Monitor& monitor);

/// The part that root number `root` reaches, with that as its only root.
Pmdp rooted_at(const Pmdp& pmdp, std::size_t root);

}  // namespace parapet
