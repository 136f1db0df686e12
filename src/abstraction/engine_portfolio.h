// From the engines of one clock valuation to bounds on the property's probability.
//
// Each engine wins by orders of magnitude somewhere, and which one does cannot be told beforehand. So they take turns,
// and the turn goes to the one whose counted work promises to end first. Each tries arithmetics in turn, from
// doubles over wide floats to fractions, until the bounds are good enough.
#pragma once

#include <span>

#include "abstraction/accuracy.h"
#include "abstraction/evaluator.h"

namespace parapet {

struct EngineEntry {
  enum class Role {
    Preferred,    ///< It has a head start, so that a quick answer pays for no other engine.
    Alternative,  ///< It answers the same question.
    /// These answer the question without its deadline, which bounds the probability from above or from below.
    UpperBound,
    LowerBound,
  };

  const char* name;  ///< For the log.
  Role role;
  std::shared_ptr<Preparation> preparation;
};

/// Bounds that meet `accuracy`, where no weight depends on a parameter. `on_bounds`, if it is set, hears of each
/// improvement.
Interval value_by_engines(std::span<const EngineEntry> engines, const Accuracy& accuracy,
                          const std::function<void(const Interval&)>& on_bounds, const Monitor& monitor);

/// A bound on `side` at all points of `box` that are in the face. Work stops once it is strictly better than `enough`.
/// Nothing if a cycle is too slow for every engine.
std::optional<Rational> bound_by_engines(std::span<const EngineEntry> engines, const Box& box, Side side,
                                         const std::optional<Rational>& enough, const Monitor& monitor);

/// The arithmetics to try for `accuracy`, cheapest first. The last meets every accuracy.
std::vector<Arithmetic> arithmetics_for(const Accuracy& accuracy, const Evaluator& evaluator);

}  // namespace parapet
