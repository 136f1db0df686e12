// Concrete runs at one valuation: the way to an ill-formed state, and the runs of --trace.
#pragma once

#include <algorithm>
#include <unordered_map>

#include "abstraction/face.h"

namespace parapet {

struct Path {
  struct State {
    LocationId location = LocationId::Initial;
    Point clocks;  ///< The values of Program::clocks.
  };
  struct Step {
    Rational delay;
    std::optional<std::size_t> edge;  ///< Counts in the edges of the location before. Missing if the step only waits.
    State state;                      ///< After the step.
    Rational weight = 1;              ///< Of its branch. Only the search for a most probable run fills it in.
  };

  State start;
  std::vector<Step> steps;

  /// The state after so many steps.
  const State& after(std::size_t count) const { return count == 0 ? start : steps[count - 1].state; }
};

/// The line that says to take an edge.
std::string describe_step(const Automaton& automaton, LocationId source, std::size_t edge);
/// A line for the start, and for each delay, command and arrival.
std::vector<std::string> describe(const Path& path, const Automaton& automaton);

/// What a run is to do about the goal of the query's `stay U goal`.
enum class Aim { Reach, Miss };

/// A run, and why nothing that follows can change its verdict.
struct DecidedRun {
  enum class End {
    Goal,
    Exit,       ///< Neither `stay` nor `goal` holds.
    Late,       ///< The deadline has passed.
    Loop,       ///< The steps from `loop` on repeat for ever.
    Idle,       ///< Time passes for ever.
    Avoidable,  ///< A scheduler can keep out of the goal for ever, though no short loop was found that does.
  };
  Path path;
  End end = End::Goal;
  std::size_t loop = 0;
};

/// The weights of a face that is one point, each computed once.
class PointWeights {
 public:
  explicit PointWeights(const Face& face) : face_(face) {}
  const Rational& operator()(WeightId id);

 private:
  const Face& face_;
  std::unordered_map<WeightId, Rational> known_;
};

/// Orders runs: the more probable comes first, and of two that are as probable, the one with fewer commands.
struct Likelihood {
  Rational probability = 1;
  std::size_t commands = 0;

  Likelihood then(const Rational& weight) const { return {probability * weight, commands + 1}; }
  bool precedes(const Likelihood& other) const {
    return probability != other.probability ? probability > other.probability : commands < other.commands;
  }
};

/// The queue of Dijkstra's algorithm, with products of weights for lengths. Ties leave in the order of their arrival.
template <class Item>
class LikeliestFirst {
 public:
  bool empty() const { return heap_.empty(); }

  void push(Likelihood likelihood, Item item, const Monitor& monitor) {
    monitor.spend(kTicksOfAMicrosecond + 4 * bit_length(likelihood.probability.get_den()));
    const double truncated = likelihood.probability.get_d();
    heap_.push_back({truncated, std::move(likelihood), arrivals_++, std::move(item)});
    std::push_heap(heap_.begin(), heap_.end());
  }

  std::pair<Likelihood, Item> pop() {
    std::pop_heap(heap_.begin(), heap_.end());
    std::pair first{std::move(heap_.back().likelihood), std::move(heap_.back().item)};
    heap_.pop_back();
    return first;
  }

 private:
  struct Entry {
    double truncated;  ///< Truncation is monotone, so where two of these differ, the probabilities differ likewise.
    Likelihood likelihood;
    std::size_t arrival;
    Item item;

    bool operator<(const Entry& other) const {
      if (truncated != other.truncated) return truncated < other.truncated;
      if (other.likelihood.precedes(likelihood)) return true;
      return !likelihood.precedes(other.likelihood) && arrival > other.arrival;
    }
  };

  std::vector<Entry> heap_;
  std::size_t arrivals_ = 0;
};

}  // namespace parapet
