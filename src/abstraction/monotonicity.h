// Lower and upper bound parameters (Lemma 5.5, Theorem 5.8): how the value follows them, and their elimination.
#pragma once

#include "model/problem.h"
#include "pmdp/orientation.h"
#include "regions/integer_set.h"

namespace parapet {

/// The positions of the structural parameters in Problem::integers.
std::vector<Variable> structural_parameters(const Problem& problem);

/// What the growth of one parameter does to the property's value, between two well-formed valuations.
enum class Trend { Constant, Rising, Falling, Unknown };

/// `variable` counts in Problem::integers. The trend of a structural parameter is unknown.
Trend trend(const Problem& problem, Variable variable);

/// Whether the growth of `variable` is known to move the value towards `side`.
bool grows_towards(const Problem& problem, Variable variable, Side side);

/// A subset of `integers` that holds, for each of its points, one whose value is as high (Side::Upper) or as low,
/// at every value of the probability parameters at which all of `integers` is well-formed. Each parameter with a trend,
/// other than those of `kept`, is pushed to the edge of the set. Where there is no edge, the whole ray stays.
IntegerSet frontier(const Problem& problem, IntegerSet integers, Side side, const std::vector<Variable>& kept = {});

/// The valuations that stand for the same values as `valuation`: with real clock parameters, over any denominator.
IntegerSet same_values_as(const Problem& problem, const IntegerPoint& valuation);

/// The points whose value is on `side` of that of every point of `set`, where both are well-formed.
IntegerSet dominating(const Problem& problem, const IntegerSet& set, Side side);

/// The points whose value is, by the trends, at least as far on `side` as that of some point of `set`.
IntegerSet as_far_as(const Problem& problem, const IntegerSet& set, Side side, const Monitor& monitor);

/// Those of `variables` that have no upper end in `integers`, and whose growth moves the value towards `side`.
std::vector<Variable> growing_parameters(const Problem& problem, const IntegerSet& integers, Side side,
                                         std::vector<Variable> variables);

/// The parameters without an upper end in `integers` that, as AbstractionOptions::infinite, give a bound on `side` for
/// the value at all well-formed valuations.
std::vector<Variable> limit_parameters(const Problem& problem, const IntegerSet& integers, Side side);

/// Whether the value tends to that bound as all of `infinite` grow together, with the others fixed. If not, it
/// may stay far from it: a sender that must retry within D has Pmin 1 at every D, and 0 at infinity.
bool tends_to_limit(const Problem& problem, const std::vector<Variable>& infinite);

}  // namespace parapet
