// Interval arithmetic, to find signs and finite ranges.
#pragma once

#include "language/program.h"
#include "logic/formula.h"

namespace parapet::modelling {

/// A closed interval. An end that is missing is infinite.
struct Range {
  std::optional<Rational> lower;
  std::optional<Rational> upper;

  bool never_negative() const { return lower && *lower >= 0; }
  bool never_positive() const { return upper && *upper <= 0; }
  bool operator==(const Range&) const = default;
};

Range operator-(const Range& a);
Range operator*(const Range& a, const Range& b);

/// Encloses the values of `number` while the variables are in their ranges, and Program::parameters in `parameters`.
Range range_of(const Expression& number, const Program& program, const std::vector<Range>& parameters);

/// Ranges around the points of `formula`, whose atoms are linear and whose variables have these types. Nothing if it
/// evidently has none.
std::optional<std::vector<Range>> ranges_around(const Formula& formula, const std::vector<Type>& types);

}  // namespace parapet::modelling
