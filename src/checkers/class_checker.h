// The value on a class of clock valuations that share a pMDP (Corollary 6.11), or a number. Boxes are bounded by
// parameter lifting. What boxes cannot settle, such as a tight threshold, is decided exactly: on the solution function,
// or under Method::Smt on the Bellman equations.
#pragma once

#include "checkers/checker.h"
#include "checkers/solution_function.h"

namespace parapet::search {

/// Copies share what they have computed, and so do the checkers of one part. So the methods that this class adds to
/// Checker are for one thread at a time in each part.
class ClassChecker final : public Checker {
 public:
  /// One for each class of a well-formed part. They decide the targets that the accuracy of its numbers does.
  static std::vector<ClassChecker> of(Part part);
  /// For the worse of this value and that of `other`, on the face of `other`. Its exact methods take only targets on
  /// the better side.
  ClassChecker worse_with(const ClassChecker& other, Direction direction) const;

  /// What is known of the value without any work.
  ValueBounds range(const Problem& problem) const;
  /// The states of its pMDPs. There are none if the value is a number.
  std::size_t state_count() const;

  bool reads_integers() const override { return false; }
  Extended bound(const Context& context, const IntegerPoint& integers, const Box& box, Side side,
                 const std::optional<Rational>& enough) const override;
  ValueBounds value(const Context& context, const IntegerPoint& integers, const Point& point,
                    const Accuracy& accuracy) const override;
  bool has_tangents() const override { return !roots_.empty(); }
  Tangent tangent(const Context& context, const FloatPoint& point, Derivatives derivatives) const override;
  Narrowing narrow(const Context& context, const Box& box, Side side, const std::vector<Variable>& variables,
                   const std::function<bool(const Extended&)>& is_enough) const override;
  Evidence prove(const Context& context, const IntegerPoint& integers, const Box& box,
                 const Target& claim) const override;

  /// A point of `set`, which lies in the face, at which the value meets the target. Nothing if there is none.
  std::optional<RealPoint> find(const Context& context, const RealSet& set, const Target& target) const;
  /// The value at a point that `find` has given for the target. At an irrational one it may be only a bound.
  ValueBounds value_of_model(const Context& context, const RealPoint& model, const Target& target) const;
  /// The points of the face at which the value of a single class meets the target. After Paused it goes on from there.
  Formula where(const Context& context, const Target& target) const;
  /// The functions of which the value is the worst.
  std::vector<SolutionFunction> functions(const Context& context) const;
  /// Of a single class, if that takes no more work.
  std::optional<Enclosure> known_enclosure() const;

 private:
  struct SharedPart;
  class Root;
  using Roots = std::vector<std::shared_ptr<Root>>;

  ClassChecker(RealSet face, std::vector<Variable> parameters, std::optional<ValueBounds> number, Roots roots,
               Direction direction);

  RealSet meeting(const Context& context, RealSet set, const Target& target) const;
  /// The first `wanted` coordinates of a solution, if there is one.
  std::optional<RealPoint> solve_equations(const Context& context, const RealSet& set, const Target& target,
                                           std::size_t wanted) const;
  RealPoint checked_model(const Context& context, const RealPoint& model, const RealSet& set,
                          const Target& target) const;

  std::optional<ValueBounds> number_;
  Roots roots_;
  Direction direction_;
};

/// The first of ever finer roundings of `point` within `box` that `accepts` takes. They are fractions that are as
/// short as can be. Only `variables` are rounded, and the other coordinates are rational.
std::optional<Point> short_point_near(const RealPoint& point, const Box& box, const std::vector<Variable>& variables,
                                      const std::function<bool(const Point&)>& accepts);

}  // namespace parapet::search
