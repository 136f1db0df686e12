#include "verify/game.h"

#include <algorithm>
#include <set>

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

using FilterKind = Property::Filter::Kind;

/// A dtmc has no choice but that of a filter's state.
bool seeks_minimum(const Problem& problem) {
  const Query& query = problem.query;
  if (problem.program.type != ModelType::Dtmc || query.branches_are_choices || !problem.is_filtered())
    return query.extremum == Extremum::Min;
  return (problem.property.filter.kind == FilterKind::Min) != query.complemented;
}

}  // namespace

bool is_estimate(Purpose purpose) { return purpose == Purpose::Upper || purpose == Purpose::Lower; }

bool is_mirrored(const Problem& problem) { return problem.query.complemented != seeks_minimum(problem); }

bool has_game(const Problem& problem) {
  const FilterKind kind = problem.property.filter.kind;
  return !problem.is_filtered() || kind == FilterKind::Only || kind == FilterKind::First ||
         kind == (is_mirrored(problem) ? FilterKind::Min : FilterKind::Max);
}

Game::Game(Automaton& automaton, Purpose purpose, std::vector<RationalFunction> vanishing, std::optional<Term> tick)
    : automaton_(automaton),
      purpose_(purpose),
      vanishing_(std::move(vanishing)),
      tick_(std::move(tick)),
      is_minimum_(seeks_minimum(automaton.problem())) {
  const bool is_reward = automaton.problem().query.expectation.has_value();
  require(is_reward ? !is_estimate(purpose) : purpose != Purpose::Exact, "the purpose does not fit the property");
  require(!tick_ || purpose != Purpose::Exact, "an exact system has no ticks");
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
  if (purpose_ == Purpose::Exact) return goal(place);
  if (!is_estimate(purpose_)) return !running(place);
  return is_minimum() ? exit(place) : goal(place);
}

Predicate Game::lost(const Place& place) const {
  if (purpose_ == Purpose::Exact) return exit(place);
  if (!is_estimate(purpose_)) return truth(false);
  return is_minimum() ? goal(place) : exit(place);
}

bool Game::is_kept(WeightId weight, Action& action) const {
  const bool vanishes = std::ranges::find(vanishing_, automaton_.weight(weight)) != vanishing_.end();
  (vanishes ? action.vanishing : action.positive).push_back(weight);
  return !vanishes;
}

void Game::add_reward(WeightId amount, Action& action) const {
  if (!automaton_.weight(amount).is_zero() && is_kept(amount, action)) action.reward = amount;
}

/// They are sought among all reachable locations, so `search` comes to rely on every edge of those.
std::vector<LocationId> Game::filtered_starts(Action& search) const {
  std::vector<LocationId> reached;
  while (reached.size() < automaton_.initial_count()) reached.push_back(id_at<LocationId>(reached.size()));
  if (!automaton_.problem().property.filter.states) return reached;
  std::vector<LocationId> starts;
  std::set<LocationId> seen(reached.begin(), reached.end());
  std::set<ValidityId> valid;
  std::map<WeightId, bool> kept;
  for (std::size_t i = 0; i < reached.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows.
    require(reached[i] != LocationId::Undefined, "a branch takes a variable out of its range");
    if (const std::optional<LocationId> start = automaton_.filtered_start(reached[i])) starts.push_back(*start);
    for (const Edge& edge : automaton_.edges(reached[i])) {
      valid.insert(edge.validity);
      for (const Branch& branch : edge.branches) {
        if (!kept.contains(branch.weight)) kept[branch.weight] = is_kept(branch.weight, search);
        if (kept[branch.weight] && seen.insert(branch.target).second) reached.push_back(branch.target);
      }
    }
  }
  search.also_valid.assign(valid.begin(), valid.end());
  return starts;
}

std::vector<Action> Game::root_actions() const {
  Action search{truth(true)};
  std::vector<LocationId> starts = filtered_starts(search);
  const FilterKind kind = automaton_.problem().property.filter.kind;
  require(!starts.empty() && (kind != FilterKind::Only || starts.size() == 1), "the filter has no state, or too many");
  std::ranges::sort(starts, {}, [&](LocationId start) { return automaton_.values(start); });
  std::vector<Action> actions(kind == FilterKind::First ? 1 : starts.size(), search);
  for (std::size_t i = 0; i < actions.size(); ++i) actions[i].branches = {{WeightId::One, {starts[i], 1}}};
  return actions;
}

Action Game::waiting(const Place& place) const {
  Action action{truth(true)};
  if (!is_timed() || !automaton_.problem().query.expectation) return action;
  const Payment rate = automaton_.rate(place.location);
  action.validity = rate.validity;
  if (purpose_ == Purpose::Exact) add_reward(rate.amount, action);
  return action;
}

std::vector<Action> Game::actions(const Place& place) const {
  if (is_root(place)) return root_actions();
  const std::int64_t steps = deadline_ && !is_timed() ? place.steps + 1 : place.steps;
  const std::span<const Edge> edges = automaton_.edges(place.location);
  std::vector<Action> actions;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    Action action{condition(edges[i].guard), edges[i].validity};
    for (const Branch& branch : edges[i].branches) {
      if (is_kept(branch.weight, action))
        action.branches.push_back({branch.weight, {branch.target, steps}, automaton_.resets(branch.resets)});
    }
    // The automaton's own order depends on what was explored before.
    std::ranges::sort(action.branches, [&](const Action::Effect& a, const Action::Effect& b) {
      const auto order = sort_key(a, automaton_) <=> sort_key(b, automaton_);
      if (std::is_neq(order) || a.target == b.target) return std::is_lt(order);
      return automaton_.describe(a.target.location) < automaton_.describe(b.target.location);  // By their tallies.
    });
    if (purpose_ == Purpose::Exact) add_reward(automaton_.reward(place.location, i), action);
    const bool has_targets = action.branches.empty() || action.branches[0].target.location != LocationId::Undefined;
    if (is_estimate(purpose_) && automaton_.problem().query.branches_are_choices && has_targets) {
      action.guard = enabled(action);
      for (const Action::Effect& branch : action.branches)
        actions.emplace_back(action).branches = {{WeightId::One, branch.target, branch.resets}};
    } else {
      actions.push_back(std::move(action));
    }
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
