// A pMDP while it is being rewritten. Like a Pmdp it is flat, since millions of small lists would cost more to allocate
// than to process.
#pragma once

#include <algorithm>

#include "pmdp/graph.h"
#include "pmdp/weights.h"
#include "support/monitor.h"

namespace parapet::mdp {

using Choice = std::span<const Transition>;

/// The choices of a state are *packed* into one list, in which each is followed by this.
constexpr Transition kEndOfChoice{StateId::Sink, FunctionId{kNone}};
using Packed = std::span<const Transition>;

template <class Visit>
void for_each_choice(Packed choices, const Visit& visit) {
  for (auto first = choices.begin(); first != choices.end();) {
    const auto end = std::find(first, choices.end(), kEndOfChoice);
    visit(Choice(first, end));
    first = end + 1;
  }
}

std::size_t hash_of(Packed choices);

/// Sorts by target, adds the weights of equal targets, and leaves out the sink.
void normalise(std::vector<Transition>& choice, Weights& weights);

/// Collects the choices of one state after another, and brings them into a normal form.
class Choices {
 public:
  Choices(Weights& weights, Measure measure) : weights_(weights), measure_(measure) {}

  void clear();
  /// Takes a choice that is normalised.
  void add(Choice choice);
  /// Takes any choice, and leads each transition to `replacement` of its target.
  template <class Id>
  void add_redirected(Choice choice, const std::vector<Id>& replacement) {
    redirected_.clear();
    for (const auto& [target, weight] : choice) redirected_.push_back({StateId{replacement[index(target)]}, weight});
    normalise(redirected_, weights_);
    add(redirected_);
  }

  /// Sorts the choices, and leaves out repeats. An empty one is worth 0, so it is left out too, or among costs all are.
  /// The caller may remove more before it calls `packed`.
  std::vector<Choice>& sorted();
  /// What `sorted` has left. It lasts until the next call.
  Packed packed();

 private:
  Weights& weights_;
  Measure measure_;
  std::vector<Transition> redirected_;
  std::vector<Transition> added_;
  std::vector<Choice> sorted_;
  std::vector<Transition> packed_;
};

/// The pMDP of the inner states in `order`, numbered in that order, with only the weights that they use. `choices_of`
/// and `roots` name no other inner states, and none from `state_count` on.
Pmdp assembled(std::span<const std::uint32_t> order, std::size_t state_count,
               const std::function<Packed(std::uint32_t)>& choices_of, const Weights& weights,
               std::vector<StateId> roots, Measure measure);

class Draft {
 public:
  explicit Draft(const Pmdp& pmdp);

  std::size_t state_count() const { return places_.size(); }
  /// It lasts until some choices are set.
  Packed operator[](std::size_t state) const {
    return {transitions_.data() + places_[state].first, places_[state].size};
  }
  /// `choices` is not a part of this draft.
  void set(std::size_t state, Packed choices);
  StateId add_state(Packed choices);
  /// Gives each transition the weight `change(transition)`, and drops it if that is the zero function.
  void reweigh(const std::function<FunctionId(const Transition&)>& change);

  Lists successors() const;
  /// Leads the roots and all transitions to `replacement` of their targets. States that are replaced lose their
  /// choices.
  void redirect(const std::vector<StateId>& replacement);
  /// The part that the roots reach. States are numbered anew, successors first as far as cycles allow.
  Pmdp finish() const;

  Weights weights;
  std::vector<StateId> roots;
  Measure measure;

 private:
  struct Place {
    std::size_t first = 0;
    std::size_t size = 0;
  };

  std::vector<Place> places_;
  std::vector<Transition> transitions_;
};

/// Merges the states that are bisimilar, in O(m log n) steps for a bounded number of transitions a state.
void merge_bisimilar(Draft& draft, const Monitor& monitor);

enum class Inlining { None, WhereSmaller };

/// One pass from the goal to the roots over a contracting draft. It drops dominated choices, solves loops of constant
/// weight, merges states with equal choices, and skips states that only pass on. It tells whether a cycle may be left.
bool simplify(Draft& draft, Inlining inlining, const Monitor& monitor);

}  // namespace parapet::mdp
