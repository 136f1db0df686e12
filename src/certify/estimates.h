// Values for the cells of a system that bounds the probability.
#pragma once

#include "verify/system.h"

namespace parapet::certify {

using CellValues = std::vector<RationalFunction>;

/// The bound on the property's probability that `graph` gives at `point`.
Rational bound_at(const verify::Graph& graph, const Point& point, const Monitor& monitor);

/// Numbers that serve all over `box`, from a game in which each choice picks its own corner. Nothing if the weights
/// cannot be bounded there.
std::optional<CellValues> lifted_values(const verify::Graph& graph, const Box& box, const Monitor& monitor);

/// The values of a scheduler that is optimal at `point`, as functions of the parameters that `box` does not fix.
CellValues exact_values(const verify::Graph& graph, const Box& box, const Point& point, const Monitor& monitor);

}  // namespace parapet::certify
