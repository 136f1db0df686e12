// Grows the tree of a goal. It takes a sample of what is left, builds systems there, and splits off the valuations
// that they do not serve.
#pragma once

#include "certify/library.h"
#include "certify/node.h"

namespace parapet::certify {

/// A valuation at which the goal's demand is not met.
struct Counterexample {
  Sample sample;
};

class Prover {
 public:
  Prover(const verify::Task& task, Library& library, Tables& tables, const Decider& decider)
      : task_(task), library_(library), tables_(tables), decider_(decider), monitor_(decider.monitor()) {}

  /// How often a path of the tree has split in each way. It bounds the search.
  struct Effort {
    std::size_t halvings = 0;
    std::size_t classes = 0;  ///< Of the integer parameters.
  };

  /// Shows the goal's demand at every valuation of the node. Throws Counterexample, or Undecided.
  verify::Tree prove(const verify::Goal& goal, Node node, Effort effort);

  /// Splits on the atoms of `formula`. Gives a sample if it then holds all over the node, and else the finished tree.
  /// `recur` deals with what is split off.
  std::variant<Sample, verify::Tree> narrow(Node& node, const Formula& formula,
                                            const std::function<verify::Tree(Node)>& recur);

 private:
  struct Job;
  /// Many classes of the integers meet the same empty set of probabilities.
  struct EmptySet {
    Formula formula;
    verify::Tree proof;
  };

  /// Nothing if the node is to be halved instead.
  std::optional<verify::Leaf> settle(Job& job);
  std::optional<verify::Estimate> estimate(Job& job, const Threshold& test, Relation side);
  void establish(Job& job, const std::vector<Formula>& conditions);
  void establish(Job& job, const Atom& atom);
  IntegerSet integers_in(const Node& node) const;

  const verify::Task& task_;
  Library& library_;
  Tables& tables_;
  const Decider& decider_;
  const Monitor& monitor_;
  std::vector<EmptySet> empty_sets_;
};

}  // namespace parapet::certify
