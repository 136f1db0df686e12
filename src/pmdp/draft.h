// A pMDP while it is being rewritten.
#pragma once

#include "pmdp/graph.h"
#include "pmdp/weights.h"
#include "support/monitor.h"

namespace parapet::mdp {

using Choice = std::vector<Transition>;
using Choices = std::vector<Choice>;

struct ChoicesHash {
  std::size_t operator()(const Choices& choices) const;
};

struct Draft {
  explicit Draft(const Pmdp& pmdp);

  Lists successors() const;
  /// Leads the roots and all transitions to `replacement` of their targets.
  void redirect(const std::vector<StateId>& replacement);
  /// The part that the roots reach. States are numbered anew, successors first as far as cycles allow.
  Pmdp finish() const;

  Weights weights;
  std::vector<Choices> states;
  std::vector<StateId> roots;
  Measure measure;
};

/// Sorts by target, adds the weights of equal targets, and leaves out the sink.
void normalise(Choice& choice, Weights& weights);
/// Normalises each choice, sorts them, and leaves out repeats. An empty one is worth 0, so it is left out too, or among
/// costs all are.
void normalise(Choices& choices, Draft& draft);

/// Merges the states that are bisimilar, in O(m log n) steps for a bounded number of transitions a state.
void merge_bisimilar(Draft& draft, const Monitor& monitor);

enum class Inlining { None, WhereSmaller };

/// One pass from the goal to the roots over a contracting draft. It drops dominated choices, solves loops of constant
/// weight, merges states with equal choices, and skips states that only pass on.
void simplify(Draft& draft, Inlining inlining, const Monitor& monitor);

}  // namespace parapet::mdp
