// How well a caller needs to know a value.
#pragma once

#include "arith/number.h"

namespace parapet {

/// What proved bounds on a value must achieve. The engines try floats that are rounded outwards first, and turn to
/// fractions only where those fall short, as they do at a tie. With neither condition, the value is exact.
struct Accuracy {
  std::optional<Rational> precision;  ///< `upper - lower <= precision * upper`
  std::optional<Rational> threshold;  ///< The bounds lie strictly on one side of it.
  /// Whether to give the exact value all the same if it is a short fraction, as text would print it.
  bool prefers_short_fraction = false;

  bool is_exact() const { return !precision && !threshold; }
  /// Equal bounds meet every accuracy.
  bool is_met_by(const Interval& bounds) const {
    if (bounds.lower == bounds.upper || is_exact()) return bounds.lower == bounds.upper;
    return (!precision || bounds.upper - bounds.lower <= *precision * bounds.upper) &&
           (!threshold || *threshold < bounds.lower || *threshold > bounds.upper);
  }
};

}  // namespace parapet
