// Each rule keeps the values a solution of the Bellman equations, and makes no end component: so they stay the only
// one.
#include <algorithm>
#include <bit>

#include "pmdp/draft.h"
#include "support/error.h"
#include "support/tuning.h"

namespace parapet::mdp {
namespace {

bool is_jump(Choice choice) { return choice.size() == 1 && choice.front().weight == FunctionId::One; }

/// Finds among the states of a draft one with the same choices. It is a hash table with open addressing.
class Twins {
 public:
  Twins(const Draft& draft, std::size_t most) : draft_(draft), slots_(std::bit_ceil(most + most / 2 + 1)) {}

  /// An earlier state with these choices. If there is none, `state` is noted as having them.
  std::optional<StateId> find_or_add(Packed choices, std::uint32_t state) {
    const std::size_t hash = hash_of(choices);
    const auto tag = static_cast<std::uint32_t>(hash >> 32U);
    for (std::size_t i = hash;; ++i) {
      Slot& slot = slots_[i & (slots_.size() - 1)];
      if (slot.state == kNone) {
        slot = {tag, state};
        return std::nullopt;
      }
      if (slot.tag == tag && std::ranges::equal(draft_[slot.state], choices)) return id_at<StateId>(slot.state);
    }
  }

 private:
  struct Slot {
    std::uint32_t tag = 0;
    std::uint32_t state = kNone;
  };

  const Draft& draft_;
  std::vector<Slot> slots_;
};

class Simplifier {
 public:
  Simplifier(Draft& draft, Inlining inlining)
      : draft_(draft),
        weights_(draft.weights),
        inlining_(inlining),
        leader_(draft.state_count()),
        uses_(draft.state_count()),
        is_done_(draft.state_count()),
        choices_(draft.weights, draft.measure) {
    for (std::size_t state = 0; state < leader_.size(); ++state) leader_[state] = id_at<StateId>(state);
  }

  bool run(const Monitor& monitor) {
    const Lists graph = draft_.successors();
    const Lists components = strong_components(graph, draft_.roots);
    for (const StateId root : draft_.roots) ++uses_[index(root)];
    for (const std::uint32_t state : components.items()) {
      for (const std::uint32_t target : graph[state]) ++uses_[target];
    }
    Twins twins(draft_, components.items().size());
    for (const std::uint32_t state : components.items()) {
      monitor.check();
      if (state >= kFirstInner) visit(state, twins);
    }
    // A back edge names its target from before that was visited.
    for (const std::uint32_t state : components.items()) leader_[state] = resolve(id_at<StateId>(state));
    if (has_back_edge_) {
      draft_.redirect(leader_);
    } else {
      for (StateId& root : draft_.roots) root = leader_[index(root)];
    }
    return has_back_edge_;
  }

 private:
  StateId resolve(StateId state) {
    while (leader_[index(state)] != state) state = leader_[index(state)] = leader_[index(leader_[index(state)])];
    return state;
  }

  void visit(std::uint32_t state, Twins& twins) {
    choices_.clear();
    for_each_choice(draft_[state], [&](Choice choice) { rewrite(id_at<StateId>(state), choice); });
    std::vector<Choice>& choices = choices_.sorted();
    if (draft_.measure == Measure::Probability) drop_dominated(choices);

    if (choices.size() == 1 && is_jump(choices.front()) && !is_payment(choices.front().front()))
      return replace(state, choices.front().front().target);
    if (choices.empty()) return replace(state, StateId::Sink);
    const Packed packed = choices_.packed();
    if (const std::optional<StateId> twin = twins.find_or_add(packed, state)) return replace(state, *twin);
    draft_.set(state, packed);
    is_done_[state] = true;
  }

  bool is_payment(const Transition& transition) const {
    return transition.target == StateId::Goal && draft_.measure != Measure::Probability;
  }

  void replace(std::uint32_t state, StateId other) {
    draft_.set(state, {});
    leader_[state] = other;
    uses_[index(other)] += uses_[state];
  }

  /// Adds to `choices_` what stands for `choice`, now that its targets are rewritten.
  void rewrite(StateId state, Choice choice) {
    take_resolved(choice);
    for (const Transition& transition : step_) {
      const std::size_t target = index(transition.target);
      if (target >= kFirstInner && !is_done_[target]) has_back_edge_ = true;
    }
    if (inlining_ == Inlining::WhereSmaller) {
      if (is_jump(step_) && can_take_over(index(step_.front().target))) {
        return for_each_choice(draft_[index(step_.front().target)], [&](Choice each) {
          take_resolved(each);
          keep_step(state);
        });
      }
      inline_constant_steps(step_);
    }
    keep_step(state);
  }

  void take_resolved(Choice choice) {
    step_.clear();
    for (const auto& [target, weight] : choice) step_.push_back({resolve(target), weight});
  }

