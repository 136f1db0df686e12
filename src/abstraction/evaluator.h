// What the engines have in common once the clock parameters are fixed: ways to work out the value, step by step.
#pragma once

#include <functional>
#include <memory>
#include <variant>

#include "pmdp/gradient.h"
#include "pmdp/orientation.h"
#include "support/monitor.h"

namespace parapet {

class Face;

/// Works towards the value of a system: the greatest probability of reaching its targets.
class Computation {
 public:
  enum class Step {
    Working,
    Improved,  ///< `bounds` has news.
    Ended,     ///< Likewise, and there will be no more.
  };

  virtual ~Computation() = default;

  /// Does a little more. Work that cannot be cut into steps is given up after `allowance`, and begun anew next time.
  /// After an exception it must not be called again.
  virtual Step advance(const Monitor& monitor, Ticks allowance) = 0;
  /// A guess at the share of the work that is done.
  virtual double progress() const { return 0.5; }

  Interval bounds{0, 1};         ///< What is proved so far.
  bool has_given_up = false;     ///< Whether it has ended short of what its arithmetic can give.
  bool has_underflowed = false;  ///< Whether some double was too small to keep its digits.
};

/// An arithmetic in which to work out a value.
struct Arithmetic {
  std::optional<Floats> floats;  ///< Nothing stands for fractions.
  Anchor anchor = Anchor::Zero;
  std::size_t most_bits = SIZE_MAX;  ///< Fractions may be given up once a denominator is longer.
};

/// One engine's system for one clock valuation and one face. It outlives its computations.
class Evaluator {
 public:
  virtual ~Evaluator() = default;

  /// Whether the property's probability is 1 minus the system's value.
  virtual bool is_complemented() const = 0;
  /// Whether a run in short fractions costs hardly more than one in floats, which gives only one side.
  virtual bool has_cheap_fractions() const { return false; }

  /// In floats it bounds `side` of the value, at all points of `box` that are in the face. Fractions give both sides,
  /// and need weights that depend on no parameter. The box may then be empty.
  virtual std::unique_ptr<Computation> begin(const Arithmetic& arithmetic, Side side, const Box& box,
                                             const Monitor& monitor) = 0;

  /// A guess at the property's probability and its gradient, if this engine makes one. `face` is the one that it was
  /// built for.
  virtual std::optional<Tangent> tangent(const Face& /*face*/, const FloatPoint& /*point*/,
                                         const Monitor& /*monitor*/) {
    return std::nullopt;
  }
};

/// Builds an engine's Evaluator in steps of about kTicksOfAStep, so that another engine can overtake it.
class Preparation {
 public:
  static constexpr Ticks kTicksOfAStep = 250 * kTicksOfAMicrosecond;

  struct Unfinished {
    double ticks_ahead = 0;  ///< A guess at the work that is still to come, if there is one.
  };
  struct Unfit {};
  using Status = std::variant<Unfinished, Unfit, std::shared_ptr<Evaluator>>;
  /// Takes step number `step`, from 1. After an exception it is asked for the same step again.
  using Build = std::function<Status(std::size_t step, const Monitor&)>;

  explicit Preparation(Build build) : build_(std::move(build)) {}
  /// Of an engine that is ready at once.
  explicit Preparation(std::shared_ptr<Evaluator> evaluator) : history_{std::move(evaluator)} {}

  /// How things stand after `steps`, even if more have been taken: so no answer depends on what was asked before. For
  /// the same reason it charges nothing, and the caller counts each step as kTicksOfAStep.
  Status after(std::size_t steps, const Monitor& monitor) {
    while (build_ && history_.size() < steps) {
      history_.push_back(build_(history_.size() + 1, monitor.on_own_account()));
      if (!std::holds_alternative<Unfinished>(history_.back())) build_ = nullptr;
    }
    return history_[std::min(steps, history_.size()) - 1];
  }

 private:
  Build build_;
  std::vector<Status> history_;
};

}  // namespace parapet
