// A finite parametric MDP. Its one question is the greatest expected weight with which StateId::Goal is entered: the
// probability of reaching it, or a sum of payments.
#pragma once

#include <compare>
#include <span>

#include "arith/rational_function.h"
#include "support/id.h"

namespace parapet {

/// Every pMDP has these two states, and they have no choices. Any other state without a choice is worth 0.
enum class StateId : std::uint32_t { Sink = 0, Goal = 1 };
/// Counts in Pmdp::functions().
enum class FunctionId : std::uint32_t { One = 0 };

struct Transition {
  StateId target = StateId::Sink;
  FunctionId weight = FunctionId::One;
  auto operator<=>(const Transition&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it
};

/// With Gain and Cost, the weight of a transition to StateId::Goal is a *payment*: it is no part of the choice's
/// distribution, and may be any number of the right sign. A run ends in the sink. So the Bellman equations keep their
/// form, and an expected reward needs no algorithms of its own.
enum class Measure {
  Probability,
  Gain,  ///< No payment is negative, and there is no end component.
  /// No payment is positive, so the maximum is minus the least cost. Each end component pays, and from each state some
  /// scheduler almost surely ends. That is a stochastic shortest path problem (Bertsekas and Tsitsiklis), whose
  /// equations have one solution.
  Cost,
};

/// A pMDP belongs to a *face* of the region, on which each weight is defined and not negative, and the weights of a
/// choice sum to at most 1. What is missing leads to the sink. A choice may name a target twice. A weight may be zero
/// at some points of the face, but the end components are the same at all of them.
///
/// Graph analysis sees only the functions, so weights that sum to 1 somewhere on the face must do so identically. On a
/// face such as `p=1` or `p+q=1` they may not: `on_face` in reduce.h mends that.
class Pmdp {
 public:
  Measure measure() const { return measure_; }
  bool is_payment(const Transition& transition) const {
    return transition.target == StateId::Goal && measure_ != Measure::Probability;
  }
  std::size_t state_count() const { return first_choice_.size() - 1; }
  std::size_t choice_count() const { return first_transition_.size() - 1; }
  std::size_t transition_count() const { return transitions_.size(); }
  /// The choices of `state` are those from `first_choice(state)` up to `end_choice(state)`.
  std::size_t first_choice(StateId state) const { return first_choice_[index(state)]; }
  std::size_t end_choice(StateId state) const { return first_choice_[index(state) + 1]; }
  std::span<const Transition> transitions(std::size_t choice) const {
    return {transitions_.data() + first_transition_[choice], transitions_.data() + first_transition_[choice + 1]};
  }
  /// Those of all choices of a state.
  std::span<const Transition> transitions_of(StateId state) const {
    return {transitions_.data() + first_transition_[first_choice(state)],
            transitions_.data() + first_transition_[end_choice(state)]};
  }
  /// The distinct weights.
  const std::vector<RationalFunction>& functions() const { return functions_; }
  /// The states whose values are wanted. There is at least one.
  const std::vector<StateId>& roots() const { return roots_; }

 private:
  friend class PmdpBuilder;
  std::vector<std::uint32_t> first_choice_;
  std::vector<std::uint32_t> first_transition_;
  std::vector<Transition> transitions_;
  std::vector<RationalFunction> functions_;
  std::vector<StateId> roots_;
  Measure measure_ = Measure::Probability;
};

/// Collects states and choices in any order.
class PmdpBuilder {
 public:
  PmdpBuilder();
  ~PmdpBuilder();
  PmdpBuilder(PmdpBuilder&&) noexcept;

  /// Makes room for so many in all.
  void reserve(std::size_t choices, std::size_t transitions);
  StateId add_state();
  std::size_t state_count() const;
  /// Equal functions get one id.
  FunctionId add_function(const RationalFunction& function);
  /// The choices of a state keep the order in which they are added.
  void add_choice(StateId state, std::span<const Transition> transitions);
  /// The pMDP so far, with the same ids.
  Pmdp build(std::vector<StateId> roots, Measure measure = Measure::Probability) const&;
  /// The same. It copies nothing if the choices were added state by state.
  Pmdp build(std::vector<StateId> roots, Measure measure = Measure::Probability) &&;

 private:
  struct Data;
  /// A pMDP that still lacks its transitions.
  Pmdp outline(std::vector<StateId> roots, Measure measure) const;

  std::unique_ptr<Data> data_;
};

}  // namespace parapet
