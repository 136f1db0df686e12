// The best valuation so far, and which way is better.
#pragma once

#include "queries/search.h"

namespace parapet::queries {

/// A valuation, and a value that it is proved to reach. That is its very value if the valuation is rational.
struct Scored {
  Valuation valuation;
  Rational value;
  std::vector<Variable> infinite;  ///< If any, `value` is the limit as these clock parameters grow.
};

/// Compares values, of the probability or of a parameter. With Side::Upper the higher one is the better.
struct Aim {
  Side side = Side::Upper;

  bool beats(const Rational& a, const Rational& b) const { return side == Side::Upper ? a > b : a < b; }
  Rational better(const Rational& a, const Rational& b) const { return beats(a, b) ? a : b; }
  Rational worse(const Rational& a, const Rational& b) const { return beats(a, b) ? b : a; }
  /// `value`, made better by `distance`.
  Rational advanced(const Rational& value, const Rational& distance) const;
  Target beyond(const Rational& level) const;
  Target reaching(const Rational& level) const;
  Aim opposite() const { return {side == Side::Upper ? Side::Lower : Side::Upper}; }

  Rational best_probability() const { return side == Side::Upper ? 1 : 0; }
  /// Stands for infinity: it beats each value that a parameter can have.
  Rational endless() const;
  /// The bound on an empty set.
  Rational hopeless() const { return opposite().endless(); }
};

/// The fraction of least denominator from `a` to `b`, in either order.
Rational simplest_from(const Rational& a, const Rational& b);

struct Record : Aim {
  std::optional<Scored> best;
  /// How much better than `best` a valuation may be, and still be passed over.
  Rational tolerance;
  /// Called whenever there may be news for the user.
  std::function<void()> report = [] {};

  /// Keeps the better one; of two equals, one that is finite and rational.
  void offer(Scored scored);
  /// Whether nothing within this bound is worth a search.
  bool closes(const Rational& bound) const;
  /// Whether nothing within this bound is even as good as `best`.
  bool excludes(const Rational& bound) const;
};

}  // namespace parapet::queries
