// The value and its derivatives at one point, in floats. They are guesses that steer a search, and prove nothing.
//
// The scheduler that is optimal at the point makes a chain. If v are its values and w the expected visits of its
// states, the derivative by p is the sum of w(s) * dP(s,t)/dp * v(t) over all steps, and of w(s) * dr(s)/dp over the
// payments. That is the adjoint method: two linear systems give the derivatives by all parameters.
//
// Only the four basic operations are used, in a fixed order and never fused, so all machines get the same digits.
#pragma once

#include "pmdp/float_function.h"
#include "pmdp/pmdp.h"
#include "support/monitor.h"

namespace parapet {

using FloatPoint = std::vector<double>;

FloatPoint float_point(const Point& point);

enum class Derivatives { None, All };

struct Tangent {
  double value = 0;
  FloatPoint gradient;  ///< Empty with Derivatives::None.
};

namespace mdp {

/// The part of a contracting pMDP that its first root reaches, laid out for sweeps in floats. States follow their
/// successors as far as cycles allow, and the weights of each choice sum to 1 identically. Safe across threads.
struct FloatPmdp {
  explicit FloatPmdp(const Pmdp& pmdp);

  struct Step {
    std::uint32_t target;
    std::uint32_t function;
  };
  /// The states from `first` up to `end`: a strongly connected component, or a stretch without cycles.
  struct Stage {
    std::uint32_t first;
    std::uint32_t end;
    bool is_cyclic;
  };

  std::uint32_t state_count() const { return first_choice.size() - 1; }
  std::span<const Step> steps_of(std::uint32_t choice) const {
    return {steps.data() + first_step[choice], steps.data() + first_step[choice + 1]};
  }
  /// Counts the work of one sweep.
  void spend(const Stage& stage, Ticks per_step, const Monitor& monitor) const {
    monitor.spend(per_step * (first_step[first_choice[stage.end]] - first_step[first_choice[stage.first]]));
  }

  std::vector<std::uint32_t> first_choice;
  std::vector<std::uint32_t> first_step;
  std::vector<Step> steps;
  std::vector<std::uint32_t> payments;  ///< A function for each choice. It is zero for a probability.
  std::vector<FloatFunction> functions;
  std::vector<Stage> stages;
  std::uint32_t root = 0;
};

/// A pMDP at one point, with a scheduler that is optimal there. At a pole the numbers are not finite.
class FloatSolution {
 public:
  FloatSolution(const FloatPmdp& pmdp, FloatPoint point, const Monitor& monitor);

  /// Of every state.
  const std::vector<double>& values() const { return values_; }
  /// Of the root's value.
  FloatPoint gradient() const;
  /// Of the value of every state.
  std::vector<double> derivatives(Variable variable) const;

 private:
  bool improve(std::uint32_t state);
  void eliminate(const FloatPmdp::Stage& stage);

  const FloatPmdp& pmdp_;
  FloatPoint point_;
  const Monitor& monitor_;
  std::vector<double> weights_;  ///< Of each function.
  std::vector<double> values_;
  std::vector<std::uint32_t> policy_;
};

}  // namespace mdp
}  // namespace parapet
