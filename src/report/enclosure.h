// Interval arithmetic in floats, which lets a picture skip most exact evaluations.
#pragma once

#include <vector>

#include "language/expression.h"

namespace parapet::report {

struct Enclosure {
  double lower;
  double upper;
};

Enclosure enclose(const Rational& number);
/// Holds every value of a numeric expression while each parameter stays within its enclosure.
Enclosure enclose(const Expression& expression, const std::vector<Enclosure>& parameters);

/// A condition that agrees with `condition` within the enclosures, less the comparisons that are decided there.
/// It is a literal if they settle it.
Expression specialise(const Expression& condition, const std::vector<Enclosure>& parameters);

}  // namespace parapet::report
