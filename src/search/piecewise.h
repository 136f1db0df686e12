// The value as a piecewise function of the parameters, and true bounds on it where it has not been computed.
#pragma once

#include "checkers/solution_function.h"
#include "search/partition.h"

namespace parapet::search {

/// Each function is defined all over its region. The simplest valuations come roughly first.
using Piecewise = Partition<Enclosure>;

/// The value on a region. It is exact, except that numbers only meet `accuracy`. At a limit, the rest is left open: it
/// does not throw Undecided. So is the rest of an unbounded region, once the pieces are too many to read. For
/// `infinite`, see AbstractionOptions.
Piecewise piecewise_value(const Context& context, const Region& region, const Accuracy& accuracy = {},
                          const std::vector<Variable>& infinite = {});

/// Partitions `region`, and bounds the value at the well-formed valuations of each piece (Proposition 6.9): by the
/// `known` pieces that monotone parameters rank above or below it, by the value at infinity, and else by the range of
/// all values. The context has a slice. It does not throw Undecided.
std::vector<Piecewise::Cell> enclose(const Context& context, const Region& region,
                                     const std::vector<Piecewise::Cell>& known);

/// The enclosure that says nothing.
Enclosure trivial_enclosure(const Problem& problem);

/// The mean of a function at a few points of its face. Where the pieces of one face can be ranked, this ranks them.
Rational typical_value(const SolutionFunction& function, const RealSet& face);

}  // namespace parapet::search
