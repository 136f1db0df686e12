#include "abstraction/finite/digital.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "pmdp/lifted_weights.h"

namespace parapet::finite {
namespace {

/// All states at which the query is decided are one of these two, in place of a place.
constexpr std::int64_t kAtGoal = -1;
constexpr std::int64_t kAtExit = -2;

constexpr std::size_t kStatesInCache = 200000;
/// An exploration that gets this far mostly goes much further, and fills the memory.
constexpr std::size_t kManyStates = 500000;
constexpr double kGrowthOfMany = 16;

constexpr std::int64_t kLatestTime = std::int64_t{1} << 60U;

bool is_reset(const timed::Outcome& outcome, std::size_t clock) {
  return std::ranges::count(outcome.resets, id_at<ClockId>(clock), &ClockReset::clock) > 0;
}

}  // namespace

DigitalExploration::DigitalExploration(const timed::Graph& graph, timed::ClockSpace& space, const Monitor& monitor)
    : graph_(graph),
      space_(space),
      invariants_restrict_(space.automaton().problem().program.invariant_role == InvariantRole::RestrictsStates),
      found_(space.automaton().clock_count() + 1),
      now_(space.automaton().clock_count() + 1),
      next_(1, now_) {
  for (timed::PlaceIndex at = 0; at < graph.places.size(); ++at) {
    monitor.check();
    read_site(at);
  }
  propagate_caps(monitor);
  can_circle_ = timed::has_cycle_with_reset(graph);
  unit_ = std::max<std::int64_t>(unit_, 1);
  // Rounding all times of a run down, or all up, to whole units gives a run again. So a part of a unit is of no use.
  if (const Term* deadline = space.deadline()) {
    const std::int64_t time = value_of(space.guide().bound(*deadline, Strictness::Weak).raw);
    result_.deadline = time < 0 ? -1 : time / unit_;
  }
  index_of(now_);
}

Ticks DigitalExploration::ticks_of_state() const {
  return (300 + 80 * now_.size()) * (found_.size() > kStatesInCache ? 3 : 1);
}

double DigitalExploration::ticks_ahead() const {
  const double growth = std::max(1.0 * sites_.size() / sites_met_, found_.size() > kManyStates ? kGrowthOfMany : 1);
  const std::int64_t visits = result_.deadline && can_circle_ && period_ != 0 ? *result_.deadline / period_ : 0;
  return (growth - 1) * result_.states.size() * ticks_of_state() +
         2.0 * mdp::kTicksOfAProduct<double> * result_.steps.size() * visits;
}

auto DigitalExploration::formula_of(ConditionId id) -> const Formula* {
  const auto [entry, is_new] = formulas_.try_emplace(id);
  if (!is_new) return &entry->second;
  for (const Conjunction& conjunction : space_.automaton().condition(id)) {
    std::vector<Atom>& atoms = entry->second.emplace_back();
    for (const auto& [left, right, strictness, term] : conjunction) {
      ensure(left == ClockId::Zero || right == ClockId::Zero, "digital clocks meet no diagonal constraint");
      const auto clock = static_cast<std::uint32_t>(std::max(left, right));
      const std::int64_t sign = clock == 0 ? 0 : left == ClockId::Zero ? -1 : 1;
      atoms.push_back({clock, sign, space_.guide().bound(term, strictness).raw});
    }
  }
  return &entry->second;
}

void DigitalExploration::read_site(timed::PlaceIndex at) {
  const Automaton& automaton = space_.automaton();
  const timed::Place& place = graph_.places[at];
  const Location location = automaton.location(place.location);
  Site site{formula_of(location.invariant), formula_of(location.running), formula_of(location.goal),
            location.exit != ConditionId::False};
  const auto read = [&](const Formula* formula, const timed::Outcome* after = nullptr) {
    for (const std::vector<Atom>& conjunction : *formula) {
      for (const Atom& atom : conjunction) {
        if (atom.clock == 0 || atom.constant() < 0 || (after != nullptr && is_reset(*after, atom.clock))) continue;
        site.instants.emplace_back(atom.clock, atom.constant());
      }
    }
  };
  for (const Formula* formula : {site.invariant, site.running, site.goal}) read(formula);
  for (timed::MoveIndex i = place.first_move; i < place.end_move; ++i) {
    const timed::Move& move = graph_.moves[i];
    // An edge has one move for each convex piece of its guard.
    if (!site.commands.empty() && site.commands.back().move->edge == move.edge) continue;
    site.commands.push_back({&move, formula_of(automaton.known_edges(place.location)[move.edge].guard), false});
    read(site.commands.back().guard);
    for (const timed::Outcome& outcome : move.outcomes) {
      read(formula_of(automaton.location(graph_.places[outcome.target].location).invariant), &outcome);
      for (const ClockReset& reset : outcome.resets) unit_ = std::gcd(unit_, value_of(reset.value.raw));
    }
  }
  std::ranges::sort(site.instants);
  site.instants.erase(std::unique(site.instants.begin(), site.instants.end()), site.instants.end());
  site.caps.assign(now_.size(), -1);
  for (const auto& [clock, constant] : site.instants) {
    site.caps[clock] = constant;
    unit_ = std::gcd(unit_, constant);
  }
  sites_.push_back(std::move(site));
}

void DigitalExploration::propagate_caps(const Monitor& monitor) {
  std::set<std::pair<std::uint32_t, timed::PlaceIndex>> waiting;
  for (timed::PlaceIndex at = 0; at < sites_.size(); ++at) waiting.emplace(graph_.places[at].rank, at);
  while (!waiting.empty()) {
    monitor.check();
    const timed::PlaceIndex at = waiting.extract(waiting.begin()).value().second;
    for (const timed::Arrow& arrow : graph_.places[at].incoming) {
      const timed::Move& move = graph_.moves[arrow.move];
      for (std::size_t clock = 1; clock < now_.size(); ++clock) {
        std::int64_t& cap = sites_[move.source].caps[clock];
        if (cap >= sites_[at].caps[clock] || is_reset(move.outcomes[arrow.outcome], clock)) continue;
        cap = sites_[at].caps[clock];
        waiting.emplace(graph_.places[move.source].rank, move.source);
      }
    }
  }
  const auto forgets_clocks = [&](const timed::Outcome& outcome) {
    for (std::size_t clock = 1; clock < now_.size(); ++clock) {
      if (sites_[outcome.target].caps[clock] >= 0 && !is_reset(outcome, clock)) return false;
    }
    return true;
  };
  for (Site& site : sites_) {
    for (Command& command : site.commands) {
      command.forgets_clocks = std::ranges::all_of(command.move->outcomes, forgets_clocks);
    }
  }
}

bool DigitalExploration::holds(const Formula& formula, const Configuration& at) {
  const auto is_met = [&](const Atom& atom) {
    return raw_bound(atom.sign * at[atom.clock], Strictness::Weak) <= atom.bound;
  };
  return std::ranges::any_of(formula, [&](const auto& atoms) { return std::ranges::all_of(atoms, is_met); });
}

StateIndex DigitalExploration::index_of(Configuration& configuration) {
  Site& site = sites_[configuration[0]];
  sites_met_ += std::exchange(site.is_met, true) ? 0 : 1;
  if (!holds(*site.running, configuration)) {
    return index_of_decided(holds(*site.goal, configuration) ? kAtGoal : kAtExit);
  }
  for (std::size_t clock = 1; clock < configuration.size(); ++clock) {
    const std::int64_t cap = site.caps[clock];
    configuration[clock] = cap < 0 ? 0 : std::min(configuration[clock], cap + unit_);
  }
  return found_.insert(reinterpret_cast<const std::uint64_t*>(configuration.data()));
}

StateIndex DigitalExploration::index_of_decided(std::int64_t outcome) {
  std::vector<std::uint64_t> configuration(now_.size());
  configuration[0] = outcome;
  return found_.insert(configuration.data());
}

bool DigitalExploration::explore(std::size_t count) {
  for (; count > 0 && result_.states.size() < found_.size(); --count) {
    std::copy_n(found_[result_.states.size()], now_.size(), now_.begin());
    if (now_[0] < 0) {
      result_.close_state(LocationId::Undefined,
                          now_[0] == kAtGoal ? StateGraph::Status::Goal : StateGraph::Status::Exit);
      continue;
    }
    const Site& site = sites_[now_[0]];
    bool may_jump = true;
    for (const Command& command : site.commands) {
      if (holds(*command.guard, now_) && take(command)) may_jump = may_jump && command.forgets_clocks;
    }
    wait(site, may_jump);
    result_.close_state(graph_.places[now_[0]].location, StateGraph::Status::Running);
  }
  return result_.states.size() == found_.size();
}

void DigitalExploration::add_step(StateIndex target, WeightId weight, std::int64_t delay) {
  result_.steps.push_back({target, weight});
  const std::int64_t time = std::min(times_[result_.states.size()] + delay, kLatestTime);
  if (target == times_.size()) {
    times_.push_back(time);
  } else if (static_cast<std::int64_t>(found_[target][0]) >= 0 && time != times_[target] && period_ != 1) {
    period_ = std::gcd(period_, time - times_[target]);
  }
}

/// Whether it is enabled.
bool DigitalExploration::take(const Command& command) {
  const std::vector<timed::Outcome>& outcomes = command.move->outcomes;
  next_.resize(std::max(next_.size(), outcomes.size()));
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    Configuration& next = next_[i] = now_;
    next[0] = outcomes[i].target;
    for (const ClockReset& reset : outcomes[i].resets) next[index(reset.clock)] = value_of(reset.value.raw);
    if (invariants_restrict_ && !holds(*sites_[next[0]].invariant, next)) return false;
  }
  for (std::size_t i = 0; i < outcomes.size(); ++i) add_step(index_of(next_[i]), outcomes[i].weight, 0);
  result_.close_choice(command.move->edge, 0);
  return true;
}

