// Trees that show a part to be empty, with no solver.
#pragma once

#include "certify/node.h"
#include "regions/integer_set.h"

namespace parapet::certify {

/// The values of the `dimension` integer parameters that meet the node's bounds.
IntegerSet integers_of(const Node& node, std::size_t dimension);

/// For a node whose integer bounds have no solution. Throws Undecided if it finds no proof.
verify::Tree refute_integers(const Node& node, std::size_t dimension, const Monitor& monitor);

/// Nothing if some values of the probability parameters are left, or if only a solver can show that none are.
std::optional<verify::Tree> refute_reals(const Node& node, const Monitor& monitor);

}  // namespace parapet::certify
