// Each rule keeps the values a solution of the Bellman equations, and makes no end component: so they stay the only
// one.
#include <algorithm>

#include "pmdp/draft.h"
#include "support/error.h"
#include "support/tuning.h"

namespace parapet::mdp {
namespace {

bool is_jump(const Choice& choice) { return choice.size() == 1 && choice.front().weight == FunctionId::One; }

class Simplifier {
 public:
  Simplifier(Draft& draft, Inlining inlining)
      : draft_(draft),
        weights_(draft.weights),
        inlining_(inlining),
        leader_(draft.states.size()),
        uses_(draft.states.size()),
        is_done_(draft.states.size()) {
    for (std::size_t state = 0; state < leader_.size(); ++state) leader_[state] = id_at<StateId>(state);
  }

  void run(const Monitor& monitor) {
    const Lists graph = draft_.successors();
    const Lists components = strong_components(graph, draft_.roots);
    for (const StateId root : draft_.roots) ++uses_[index(root)];
    for (const std::uint32_t state : components.items()) {
      for (const std::uint32_t target : graph[state]) ++uses_[target];
    }
    for (const std::uint32_t state : components.items()) {
      monitor.check();
      if (state >= kFirstInner) visit(state);
    }
    // A back edge names its target from before that was visited.
    for (const std::uint32_t state : components.items()) leader_[state] = resolve(id_at<StateId>(state));
    if (has_back_edge_) {
      draft_.redirect(leader_);
    } else {
      for (StateId& root : draft_.roots) root = leader_[index(root)];
    }
  }

 private:
  StateId resolve(StateId state) {
    while (leader_[index(state)] != state) state = leader_[index(state)] = leader_[index(leader_[index(state)])];
    return state;
  }

  void visit(std::uint32_t state) {
    Choices choices;
    for (Choice& choice : draft_.states[state]) rewrite(std::move(choice), choices);
    draft_.states[state].clear();
    // Among costs a choice may loop for certain. That only pays.
    std::erase_if(choices,
                  [&](Choice& choice) { return draft_.measure == Measure::Cost && only_loops(state, choice); });
    for (Choice& choice : choices) solve_loop(id_at<StateId>(state), choice);
    normalise(choices, draft_);
    if (draft_.measure == Measure::Probability) drop_dominated(choices);

    if (choices.size() == 1 && is_jump(choices.front()) && !is_payment(choices.front().front()))
      return replace(state, choices.front().front().target);
    if (choices.empty()) return replace(state, StateId::Sink);
    const std::size_t hash = ChoicesHash()(choices);
    for (auto [twin, end] = by_hash_.equal_range(hash); twin != end; ++twin) {
      if (draft_.states[twin->second] == choices) return replace(state, id_at<StateId>(twin->second));
    }
    by_hash_.emplace(hash, state);
    draft_.states[state] = std::move(choices);
    is_done_[state] = true;
  }

  bool is_payment(const Transition& transition) const {
    return transition.target == StateId::Goal && draft_.measure != Measure::Probability;
  }

  void replace(std::uint32_t state, StateId other) {
    leader_[state] = other;
    uses_[index(other)] += uses_[state];
  }

  /// Adds to `choices` what stands for `choice`, now that its targets are rewritten.
  void rewrite(Choice choice, Choices& choices) {
    for (Transition& transition : choice) {
      transition.target = resolve(transition.target);
      const std::size_t target = index(transition.target);
      if (target >= kFirstInner && !is_done_[target]) has_back_edge_ = true;
    }
    if (inlining_ == Inlining::WhereSmaller) {
      if (is_jump(choice) && can_take_over(index(choice.front().target))) {
        for (const Choice& each : draft_.states[index(choice.front().target)]) choices.push_back(resolved(each));
        return;
      }
      inline_constant_steps(choice);
    }
    choices.push_back(std::move(choice));
  }

