// Finite systems that are built forwards, state by state: a dtmc or mdp, or a pta with digital clocks.
#pragma once

#include "abstraction/face.h"
#include "pmdp/pmdp.h"

namespace parapet::finite {

using StateIndex = std::uint32_t;

/// The first states are the starts, and only a filter has several. States are closed in order, each after its choices;
/// choices likewise after their steps.
struct StateGraph {
  enum class Status : std::uint8_t { Running, Goal, Exit };
  static constexpr std::uint32_t kDelay = UINT32_MAX;

  struct Step {
    StateIndex target;
    WeightId weight;
  };
  struct Choice {
    std::uint32_t end_step;
    std::uint32_t edge;  ///< Counts in the edges of the state's location, or is kDelay.
    std::int64_t delay;  ///< The units of time, or the steps, that it takes.
  };
  struct State {
    std::uint32_t end_choice;
    LocationId location;
    Status status;
  };

  std::vector<Step> steps;
  std::vector<Choice> choices;
  std::vector<State> states;
  StateIndex start_count = 1;
  std::optional<std::int64_t> deadline;  ///< The greatest total delay with which the goal still counts.

  void close_choice(std::uint32_t edge, std::int64_t delay);
  void close_state(LocationId location, Status status);
  std::uint32_t first_choice(StateIndex state) const { return state == 0 ? 0 : states[state - 1].end_choice; }
  std::span<const Step> steps_of(std::uint32_t choice) const {
    return {steps.data() + (choice == 0 ? 0 : choices[choice - 1].end_step), steps.data() + choices[choice].end_step};
  }
};

/// The product with the elapsed time, which has no deadline: a choice that passes it exits. `times` gets each state's
/// time. A graph with no deadline stays as it is.
StateGraph unrolled(StateGraph graph, const Monitor& monitor, std::vector<std::int64_t>* times = nullptr);

/// What the scheduler seeks. With no choice to make, a minimum is a maximum, which is simpler, unless a filter wants
/// the other.
Extremum extremum_of(const Problem& problem);

/// For each state, a choice with which a scheduler almost surely keeps out of the goal, while time diverges or until an
/// exit; or kNoChoice if it cannot.
std::vector<std::uint32_t> refuge_choices(const StateGraph& graph, const Monitor& monitor);

/// The query as a greatest probability of reaching StateId::Goal.
struct Translation {
  Pmdp pmdp;
  bool complemented = false;
  std::vector<StateId> state_ids;     ///< A state that has an id of its own keeps its choices, in their order.
  std::vector<std::uint32_t> refuge;  ///< For Pmin, the result of `refuge_choices`.
};

/// For a graph with no deadline.
Translation translate(const StateGraph& graph, const Problem& problem, const Face& face, const Monitor& monitor);

}  // namespace parapet::finite
