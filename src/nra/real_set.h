// Sets of valuations of the probability parameters, and exact decisions about them.
#pragma once

#include "logic/formula.h"
#include "solvers/solver.h"

namespace parapet {

/// The points of `box` that satisfy `condition`. With no parameters, the one empty point or nothing.
struct RealSet {
  Box box;
  Formula condition;

  std::size_t dimension() const { return box.size(); }
  Formula formula() const { return inside(box) & condition; }
  bool contains(const Point& point) const;
};

/// The points of `set` that satisfy `formula`. Bounds on single variables also shrink the box.
RealSet operator&(const RealSet& set, const Formula& formula);

/// The bits of `number` choose the ends of the sides that have two. Nothing once the corners are used up.
std::optional<Point> corner_of(const Box& box, std::size_t number);

/// Up to `count` distinct rational points of `set`, found without a solver: simple ones and corners first, then a
/// deterministic spread. There may be none though the set is not empty.
std::vector<Point> sample_points(const RealSet& set, std::size_t count);

/// Decides questions about real sets, by the cheapest exact means: samples, factoring, Bernstein coefficients, root
/// isolation, and last a solver. Each method throws Undecided if the solver gives up. Safe across threads.
class Decider {
 public:
  Decider(std::shared_ptr<const Solver> solver, Monitor monitor)
      : solver_(std::move(solver)), monitor_(std::move(monitor)) {}

  /// A point of the set, checked by exact evaluation. It has short fractions whenever the set has an interior.
  std::optional<RealPoint> find_point(const RealSet& set) const;
  bool is_empty(const RealSet& set) const;
  /// Whether `formula` holds at every point of `set`.
  bool implies(const RealSet& set, const Formula& formula) const { return is_empty(set & !formula); }
  /// A formula that agrees with `formula` on `context`, as short as a modest effort makes it: factors of constant sign
  /// and redundant parts are gone. It never throws; what it cannot decide it keeps.
  Formula simplify(const Formula& formula, const RealSet& context) const;

  const std::shared_ptr<const Solver>& solver() const { return solver_; }
  const Monitor& monitor() const { return monitor_; }
  /// The same decider under other limits.
  Decider under(Monitor monitor) const { return {solver_, std::move(monitor)}; }

 private:
  std::shared_ptr<const Solver> solver_;
  Monitor monitor_;
};

}  // namespace parapet
