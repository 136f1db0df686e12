// Maxima of rational functions over a face. A function is kept only if the sentence "it is greater than all others at
// some point of the face" has a solution.
#pragma once

#include <set>

#include "nra/covering.h"
#include "pmdp/weights.h"

namespace parapet::mdp {

/// Stands for the greatest of its functions, point by point. It is not empty, and each function is defined on the face.
using Envelope = std::vector<RationalFunction>;

/// Operations that keep envelopes free of needless functions. No function names a variable that the face's box fixes.
class EnvelopePruner {
 public:
  EnvelopePruner(RealSet face, Decider decider);

  /// A formula for the points of the face where `function` is positive. It is False if there are none.
  Formula where_positive(const RationalFunction& function);
  /// A formula for the points where one of `functions` is positive. On an open face it may miss a nowhere dense set of
  /// them, so a conjunction of such formulas is empty just if it should be. `examples` may get points that satisfy it.
  Formula where_any_positive(const std::vector<RationalFunction>& functions, std::vector<RealPoint>& examples);
  std::optional<RealPoint> find_point(const Formula& formula) const { return decider_.find_point(face_ & formula); }

  /// Gives functions of which none is positive at the point.
  using GainsFinder = std::function<std::vector<RationalFunction>(const Point&)>;
  /// Calls `find` until, at each point of the face, the functions of some call are none of them positive. Tells which
  /// calls that takes; for each of them it is so on an open set. There is a result only on an open face in the plane.
  std::optional<std::set<std::size_t>> cover_plane(const GainsFinder& find);

  Envelope without_repeats(Envelope functions) const;
  /// An equal envelope in which each function is somewhere greater than all others.
  Envelope pruned(Envelope functions);
  /// `a + weight * b`, pruned, of two pruned envelopes and a weight that is positive on the face.
  Envelope weighted_sum(const Envelope& a, const RationalFunction& weight, const Envelope& b);

 private:
  const std::vector<Point>& samples();
  Formula signed_as(const RationalFunction& function, Relation relation);
  bool is_possible(const Formula& formula);
  /// Where `function` is greater than each of `rivals` but itself.
  Formula where_greatest(const RationalFunction& function, const Envelope& rivals);

  /// The positions of functions, one from each envelope, that are the greatest on a common open set. Each envelope has
  /// distinct functions. There is a result only where `cover_plane` has one.
  std::optional<std::set<std::vector<std::size_t>>> joint_winners(const std::vector<Envelope>& envelopes);

  RealSet face_;
  Decider decider_;
  bool is_convex_;
  bool is_open_;  ///< Relative to its box.
  std::optional<std::vector<Point>> samples_;
  std::unordered_map<RationalFunction, Formula, FunctionHash> positive_;
};

}  // namespace parapet::mdp
