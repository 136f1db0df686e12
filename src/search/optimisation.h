// The frame around a tree of subproblems that seeks an optimum: rounds of ever finer tolerance, and what follows them.
#pragma once

#include "search/subproblem.h"

namespace parapet::search {

/// What an optimisation has proved.
struct OptimumBounds {
  std::optional<Candidate> best;
  Extended bound;              ///< No valuation beats it, and it is no worse than `best`.
  bool is_unattained = false;  ///< Whether it is proved that no valuation is optimal.
  std::string reason;          ///< Why the bounds are further apart than was asked, if they are.
};

class Optimisation {
 public:
  /// `make_root` gives the subproblem of all valuations that compete.
  Optimisation(Direction direction, const std::function<SubproblemPtr(Incumbent&)>& make_root)
      : incumbent_{direction}, root_(make_root(incumbent_)) {}
  Optimisation(const Optimisation&) = delete;

  Incumbent& incumbent() { return incumbent_; }
  OptimumBounds result() const;
  /// Keeps the user informed of the bounds.
  void report_to(const Monitor& monitor, const Rational& precision);

  /// Branch and bound until the bound is within `precision` of the incumbent. The tolerance gets finer round by round,
  /// so that no part is searched closely before all have been seen. Says whether that has ended with an incumbent. It
  /// does not throw Undecided.
  bool run(const Context& context, const Rational& precision);
  /// After `run`: the result once some work has gone into making the bounds meet. The witness stays unless that has
  /// gained much.
  OptimumBounds sharpened(const Context& context, Ticks work);
  /// After `run`: whether some work proves that no valuation is optimal.
  bool lacks_optimum(const Context& context, Ticks work);

 private:
  Incumbent incumbent_;
  SubproblemPtr root_;
  std::string reason_;
};

/// How far from `bound` a witness may be, if it is simpler than the one that reaches `value`.
Rational gap_worth_keeping(const Rational& value, const Rational& bound, const Rational& precision);

/// Shows the bounds so far, and how many of the digits that were asked for they have in common.
void report_bounds(const Monitor& monitor, Direction direction, const OptimumBounds& bounds, const Rational& precision);

}  // namespace parapet::search
