// Branch and bound. A subproblem is a set of valuations with a bound on their values, and a way to tighten it. The
// subproblems of a search form a tree and share one incumbent.
#pragma once

#include "checkers/checker.h"
#include "checkers/solution_function.h"
#include "search/incumbent.h"

namespace parapet::search {

class Subproblem {
 public:
  explicit Subproblem(Incumbent& incumbent) : incumbent_(incumbent) {}
  Subproblem(const Subproblem&) = delete;
  virtual ~Subproblem() = default;

  /// No valuation of the set beats this. It is true at all times, also after Undecided.
  virtual Extended bound() const = 0;
  /// Tightens the bound and improves the incumbent, until the incumbent closes the bound. It throws Undecided at a
  /// limit or to give up. After Paused it is called again, and keeps what it can.
  virtual void solve(const Context& context) = 0;
  /// True only if no valuation of the set is optimal: each is worse than the incumbent, or has a better neighbour.
  virtual bool lacks_optimum(const Context& /*context*/) { return incumbent_.excludes(bound()); }

  bool is_closed() const { return incumbent_.closes(bound()); }

 protected:
  Incumbent& incumbent() const { return incumbent_; }

 private:
  Incumbent& incumbent_;
};

using SubproblemPtr = std::shared_ptr<Subproblem>;
using Subproblems = std::vector<SubproblemPtr>;

/// Cuts a set into subproblems, a few at a time.
struct Branching {
  /// Throws Undecided as Subproblem::solve does.
  std::function<Subproblems(const Context&)> next;
  /// A bound on what has not been given yet. It is hopeless once the whole set is given.
  std::function<Extended()> bound;
};

/// The union of the subproblems of `branching`, which is asked only while the rest may matter.
SubproblemPtr all_of(Incumbent& incumbent, Branching branching);
/// Different methods for one set. They take turns, and the tightest bound counts.
SubproblemPtr any_of(Incumbent& incumbent, Subproblems methods);

/// Splits boxes, and tries points in those that their bound does not close. It gives up after `most_boxes`. Without
/// that limit it also follows the gradient, and uses bounds of second order, if the checker has tangents.
SubproblemPtr by_boxes(const Context& context, Incumbent& incumbent, std::shared_ptr<const Checker> checker,
                       const Region& region, std::size_t most_boxes = SIZE_MAX);

/// An exact decision procedure for a set.
struct Decisions {
  ValueBounds range;  ///< Of its values. For an optimum, the worse end is finite.
  /// A valuation whose value meets the target, or nothing if there is none. Throws Undecided.
  std::function<std::optional<Candidate>(const Context&, const Target&)> find;
  /// If set, the value on `face` is the worst of these functions. They can show that an optimum is not attained.
  std::function<std::vector<SolutionFunction>(const Context&)> functions;
  RealSet face;
  bool is_unlikely = false;  ///< Whether other methods will most likely enclose an optimum first.
};

/// Asks whether the incumbent's target is met, or for an optimum whether some level can be passed.
SubproblemPtr by_decisions(Incumbent& incumbent, Decisions decisions);

/// The fraction of least denominator from `a` to `b`, in either order.
Rational simplest_from(const Extended& a, const Extended& b);

}  // namespace parapet::search