// Guards are closed, so a command that is enabled between two instants is enabled at both. If it forgets the clocks,
// taking it in between is no better than at one of the two: a value only falls, or only rises, with the time that is
// left.
void DigitalExploration::wait(const Site& site, bool may_jump) {
  if (!holds(*site.invariant, now_)) return;
  std::optional<std::int64_t> until_next;
  for (const auto& [clock, constant] : site.instants) {
    const std::int64_t ahead = constant - now_[clock];
    if (ahead > 0) until_next = std::min(ahead, until_next.value_or(ahead));
  }
  const std::int64_t delay = may_jump ? until_next.value_or(unit_) : unit_;
  // After the last instant, nothing that is enabled here will read a clock again.
  const bool is_for_good = may_jump && !until_next;
  Configuration& later = next_.front() = now_;
  for (std::size_t clock = 1; clock < later.size(); ++clock) {
    later[clock] = is_for_good ? site.caps[clock] + unit_ : later[clock] + delay;
  }
  if (!holds(*site.invariant, later)) return;
  // Where there is an exit, `running` and `goal` are both closed. So a wait from one to the other passes the exit.
  const bool exits = site.has_exit && !holds(*site.running, later);
  add_step(exits ? index_of_decided(kAtExit) : index_of(later), WeightId::One, delay / unit_);
  result_.close_choice(StateGraph::kDelay, delay / unit_);
}

}  // namespace parapet::finite
