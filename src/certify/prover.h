// Grows the tree of a goal. It takes a sample of what is left, builds systems there, and splits off the valuations
// that they do not serve.
#pragma once

#include "certify/library.h"
#include "certify/node.h"
#include "certify/points.h"

namespace parapet::certify {

/// A valuation at which the goal is not met.
struct Counterexample {
  Sample sample;
};

/// How a probability with a deadline is bounded.
enum class Route { Systems, Sweeps };

/// Whether the test says that the value is exactly some function, which no rounded bound can show.
bool is_equality(const verify::Test& test);

class Prover {
 public:
  /// There is a library for each part of the task.
  Prover(const verify::Task& task, std::deque<Library>& libraries, Tables& tables, PointValues& points, Route route,
         const Decider& decider)
      : task_(task), libraries_(libraries), tables_(tables), points_(points), route_(route), decider_(decider) {}

  /// How often a path of the tree has split in each way. It bounds the search.
  struct Effort {
    std::size_t halvings = 0;
    std::size_t classes = 0;  ///< Of the integer parameters.
  };

  /// Shows the goal at every valuation of the node. Throws Counterexample, or Undecided.
  verify::Tree prove(const verify::Goal& goal, Node node, Effort effort);

  /// Splits on the atoms of `formula`. Gives a sample if it then holds all over the node, and else the finished tree.
  /// `recur` deals with what is split off.
  std::variant<Sample, verify::Tree> narrow(Node& node, const Formula& formula,
                                            const std::function<verify::Tree(Node)>& recur);

 private:
  /// A node that is to become a leaf.
  struct Job {
    const verify::Goal& goal;
    Node& node;
    Effort effort;
    Sample sample;
    std::optional<Atom> half;  ///< Where to halve the node, if it cannot be settled as a whole.
    Reach reach = Reach::OneFace;
  };
  /// Many classes of the integers meet the same empty set of probabilities.
  struct EmptySet {
    Formula formula;
    verify::Tree proof;
  };

  // In prover.cpp: the tree.
  Atom open_atom(const Formula& formula, const Node& node) const;
  /// Cuts the range of the last parameter of a mixed polynomial.
  Atom bisection(const Polynomial& mixed, const Node& node) const;
  void establish(Job& job, const std::vector<Formula>& conditions);
  void establish(Job& job, const Atom& atom);
  void establish_mixed(Job& job, const Atom& atom);
  IntegerSet integers_in(const Node& node) const;

  // In leaves.cpp: its leaves. Each gives nothing or false if the node is to be halved instead.
  std::optional<verify::Leaf> settle(Job& job);
  /// Moves the sample to where few weights vanish and few bounds tie, if the node has many parameters.
  void generalise(Job& job) const;
  /// Lists bounds that hold at the sample, and that imply the test on what is left of the node.
  void choose_bounds(Job& job, const verify::Test& test, std::vector<verify::Test>& bounds);
  bool add_bounds(Job& job, std::vector<verify::Test> bounds, verify::Leaf& leaf);
  std::optional<verify::Sweep> sweep(Job& job, const verify::Test& test);
  const Entry& system_for(Job& job, const verify::Test& test);
  std::optional<verify::Estimate> estimate(Job& job, const Entry& entry, const verify::Test& test);
  std::vector<Formula> conditions_of(const Entry& entry, const verify::Estimate& estimate, const verify::Test& test,
                                     const Node& node) const;

  const verify::Task& task_;
  std::deque<Library>& libraries_;
  Tables& tables_;
  PointValues& points_;
  Route route_;
  const Decider& decider_;
  const Monitor& monitor_ = decider_.monitor();
  std::vector<EmptySet> empty_sets_;
};

}  // namespace parapet::certify
