// The one interface through which a search learns about the value: bounds over a box, and the value at a point.
// Keeping it apart from the refiner that splits the boxes follows Storm's region checkers.
#pragma once

#include "checkers/context.h"
#include "pmdp/gradient.h"

namespace parapet::search {

/// What an attempt to prove a claim about all valuations of a box has shown.
struct Evidence {
  enum class Kind {
    None,
    Proof,
    Disproof,  ///< The claim fails at all of them.
  };
  Kind kind = Kind::None;
  double margin = -1;  ///< A guess at how far the value is on the right side of the claim.

  bool is_proof() const { return kind == Kind::Proof; }
};

/// What is known of the best values of a box beyond a plain bound.
struct Narrowing {
  Extended bound;  ///< Infinite if there is none.
  Box box;         ///< For each point of the face in the whole box, this part has one that is as good.
};

/// The one of several guesses, not none, whose value is the worst.
inline Tangent worst_of(const std::vector<Tangent>& tangents, Direction direction) {
  return direction.side == Side::Upper ? std::ranges::min(tangents, {}, &Tangent::value)
                                       : std::ranges::max(tangents, {}, &Tangent::value);
}

/// Knows the value on one face, at well-formed valuations. Boxes are closed, and only their points in the face count.
/// These methods may be called from several threads at once, and throw Undecided at the limits of the context.
class Checker {
 public:
  Checker(RealSet face, std::vector<Variable> parameters)
      : face_(std::move(face)), parameters_(std::move(parameters)) {}
  virtual ~Checker() = default;

  const RealSet& face() const { return face_; }
  /// The value depends on no other probability parameters.
  const std::vector<Variable>& parameters() const { return parameters_; }
  /// Whether it tells clock valuations apart. If not, it ignores the integers that it is given.
  virtual bool reads_integers() const = 0;

  /// A proved bound on the value over the box, which tends to the value as the box shrinks. It is infinite if there is
  /// none to be had. With `enough`, work may stop once it is clear whether the bound is strictly better than that.
  virtual Extended bound(const Context& context, const IntegerPoint& integers, const Box& box, Side side,
                         const std::optional<Rational>& enough) const = 0;
  virtual ValueBounds value(const Context& context, const IntegerPoint& integers, const Point& point,
                            const Accuracy& accuracy) const = 0;

  /// Whether it has guesses in floats, which are much cheaper than `value`. If so, it does not read the integers.
  virtual bool has_tangents() const { return false; }
  /// A guess at the value, and at its derivative by each probability parameter.
  virtual Tangent tangent(const Context& /*context*/, const FloatPoint& /*point*/, Derivatives /*derivatives*/) const {
    broken_invariant("only a checker that has tangents is asked for one");
  }
  /// Whether a checker that reads the integers has guesses, which each cost a run of an engine.
  virtual bool has_engine_tangents() const { return false; }
  /// Like `tangent`. The value is not a number if there is no guess.
  virtual Tangent engine_tangent(const Context& /*context*/, const IntegerPoint& /*integers*/,
                                 const FloatPoint& /*point*/, Derivatives /*derivatives*/) const {
    return {NAN};
  }
  /// A bound on `side` whose error shrinks with the square of the box's width. It costs several plain bounds. Unless
  /// that bound `is_enough`, those of `variables` in which the value is proved monotone are put at their best ends.
  virtual Narrowing narrow(const Context& /*context*/, const Box& box, Side side,
                           const std::vector<Variable>& /*variables*/,
                           const std::function<bool(const Extended&)>& /*is_enough*/) const {
    return {Extended::infinity(side), box};
  }

  /// Tries to prove that the value meets `claim` all over the box. By default it takes one bound.
  virtual Evidence prove(const Context& context, const IntegerPoint& integers, const Box& box,
                         const Target& claim) const;
  /// Likewise by the bound of `narrow`.
  Evidence prove_narrowly(const Context& context, const Box& box, const Target& claim) const;

 private:
  /// What follows if the value is nowhere in the box worse for the claim than `worst`.
  Evidence evidence_of(const Context& context, const Box& box, const Target& claim, const Extended& worst) const;

  RealSet face_;
  std::vector<Variable> parameters_;
};

}  // namespace parapet::search
