// Lower and upper bound parameters (Lemma 5.5, Theorem 5.8): how the probability follows them, and their elimination.
#pragma once

#include "pmdp/lifting.h"
#include "queries/job.h"

namespace parapet::queries {

/// What the growth of one parameter does to the property's probability, between two well-formed valuations.
enum class Trend { Constant, Rising, Falling, Unknown };

/// `variable` counts in Problem::integers. The trend of a structural parameter is unknown.
Trend trend(const Problem& problem, Variable variable);

/// Whether the growth of `variable` is known to move the probability towards `side`.
bool grows_towards(const Problem& problem, Variable variable, Side side);

/// A subset of `integers` that holds, for each of its points, one whose probability is as high (Side::Upper) or as low,
/// at every value of the probability parameters at which all of `integers` is well-formed. Each parameter with a trend,
/// other than those of `kept`, is pushed to the edge of the set. Where there is no edge, the whole ray stays.
IntegerSet frontier(const Problem& problem, IntegerSet integers, Side side, const std::vector<Variable>& kept = {});

/// The points whose probability is on `side` of that of every point of `set`, where both are well-formed.
IntegerSet dominating(const Problem& problem, const IntegerSet& set, Side side);

/// Tells the user which parameters have one value in `edge`, the frontier of `integers`, and had several.
void note_eliminated(const Job& job, const IntegerSet& integers, const IntegerSet& edge);

/// The parameters without an upper end in `integers` that, as AbstractionOptions::infinite, give a bound on `side` for
/// the probability at all well-formed valuations.
std::vector<Variable> limit_parameters(const Problem& problem, const IntegerSet& integers, Side side);

/// Whether the probability tends to that bound as all of `infinite` grow together, with the others fixed. If not, it
/// may stay far from it: a sender that must retry within D has Pmin 1 at every D, and 0 at infinity.
bool tends_to_limit(const Problem& problem, const std::vector<Variable>& infinite);

}  // namespace parapet::queries
