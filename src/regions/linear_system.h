// Conjunctions of linear constraints on integers, as plain data.
#pragma once

#include "regions/runs.h"

namespace parapet::regions {

/// `constant + sum of coefficients[i] * x[i]`.
using LinearTerm = HalfSpace;

/// `term >= 0` or `term = 0`.
struct LinearRow {
  LinearTerm term;
  Relation relation = Relation::AtLeast;
};

/// `floor(dividend / divisor)`, with a positive divisor.
struct Quotient {
  LinearTerm dividend;
  std::int64_t divisor = 1;
};

/// Variable `dimension + i` stands for quotient i, which may use the quotients before it.
struct LinearSystem {
  std::vector<LinearRow> rows;
  std::vector<Quotient> quotients;
};

/// `-term`.
LinearTerm opposite(LinearTerm term);
/// The points outside `half`.
HalfSpace outside(const HalfSpace& half);
/// The points of `half` that are not on its boundary.
HalfSpace interior(HalfSpace half);
/// The rows that keep `variable` in `run`.
std::vector<LinearRow> rows_of(Variable variable, const Run& run);
/// The variables with a coefficient other than 0.
std::vector<Variable> variables_of(const LinearTerm& term);
/// The greatest value of `sign * term` on `box`. Nothing if it has none, overflows, or depends on a quotient.
std::optional<Wide> greatest_on(const std::vector<Run>& box, const LinearTerm& term, Wide sign);
/// The solutions at which the first quotient is `value`, as a system without that quotient.
LinearSystem with_first_quotient(LinearSystem system, std::size_t dimension, std::int64_t value);
/// The system, which has no quotients, as a formula.
Formula formula_of(const LinearSystem& system);

/// The number of solutions of `system`, which has no quotients. `box` is the least one around them, and is bounded.
/// The two widest variables are never enumerated, nor is one that shares no row with another.
Integer count_solutions(const LinearSystem& system, const std::vector<Run>& box, const Monitor& monitor);

/// The disjunction of `systems` in PRISM's syntax. `names` has one name for each dimension.
std::string to_text(const std::vector<LinearSystem>& systems, Names names);

}  // namespace parapet::regions
