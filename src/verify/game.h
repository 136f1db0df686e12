// The automaton as a system sees it: which states are won and lost, and what can be done in the others.
#pragma once

#include "model/automaton.h"
#include "model/clocks/predicate.h"
#include "verify/certificate.h"

namespace parapet::verify {

/// A location, and for a dtmc or mdp with a deadline the number of steps that were taken. Under a filter, the place
/// without steps is a root whose actions lead to the filter's states, and every other place has one step.
struct Place {
  LocationId location = LocationId::Initial;
  std::int64_t steps = 0;
  auto operator<=>(const Place&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it
};

/// An edge without its vanishing branches, or the tick of the added clock.
struct Action {
  struct Effect {
    WeightId weight = WeightId::One;
    Place target;
    std::vector<Reset> resets;
  };
  Predicate guard;  ///< As written.
  ValidityId validity = ValidityId::Always;
  std::vector<Effect> branches;
  std::vector<WeightId> vanishing;  ///< The weights and rewards that it takes to be 0.
  bool is_tick = false;
  std::vector<WeightId> positive;      ///< Those that it takes to be positive.
  std::optional<WeightId> reward;      ///< In an exact game, what it pays unless that is 0.
  std::vector<ValidityId> also_valid;  ///< For the root, those of the edges by which the filter's states are found.
};

/// The value of the game is the greatest probability of a win. For Pmax, that is to reach the goal. For Pmin, it is to
/// leave `stay`, to miss the deadline, or to let time diverge first. Where the purpose is to show well-formedness or a
/// fault, the deadline is ignored, and to decide the query either way is to win. The exact game is that of an
/// expected reward, which is won at the goal.
class Game {
 public:
  /// The automaton has a start, and outlives the game.
  Game(Automaton& automaton, Purpose purpose, std::vector<RationalFunction> vanishing, std::optional<Term> tick);

  Automaton& automaton() const { return automaton_; }
  bool is_timed() const { return automaton_.problem().program.type == ModelType::Pta; }
  bool is_minimum() const { return is_minimum_; }
  bool has_deadline() const { return deadline_.has_value(); }
  bool has_tick() const { return tick_.has_value(); }
  /// Whether a run that lets time diverge, and never ends, is won.
  bool divergence_wins() const { return is_minimum() && !has_deadline(); }
  /// The model's clocks, and then one for the deadline or for ticks if there is need.
  std::size_t clock_count() const;

  /// Where time may pass.
  Predicate invariant(const Place& place) const;
  /// Holds of every state.
  Predicate admitted(const Place& place) const;
  // These three partition the clock valuations.
  Predicate running(const Place& place) const;
  Predicate won(const Place& place) const;
  Predicate lost(const Place& place) const;

  /// The location's edges in their order, and then the tick.
  std::vector<Action> actions(const Place& place) const;
  /// A unit of time in the place, as an action without branches. It has the rate of the reward, if there is one.
  Action waiting(const Place& place) const;
  /// The guard, strengthened. No branch of the action has an undefined target.
  Predicate enabled(const Action& action) const;
  /// Sets every clock to 0.
  std::vector<Reset> start() const;

 private:
  ClockId added_clock() const { return id_at<ClockId>(automaton_.clock_count() + 1); }
  bool is_root(const Place& place) const { return automaton_.problem().is_filtered() && place.steps == 0; }
  Location location(const Place& place) const {
    if (is_root(place)) return {};
    require(place.location != LocationId::Undefined, "a branch takes a variable out of its range");
    return automaton_.location(place.location);
  }
  Predicate condition(ConditionId id) const { return predicate(automaton_.condition(id)); }
  Predicate in_time(const Place& place) const;
  Predicate goal(const Place& place) const;
  Predicate exit(const Place& place) const;
  /// Notes in `action` whether the weight is taken to be 0, and returns whether it is taken to be positive.
  bool is_kept(WeightId weight, Action& action) const;
  void add_reward(WeightId amount, Action& action) const;
  std::vector<LocationId> filtered_starts(Action& search) const;
  std::vector<Action> root_actions() const;

  Automaton& automaton_;
  Purpose purpose_;
  std::vector<RationalFunction> vanishing_;
  std::optional<Term> tick_;
  std::optional<Term> deadline_;
  bool is_minimum_;
};

/// Whether the purpose is a bound on the value.
bool is_estimate(Purpose purpose);
/// Whether the property's value is a minimum. A probability is then 1 minus the value of the game.
bool is_mirrored(const Problem& problem);
/// Whether a game can stand for the filter, if there is one: it takes one state, or seeks what the scheduler does.
bool has_game(const Problem& problem);

}  // namespace parapet::verify
