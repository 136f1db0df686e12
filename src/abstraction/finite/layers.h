// A state graph under a deadline, laid out for a sweep that never builds their product.
//
// The value of a state at one time depends only on values at the same or later times. So a sweep goes from the deadline
// back to 0, and keeps for each state a ring of its last few values. Most states can be reached only at some times:
// once in a period, say, or early on. States that share those times form a *cohort*, which is visited just then.
#pragma once

#include "abstraction/finite/state_graph.h"
#include "pmdp/lifted_weights.h"

namespace parapet::finite {

/// The value is the greatest probability of a target: of the goal or, for a minimum, of all that rules it out.
struct Layers {
  /// The slots that always hold the values 0 and 1.
  static constexpr std::uint32_t kZeroSlot = 0;
  static constexpr std::uint32_t kOneSlot = 1;

  /// Where a value is kept at visit number `visit` of some cohort. Visits count from the earliest time.
  struct Place {
    std::uint32_t ring = kZeroSlot;
    std::uint32_t mask = 0;  ///< The size of the ring is a power of two, and this is one less.
    std::uint32_t stride = 0;
    std::uint32_t offset = 0;

    std::uint32_t slot(std::uint32_t visit) const { return ring + ((visit * stride + offset) & mask); }
  };

  struct Choice {
    std::int64_t delay;
    std::uint32_t shape;
    std::uint32_t first_successor;  ///< In `successors`, which has one for each weight of the shape.
  };

  struct State {
    std::uint32_t ring;
    std::uint32_t mask;
    std::uint32_t first_choice;  ///< There is at least one, and they end where those of the next state begin.
    std::uint32_t cycle_size;    ///< If not 0, so many states from this one on can circle without time passing.

    std::uint32_t slot(std::uint32_t visit) const { return ring + (visit & mask); }
  };

  /// The states from `first_state` up to `end_state` are visited at `first_time + visit * period`, up to `last_time`.
  struct Cohort {
    std::int64_t first_time;
    std::int64_t last_time;
    std::int64_t period;
    std::uint32_t first_state;
    std::uint32_t end_state;
    std::uint32_t weight_count;
    bool recurs;  ///< Whether it can be reached at ever later times.

    std::int64_t visits() const { return (last_time - first_time) / period + 1; }
  };

  std::int64_t deadline = 0;
  std::uint32_t late_slot = kZeroSlot;  ///< What a choice is worth if its delay passes the deadline.
  Place start;
  std::uint32_t slot_count = 2;
  /// In the order of their visits at one time. Cohorts, and states within one, follow those that they lead to at once.
  std::vector<Cohort> cohorts;
  std::vector<State> states;  ///< With one more at the end, for its `first_choice`.
  std::vector<Choice> choices;
  std::vector<Place> successors;
  mdp::ShapeTable shapes;

  /// After `steady_from` and up to `steady_until`, the sweep does the same to the same slots once in every
  /// `repetition`. That is 0 if it is too long to be of use.
  std::int64_t repetition = 0;
  std::int64_t steady_from = 0;
  std::int64_t steady_until = 0;
};

Layers lay_out(const StateGraph& graph, std::int64_t deadline, Extremum extremum, const Face& face,
               const Monitor& monitor);

}  // namespace parapet::finite