  Choice resolved(Choice choice) {
    for (Transition& transition : choice) transition.target = resolve(transition.target);
    return choice;
  }

  /// Whether the one state that jumps to `state` may have its choices instead.
  bool can_take_over(std::size_t state) const {
    if (!is_done_[state] || uses_[state] != 1) return false;
    std::size_t size = 0;
    for (const Choice& choice : draft_.states[state]) size += choice.size();
    return size <= tuning::kMostInlined;
  }

  bool is_short_constant(FunctionId weight) const {
    const std::optional<Rational>& constant = weights_.constant(weight);
    return constant && mpz_size(constant->get_den_mpz_t()) <= tuning::kMostConstantLimbs;
  }

  /// Whether `state` has one choice, of constant weights, and copies of that take no more room than the state.
  bool is_constant_step(std::size_t state) const {
    if (!is_done_[state] || draft_.states[state].size() != 1) return false;
    const Choice& step = draft_.states[state].front();
    return step.size() <= tuning::kMostInlined && uses_[state] * step.size() <= uses_[state] + step.size() &&
           std::all_of(step.begin(), step.end(), [&](const Transition& t) { return is_short_constant(t.weight); });
  }

  void inline_constant_steps(Choice& choice) {
    for (std::size_t i = 0, own = choice.size(); i < own; ++i) {
      const auto [via, weight] = choice[i];
      if (!is_constant_step(index(via))) continue;
      choice[i].target = StateId::Sink;
      for (const Transition& next : draft_.states[index(via)].front()) {
        choice.push_back({resolve(next.target), weights_.product(weight, next.weight)});
      }
    }
  }

  bool only_loops(std::uint32_t state, Choice& choice) {
    normalise(choice, weights_);
    return std::ranges::count(choice, Transition{id_at<StateId>(state), FunctionId::One}) > 0;
  }

  /// A choice that is best once is best again when it loops, so the loop's weight can be shared among the rest.
  void solve_loop(StateId state, Choice& choice) {
    const auto loops = [&](const Transition& transition) { return transition.target == state; };
    if (std::none_of(choice.begin(), choice.end(), loops)) return;
    normalise(choice, weights_);
    const auto loop = std::find_if(choice.begin(), choice.end(), loops);
    if (!is_short_constant(loop->weight)) return;
    ensure(loop->weight != FunctionId::One, "a contracting pMDP has no certain loop");
    const FunctionId visits = weights_.add(1 / (1 - weights_[loop->weight]));
    choice.erase(loop);
    for (Transition& transition : choice) transition.weight = weights_.product(transition.weight, visits);
  }

  bool is_at_most(FunctionId a, FunctionId b) const {
    if (a == b || b == FunctionId::One) return true;
    return weights_.constant(a) && weights_.constant(b) && *weights_.constant(a) <= *weights_.constant(b);
  }

  /// Whether `better` is evidently worth at least `worse`. Both are normalised.
  bool dominates(const Choice& better, const Choice& worse) const {
    if (is_jump(better)) {
      const std::size_t target = index(better.front().target);
      if (target == index(StateId::Goal)) return true;
      const Choices& later = draft_.states[target];
      if (is_done_[target] && std::binary_search(later.begin(), later.end(), worse)) return true;
    }
    auto match = better.begin();
    for (const Transition& transition : worse) {
      while (match != better.end() && match->target < transition.target) ++match;
      if (match == better.end() || match->target != transition.target) return false;
      if (!is_at_most(transition.weight, match->weight)) return false;
    }
    return true;
  }

  void drop_dominated(Choices& choices) const {
    if (choices.size() > tuning::kMostCompared) return;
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
  std::unordered_multimap<std::size_t, std::uint32_t> by_hash_;
};

}  // namespace

void simplify(Draft& draft, Inlining inlining, const Monitor& monitor) { Simplifier(draft, inlining).run(monitor); }

}  // namespace parapet::mdp
