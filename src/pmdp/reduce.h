// Smaller pMDPs whose roots have the same values all over the face.
#pragma once

#include "arith/algebraic.h"
#include "pmdp/pmdp.h"
#include "support/monitor.h"

namespace parapet {

/// The pMDP for the face around `point`, with the same states: weights that vanish at the point are dropped, and
/// weights that sum to 1 there are made to do so identically. Both must be so all over the face.
Pmdp on_face(const Pmdp& pmdp, const RealPoint& point);

/// Drops what no root reaches, merges the states of value 0 into the sink and those of value 1 into the goal, and
/// collapses end components. All that is read off the graph. The Bellman equations of the result have one solution.
/// Those of a reward have already, and it counts as contracting.
Pmdp make_contracting(const Pmdp& pmdp, const Monitor& monitor);

/// Does the same, and also merges bisimilar states, and skips states that only pass on.
/// Multi-affine weights stay so.
Pmdp reduce(const Pmdp& pmdp, const Monitor& monitor);

/// The pMDP with each weight and payment replaced, less those that become the zero function.
Pmdp substituted(const Pmdp& pmdp, const std::function<RationalFunction(const RationalFunction&)>& replacement);

/// The part that root number `root` reaches, with that as its only root.
Pmdp rooted_at(const Pmdp& pmdp, std::size_t root);

}  // namespace parapet
