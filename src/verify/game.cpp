#include "verify/game.h"

#include <algorithm>

namespace parapet::verify {
namespace {

/// The values of the target, or none if it is undefined; and then each clock that is set, with its term.
std::vector<std::vector<std::int64_t>> sort_key(const Action::Effect& branch, const Automaton& automaton) {
  if (branch.target.location == LocationId::Undefined) return {};
  std::vector<std::vector<std::int64_t>> key{automaton.values(branch.target.location)};
  for (const auto& [clock, term] : branch.resets)
    key.insert(key.end(), {{static_cast<std::int64_t>(clock), term.constant}, term.coefficients});
  return key;
}

}  // namespace

bool is_estimate(Purpose purpose) { return purpose == Purpose::Upper || purpose == Purpose::Lower; }

bool is_mirrored(const Problem& problem) {
  return problem.query.complemented != (problem.query.extremum == Extremum::Min);
}

Game::Game(Automaton& automaton, Purpose purpose, std::vector<RationalFunction> vanishing, std::optional<Term> tick)
    : automaton_(automaton), purpose_(purpose), vanishing_(std::move(vanishing)), tick_(std::move(tick)) {
  if (is_estimate(purpose)) deadline_ = automaton.deadline();
  require(!tick_ || (is_timed() && !deadline_), "a tick needs a pta, and no deadline");
}

std::size_t Game::clock_count() const {
  return automaton_.clock_count() + (is_timed() && (deadline_ || tick_) ? 1 : 0);
}

Predicate Game::invariant(const Place& place) const { return condition(location(place).invariant); }

Predicate Game::admitted(const Place& place) const {
  const Predicate inside = invariant(place);  // Read in any case, so that a place out of range is rejected.
  return automaton_.problem().program.invariant_role == InvariantRole::RestrictsStates ? inside : truth(true);
}

Predicate Game::in_time(const Place& place) const {
  if (!deadline_) return truth(true);
  const Strictness strictness = automaton_.problem().query.deadline_strictness;
  if (is_timed()) return predicate(Constraint{added_clock(), ClockId::Zero, strictness, *deadline_});
  return predicate(Constraint{.strictness = strictness, .bound = plus_multiple(*deadline_, -1, {place.steps})});
}

Predicate Game::running(const Place& place) const { return condition(location(place).running) & in_time(place); }

Predicate Game::goal(const Place& place) const { return condition(location(place).goal) & in_time(place); }
Predicate Game::exit(const Place& place) const { return condition(location(place).exit) | !in_time(place); }

Predicate Game::won(const Place& place) const {
  if (!is_estimate(purpose_)) return !running(place);
  return is_minimum() ? exit(place) : goal(place);
}

Predicate Game::lost(const Place& place) const {
  if (!is_estimate(purpose_)) return truth(false);
  return is_minimum() ? goal(place) : exit(place);
}

std::vector<Action> Game::actions(const Place& place) const {
  const std::int64_t steps = deadline_ && !is_timed() ? place.steps + 1 : 0;
  std::vector<Action> actions;
  for (const Edge& edge : automaton_.edges(place.location)) {
    Action action{condition(edge.guard), edge.validity};
    for (const Branch& branch : edge.branches) {
      if (std::ranges::find(vanishing_, automaton_.weight(branch.weight)) != vanishing_.end()) {
        action.vanishing.push_back(branch.weight);
      } else {
        action.branches.push_back({branch.weight, {branch.target, steps}, automaton_.resets(branch.resets)});
      }
    }
    // The automaton's own order depends on what was explored before.
    std::ranges::sort(action.branches, {}, [&](const Action::Effect& branch) { return sort_key(branch, automaton_); });
    actions.push_back(std::move(action));
  }
  if (tick_) {
    actions.push_back({.guard = predicate(at_least(added_clock(), *tick_)),
                       .branches = {{WeightId::One, place, {{added_clock(), {}}}}},
                       .is_tick = true});
  }
  return actions;
}

Predicate Game::enabled(const Action& action) const {
  Predicate result = action.guard;
  for (const Action::Effect& branch : action.branches) {
    result = std::move(result) & after_resets(admitted(branch.target), branch.resets);
  }
  return result;
}

std::vector<Reset> Game::start() const {
  std::vector<Reset> resets;
  for (std::size_t clock = 1; clock <= clock_count(); ++clock) resets.push_back({id_at<ClockId>(clock), {}});
  return resets;
}

}  // namespace parapet::verify
