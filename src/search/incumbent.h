// What a branch and bound seeks, and the best that it has found.
#pragma once

#include "checkers/context.h"

namespace parapet::search {

/// A valuation, and a value that it is proved to reach.
struct Candidate {
  Valuation valuation;
  Extended value;
  bool is_exact = true;            ///< Whether that is its very value.
  std::vector<Variable> infinite;  ///< If any, `value` is the limit as these clock parameters grow.
};

/// Seeks either the best valuation, or just any that meets a target. In the second case a bound on a set speaks only of
/// the valuations that meet the target, so it is hopeless if there are none.
struct Incumbent : Direction {
  std::optional<Target> wanted;
  std::optional<Candidate> best;
  /// How much better than `best` a valuation may be, and still be passed over.
  Rational tolerance;
  /// Called whenever there may be news for the user.
  std::function<void()> report = [] {};

  static Incumbent seeking(const Target& target) { return {{target.side()}, target}; }

  /// Whether nothing within this bound is worth a search.
  bool closes(const Extended& bound) const;
  /// Whether nothing within this bound will ever be, however fine the tolerance gets.
  bool excludes(const Extended& bound) const;
  /// Whether a point is worth evaluating, if a float estimate there is `estimate`.
  bool is_promising(double estimate, const Point& point) const;
  /// How well the value at `point` must be known.
  Accuracy accuracy_at(const Point& point) const;

  /// Keeps the better one; of two equals, one that is finite and rational. It meets the target, if there is one.
  void offer(Candidate candidate);
  /// Likewise, but ignores a valuation that does not meet the target.
  void offer(const IntegerPoint& integers, const Point& point, const ValueBounds& value);
};

}  // namespace parapet::search
