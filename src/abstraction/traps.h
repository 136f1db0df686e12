// Where one graph serves valuations at which different branches vanish.
//
// A vanishing branch mostly changes nothing but a sum: the equations of the full graph still have one solution, and
// that is the value. It is otherwise where a branch is all that leads out of a cycle. With `p:goal + 1-p:loop` the
// value is 1 for p>0, and jumps to 0 at p=0. So a *trap* is sought: an end component of the graph in which each choice
// may take the valuation that suits it, and drop the branches that vanish there. That is only a candidate, and the
// face is split on its weights until no weight in a trap has a zero.
//
// After that, the end components at each valuation of the face are those of the full graph. So are the states from
// which a scheduler can make sure of something, and every reduction of the full graph holds at each valuation. The
// branches that strengthen a guard, or that lead to a fault or to an infinite reward, split the face where they are
// met.
#pragma once

#include "abstraction/face.h"
#include "abstraction/finite/state_graph.h"
#include "pmdp/pmdp.h"

namespace parapet {

/// Splits the face until no weight has a zero in a trap that consists of the states `among`. The weights of `graph` are
/// sums of products of those that the face does not omit.
void split_at_traps(const Pmdp& graph, const std::vector<bool>& among, Face& face);

/// Likewise for the states that can reach the goal. The others have one value, whichever branches vanish.
void split_at_traps(const Pmdp& graph, Face& face);
void split_at_traps(const finite::StateGraph& graph, const Problem& problem, Face& face);

/// Collects a graph of weights of an automaton, for `split_at_traps`.
class WeightedGraph {
 public:
  /// The states are numbered from 0.
  WeightedGraph(std::size_t state_count, const Face& face);

  static StateId id_of(std::size_t state);

  /// Each of `branches` has a `target` and a `weight`.
  template <class Branches>
  void add_choice(std::size_t state, const Branches& branches) {
    transitions_.clear();
    for (const auto& branch : branches) transitions_.push_back({id_of(branch.target), function_of(branch.weight)});
    builder_.add_choice(id_of(state), transitions_);
  }
  void add_goal(std::size_t state);

  Pmdp build() const { return builder_.build({id_of(0)}); }

 private:
  FunctionId function_of(WeightId weight);

  const Face& face_;
  PmdpBuilder builder_;
  std::vector<std::optional<FunctionId>> functions_;
  std::vector<Transition> transitions_;
};

}  // namespace parapet