  /// Adds `step_` to `choices_`. A choice that is best once is best again when it loops, so the loop's weight can be
  /// shared among the rest.
  void keep_step(StateId state) {
    normalise(step_, weights_);
    const auto loop = std::ranges::find(step_, state, &Transition::target);
    if (loop != step_.end() && is_short_constant(loop->weight)) {
      // Among costs a choice may loop for certain. That only pays.
      if (loop->weight == FunctionId::One && draft_.measure == Measure::Cost) return;
      ensure(loop->weight != FunctionId::One, "a contracting pMDP has no certain loop");
      const FunctionId visits = weights_.add(1 / (1 - weights_[loop->weight]));
      step_.erase(loop);
      for (Transition& transition : step_) transition.weight = weights_.product(transition.weight, visits);
    }
    choices_.add(step_);
  }

  /// Whether the one state that jumps to `state` may have its choices instead.
  bool can_take_over(std::size_t state) const {
    if (!is_done_[state] || uses_[state] != 1) return false;
    return draft_[state].size() - std::ranges::count(draft_[state], kEndOfChoice) <= tuning::kMostInlined;
  }

  /// Of a state that is done. If it has several choices, this holds a kEndOfChoice.
  Choice only_choice(std::size_t state) const { return draft_[state].first(draft_[state].size() - 1); }

  bool is_short_constant(FunctionId weight) const {
    const std::optional<Rational>& constant = weights_.constant(weight);
    return constant && mpz_size(constant->get_den_mpz_t()) <= tuning::kMostConstantLimbs;
  }

  /// Whether `state` has one choice, of constant weights, and copies of that take no more room than the state.
  bool is_constant_step(std::size_t state) const {
    if (!is_done_[state]) return false;
    const Choice step = only_choice(state);
    const auto is_constant = [&](const Transition& t) { return t != kEndOfChoice && is_short_constant(t.weight); };
    return step.size() <= tuning::kMostInlined && uses_[state] * step.size() <= uses_[state] + step.size() &&
           std::ranges::all_of(step, is_constant);
  }

  void inline_constant_steps(std::vector<Transition>& choice) {
    for (std::size_t i = 0, own = choice.size(); i < own; ++i) {
      const auto [via, weight] = choice[i];
      if (!is_constant_step(index(via))) continue;
      choice[i].target = StateId::Sink;
      for (const Transition& next : only_choice(index(via))) {
        choice.push_back({resolve(next.target), weights_.product(weight, next.weight)});
      }
    }
  }

  /// Whether a state that is done has this choice. One with very many is not searched.
  bool offers(std::size_t state, Choice wanted) const {
    if (!is_done_[state] || draft_[state].size() > tuning::kMostCompared * tuning::kMostInlined) return false;
    bool is_found = false;
    for_each_choice(draft_[state], [&](Choice choice) { is_found = is_found || std::ranges::equal(choice, wanted); });
    return is_found;
  }

  bool is_at_most(FunctionId a, FunctionId b) const {
    if (a == b || b == FunctionId::One) return true;
    return weights_.constant(a) && weights_.constant(b) && *weights_.constant(a) <= *weights_.constant(b);
  }

  /// Whether `better` is evidently worth at least `worse`. Both are normalised.
  bool dominates(Choice better, Choice worse) const {
    if (is_jump(better)) {
      const std::size_t target = index(better.front().target);
      if (target == index(StateId::Goal) || offers(target, worse)) return true;
    }
    auto match = better.begin();
    for (const Transition& transition : worse) {
      while (match != better.end() && match->target < transition.target) ++match;
      if (match == better.end() || match->target != transition.target) return false;
      if (!is_at_most(transition.weight, match->weight)) return false;
    }
    return true;
  }

  void drop_dominated(std::vector<Choice>& choices) const {
    if (choices.size() < 2 || choices.size() > tuning::kMostCompared) return;
    for (std::size_t i = choices.size(); i-- > 0;) {
      const auto beats = [&](const Choice& other) { return &other != &choices[i] && dominates(other, choices[i]); };
      if (std::any_of(choices.begin(), choices.end(), beats)) choices.erase(choices.begin() + i);
    }
  }

  Draft& draft_;
  Weights& weights_;
  Inlining inlining_;
  std::vector<StateId> leader_;    ///< A state of the same value that replaces each state, or itself.
  std::vector<std::size_t> uses_;  ///< How many transitions and roots name each state, roughly.
  std::vector<bool> is_done_;      ///< Visited, and not replaced.
  bool has_back_edge_ = false;
  Choices choices_;               ///< Of the state at hand.
  std::vector<Transition> step_;  ///< The choice at hand.
};

}  // namespace

bool simplify(Draft& draft, Inlining inlining, const Monitor& monitor) {
  return Simplifier(draft, inlining).run(monitor);
}

}  // namespace parapet::mdp
