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

/// How far apart the bounds on an optimum may be.
class Precision {
 public:
  /// The default: 1e-6, and for an optimum above 0 also 1 part in 100,000 of it.
  Precision();
  Precision(Rational gap) : gap_(std::move(gap)), is_given_(true) {}  // NOLINT(google-explicit-constructor)

  /// Whatever the optimum is, the gap is no wider than this.
  const Rational& widest_gap() const { return gap_; }
  /// A gap that will do for an optimum within these bounds.
  Rational gap_for(const OptimumBounds& bounds) const;
  /// The work to spare for an exact optimum, once it is enclosed. That is little if the user has named the gap.
  Ticks work_for_exactness(const Context& context) const;
  /// The default, but far finer for as long as the bounds reach down to 0. A gap that the user has named stays.
  Precision near_zero() const;

 private:
  Rational gap_;
  bool is_given_ = false;
  std::optional<Rational> gap_at_zero_;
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
  bool run(const Context& context, const Precision& precision);
  /// After `run`: the result once some work has gone into making the bounds meet. The witness stays unless that has
  /// gained much.
  OptimumBounds sharpened(const Context& context, Ticks work);
  /// After `run`: whether some work proves that no valuation is optimal.
  bool lacks_optimum(const Context& context, Ticks work);

 private:
  Incumbent incumbent_;
  SubproblemPtr root_;
  Precision precision_;
  std::string reason_;
};

/// How far from `bound` a witness may be, if it is simpler than the one that reaches `value`.
Rational gap_worth_keeping(const Rational& value, const Rational& bound, const Rational& precision);

/// Shows the bounds so far, and how many of the digits that were asked for they have in common.
void report_bounds(const Monitor& monitor, Direction direction, const OptimumBounds& bounds, const Rational& precision);

}  // namespace parapet::search
