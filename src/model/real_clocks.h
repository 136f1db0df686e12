// Real clock parameters, as whole numbers.
//
// All constraints are linear with rational coefficients, so a set of real valuations is known by its rational points.
// Such a point is written as whole numerators over one common denominator q. In units of 1/q, the bound `x<=2*d+3`
// reads `x<=2*n+3*q`, which is linear again. So a model with real clock parameters is one with integer ones, and with q
// as one more. The engines and the search see only that. These functions translate to it and back.
#pragma once

#include <span>

#include "model/problem.h"

namespace parapet {

/// If one of Problem::integers has the type Real, adds Problem::denominator, and rewrites Problem::integer_region from
/// the parameters' values to their numerators.
void add_denominator(Problem& problem, const Monitor& monitor);

/// The number of Problem::integers that the user knows of: all but the denominator, which is the last.
std::size_t named_integer_count(const Problem& problem);
/// The values that a valuation of Problem::integers stands for. The denominator has none.
Point values_of(const Problem& problem, std::span<const std::int64_t> valuation);
/// The converse. Throws InputError if an int is not whole, or a number does not fit into 64 bits.
std::vector<std::int64_t> valuation_of(const Problem& problem, const Point& values);
/// The valuations at which the value of the parameter `variable` stands in `relation` to `bound`.
Formula compare_value(const Problem& problem, Variable variable, Relation relation, const Rational& bound);
/// The time that the value 1 of a Term stands for.
Rational time_unit(const Problem& problem, std::span<const std::int64_t> valuation);

/// Turns a linear formula over Problem::integers into one over the parameters' values. It holds at a value if `formula`
/// does for all large enough denominators. So a partition stays a partition, and says nothing new of any value.
Formula over_values(const Problem& problem, const Formula& formula);

}  // namespace parapet
