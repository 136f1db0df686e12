// Values for the cells of a system that bounds a probability, or for the corners of one with an expected reward.
#pragma once

#include "certify/tables.h"
#include "verify/bounds.h"

namespace parapet::certify {

/// A function, or the number of the cell's choice that gives the value.
using CellValues = std::vector<std::variant<RationalFunction, std::size_t>>;

/// The bound on the property's value that `graph` gives at `point`. Nothing for infinity.
std::optional<Rational> bound_at(const verify::Graph& graph, const Point& point, const Monitor& monitor);

/// Numbers that bound the values from `side` all over `box`, from a game in which each choice picks its own corner.
/// Where that takes one scheduler of an exact system, it is the best at `point`. Nothing if the weights or rewards
/// cannot be bounded there.
std::optional<CellValues> lifted_values(const verify::Graph& graph, verify::Purpose side, const Box& box,
                                        const Point& point, const Monitor& monitor);

/// The values of a scheduler that is optimal at `point`, as functions of the parameters that `box` does not fix.
CellValues exact_values(const verify::Graph& graph, const Box& box, const Point& point, const Monitor& monitor);

/// As Estimate::values has them.
std::vector<std::int64_t> names_of(const CellValues& values, Tables& tables);

}  // namespace parapet::certify
