// Good valuations by following the gradient, for any number of probability parameters.
//
// The ascent is resilient propagation (Riedmiller and Braun): each parameter has a step of its own, which grows while
// the sign of its derivative stays, and shrinks when that flips. So it does not matter that derivatives differ by
// orders of magnitude, as they do between states that are often and seldom visited, and the ends of a range are reached
// in a few steps. It finds local optima, so it is run from several starts. Floats only guess: where an ascent ends, the
// point is rounded to short fractions, and the caller proves what it is worth.
#pragma once

#include "checkers/checker.h"

namespace parapet::search {

class GradientAscent {
 public:
  /// The *height*, which is to be raised. It need not be finite everywhere.
  using Function = std::function<Tangent(const Context&, const FloatPoint&, Derivatives)>;
  enum class Aim { ReachLevel, Maximise };

  struct End {
    FloatPoint point;  ///< Empty if no height was finite.
    double height = -HUGE_VAL;
  };

  /// It moves `variables` within `face`.
  GradientAscent(RealSet face, std::vector<Variable> variables, Function function);

  /// How many ascents have ended, and the highest of their ends.
  std::size_t count() const { return count_; }
  const End& best() const { return best_; }

  /// One more ascent, which stops early if it is not going to reach `level`. The starts are the same on every machine:
  /// the middle of the face's box, and then in turn points near the best end, and points all over `promising`.
  End climb(const Context& context, const Box& promising, double level, Aim aim);

  /// Offers ever finer roundings of `end` to `accepts`, until it takes one. They lie in the face, and their heights
  /// seem to be `least` or more.
  void round(const Context& context, const End& end, double least,
             const std::function<bool(const Point&)>& accepts) const;

 private:
  FloatPoint next_start(const Box& promising) const;
  End ascend(const Context& context, FloatPoint point, double level, Aim aim) const;
  void keep_inside(FloatPoint& point) const;
  void along_borders(const FloatPoint& point, FloatPoint& direction) const;
  std::optional<Point> rounded(const Context& context, const FloatPoint& point, long bits) const;

  RealSet face_;
  std::vector<Variable> variables_;
  Function function_;
  std::vector<mdp::Range> sides_;            ///< Those of the box, a little short of the ends that are left out.
  std::vector<mdp::FloatFunction> borders_;  ///< None is positive on the face.
  End best_;
  std::size_t count_ = 0;
};

/// By how much `value` is better than `threshold`, if `side` is the better one.
GradientAscent::Function margin_over(GradientAscent::Function value, Side side, const RationalFunction& threshold);
/// Likewise the value of a checker that has tangents.
GradientAscent::Function margin_over(const Checker& checker, Side side, const RationalFunction& threshold);

}  // namespace parapet::search
