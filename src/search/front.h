// The Pareto front of two criteria: the pairs of values that no admissible valuation beats.
#pragma once

#include <array>

#include "search/optimum.h"

namespace parapet::search {

/// A parameter, or else the value of a property.
struct Criterion : Objective {
  std::optional<Context> subject;
};
using Criteria = std::array<Criterion, 2>;

struct FrontPoint {
  Valuation valuation;
  std::array<ValueBounds, 2> values;
};

struct ParetoFront {
  std::vector<FrontPoint> points;  ///< From the worst to the best in the first criterion.
  /// Each admissible valuation is matched by a point, to within these amounts.
  std::array<Rational, 2> tolerance;
  std::string reason;  ///< Why that is not proved, if it is not.

  bool is_exact() const { return tolerance[0] == 0 && tolerance[1] == 0; }
};

/// The domain is fresh, and its requirement has the criteria's subjects among its parts. There are no uncontrolled
/// parameters. Where the front is a curve, `precision` is the tolerance; by default that is a hundredth of its extent.
/// Values meet `accuracy` if some work achieves that. It does not throw Undecided.
ParetoFront pareto_front(const Context& context, const Criteria& criteria, Domain& domain,
                         const std::optional<Rational>& precision, const Accuracy& accuracy);

/// The front among the valuations of well-formed regions, from the piecewise values. Nothing unless the criteria are
/// constant on pieces that can be listed. Throws Undecided.
std::optional<ParetoFront> front_of_pieces(const Context& context, const Criteria& criteria,
                                           const std::vector<Region>& regions, const Accuracy& accuracy);

}  // namespace parapet::search
