#include "verify/system.h"

#include <algorithm>
#include <set>

namespace parapet::verify {
namespace {

Predicate assigns_nothing_negative(std::span<const Action::Effect> branches) {
  Predicate result = truth(true);
  for (const Action::Effect& branch : branches) {
    for (const Reset& reset : branch.resets) result = std::move(result) & predicate(Constraint{.bound = reset.value});
  }
  return result;
}

class SystemChecker {
 public:
  SystemChecker(const System& system, const Proof& proof, const Game& game, const Refute& refute)
      : system_(system), proof_(proof), game_(game), refute_(refute), places_(system.cells.size()) {}

  Graph check(const Monitor& monitor) {
    graph_ = {system_.purpose, &game_.automaton(), {}, system_.start};
    const Problem& problem = game_.automaton().problem();
    require(!system_.is_closed || may_be_closed(system_.purpose, problem), "it cannot be closed");
    check_start();
    for (std::size_t number = 0; number < system_.cells.size(); ++number) {
      monitor.check();
      require(places_[number].has_value(), "a cell is not named by the start or by an earlier cell");
      const Place place = *places_[number];
      within([&] { return "cell " + std::to_string(number) + " (" + game_.automaton().describe(place.location) + ")"; },
             [&] { check_cell(number, place); });
    }
    for (const ClockId clock : ticking_) require(!raised_.contains(clock), "a clock that ticks is not only set to 0");
    state_conditions();
    if (system_.purpose == Purpose::Exact) finish_exact(monitor);
    return std::move(graph_);
  }

 private:
  /// What the rules for one cell share.
  struct Here {
    Target number;
    const Cell& cell;
    Place place;
    Predicate states;  ///< Those of the cell in which the game goes on.
    Predicate invariant;
    std::vector<Action> actions;
  };

  void show(const char* rule, Predicate given, const Predicate& follows) const {
    refute(rule, std::move(given) & !follows);
  }

  void refute(const char* rule, const Predicate& absurd) const {
    if (absurd.is_false()) return;
    within([&] { return std::string("it is not shown that ") + rule; }, [&] { refute_(absurd); });
  }

  Conjunction zone(const std::vector<std::size_t>& numbers) const {
    Conjunction result;
    for (const std::size_t number : numbers) {
      const Constraint& constraint = result.emplace_back(entry(proof_.constraints, number));
      require(std::max(index(constraint.left), index(constraint.right)) <= game_.clock_count(), "no such clock");
    }
    return result;
  }

  /// The states of `place` that `target` stands for. A state may always be counted as worse than it is, and what is
  /// worse depends on the purpose.
  Predicate member(Target target, const Place& place) {
    const Purpose purpose = system_.purpose;
    if (target == kWon) return purpose == Purpose::Upper ? truth(true) : game_.won(place);
    if (target == kLost)
      return purpose == Purpose::Lower || purpose == Purpose::IllFormed ? truth(true) : game_.lost(place);
    Predicate inside = predicate(zone(entry(system_.cells, target).zone));
    if (!places_[target]) places_[target] = place;
    require(places_[target] == place, "a cell is named in two locations");
    if (purpose == Purpose::WellFormed || purpose == Purpose::Exact) return inside;
    return inside & !(purpose == Purpose::Lower ? game_.lost(place) : game_.won(place));
  }

  Predicate members(const Here& here, const std::vector<Target>& targets) {
    Predicate result = truth(false);
    for (const Target target : targets) result = std::move(result) | member(target, here.place);
    return result;
  }

  Predicate lands(const Action& action, const Outcome& outcome) {
    require(outcome.size() == action.branches.size(), "an outcome does not have one target for each branch");
    Predicate result = truth(true);
    for (std::size_t i = 0; i < outcome.size(); ++i) {
      const Action::Effect& branch = action.branches[i];
      result = std::move(result) & after_resets(member(outcome[i], branch.target), branch.resets);
    }
    return result;
  }

  /// The system is right only where the action's weights are a distribution on its branches: on all of them, unless
  /// it is closed.
  void rely_on(const Action& action) {
    valid_.insert(action.validity);
    valid_.insert(action.also_valid.begin(), action.also_valid.end());
    zero_.insert(action.vanishing.begin(), action.vanishing.end());
    positive_.insert(action.positive.begin(), action.positive.end());
  }

  /// Whether the action takes, with positive probability, a branch whose number is `wanted`.
  template <class Wanted>
  bool may_take(const Action& action, const Wanted& wanted) {
    std::vector<WeightId> weights;
    for (std::size_t i = 0; i < action.branches.size(); ++i) {
      if (wanted(i)) weights.push_back(action.branches[i].weight);
    }
    if (system_.is_closed && !weights.empty()) positive_sums_.insert(weights);
    return !weights.empty();
  }

  /// All states in which the action is enabled at some valuation that the system serves.
  Predicate possibly_enabled(Action action) const {
    std::erase_if(action.branches, [&](const Action::Effect& branch) {
      // A branch without a target stays, to be rejected.
      return system_.is_closed && branch.target.location != LocationId::Undefined &&
             !game_.automaton().weight(branch.weight).constant();
    });
    return game_.enabled(action);
  }

  void state_conditions() {
    const Automaton& automaton = game_.automaton();
    std::vector<Formula>& conditions = graph_.conditions;
    for (const WeightId id : zero_) conditions.push_back(has_sign(automaton.weight(id), Relation::Equal));
    std::vector<Formula> interior;
    for (const WeightId id : positive_)
      (system_.is_closed ? interior : conditions).push_back(has_sign(automaton.weight(id), Relation::Greater));
    graph_.interior = Formula::all_of(interior);
    for (const std::vector<WeightId>& weights : positive_sums_) {
      RationalFunction sum;
      for (const WeightId id : weights) sum = sum + automaton.weight(id);
      conditions.push_back(has_sign(sum, Relation::Greater));
    }
    for (const ValidityId id : valid_) conditions.push_back(automaton.validity(id));
  }

  Predicate not_negative(Predicate states) const {
    for (const Reset& reset : game_.start()) states = std::move(states) & predicate(at_least(reset.clock, {}));
    return states;
  }

  void check_start() {
    const Predicate admitted = after_resets(game_.admitted({}), game_.start());
    if (system_.purpose == Purpose::IllFormed && system_.cells.empty()) {
      return show("the start is outside the invariant", truth(true), !admitted);
    }
    require(system_.purpose != Purpose::IllFormed || system_.start >= 0, "the path to a fault starts in no cell");
    if (system_.purpose == Purpose::WellFormed) show("the start is inside the invariant", truth(true), admitted);
    show("the start is in its cell", truth(true), after_resets(member(system_.start, {}), game_.start()));
  }

  void check_cell(std::size_t number, const Place& place) {
    const Cell& cell = system_.cells[number];
    const Predicate states = not_negative(predicate(zone(cell.zone)) & game_.running(place) & game_.admitted(place));
    const Here here{static_cast<Target>(number), cell, place, states, game_.invariant(place), game_.actions(place)};
    graph_.choices.emplace_back();
    graph_.descends.push_back(false);
    if (system_.purpose == Purpose::WellFormed) check_well_formed(here);
    if (system_.purpose == Purpose::IllFormed) check_ill_formed(here);
    if (system_.purpose == Purpose::Upper) check_cover(here);
    if (system_.purpose == Purpose::Lower) check_move(here);
    if (system_.purpose == Purpose::Exact) check_exact(here);
  }

  bool tolerates_timelocks() const { return game_.automaton().problem().timelocks == Timelocks::DeadEnds; }

  void check_well_formed(const Here& here) {
    check_cover(here);
    if (!game_.is_timed()) return;
    rely_on(game_.waiting(here.place));
    if (proof_.format > 1 && here.invariant.kind == Predicate::Kind::Any && !here.invariant.is_false()) {
      const Predicate hull = predicate(zone(here.cell.hull));
      show("the invariant is convex", not_negative(here.invariant), hull);
      show("the invariant is convex", not_negative(hull), here.invariant);
    }
    if (game_.is_minimum()) return check_move(here);
    if (tolerates_timelocks()) return;
    Predicate escapes = truth(false);
    for (std::size_t i = 0; i < here.actions.size(); ++i) {
      if (here.cell.cover->actions[i] && !here.actions[i].is_tick) {
        escapes = std::move(escapes) | game_.enabled(here.actions[i]);
      }
    }
    show("a command is enabled where time stops", here.states & !(here.invariant & just_after(here.invariant)),
         escapes);
    show("a command is enabled as time runs out", just_before(here.states & here.invariant) & !here.invariant,
         just_before(escapes));
  }

  /// A path of moves ends in a cell with a blame, or in a trap: cells with covers that name only each other.
  void check_ill_formed(const Here& here) {
    if (!here.cell.cover) return here.cell.blame ? check_blame(here) : check_move(here);
    require(!tolerates_timelocks(), "a timelock is no fault here");
    check_cover(here);
    for (const Choice& choice : graph_.choices.back()) {
      for (const auto& [weight, target] : choice.branches) {
        require(target >= 0 && system_.cells[target].cover, "a trap can be left");
      }
    }
    // Pmax tolerates Zeno traps, so for it only a timelock counts.
    for (const auto& outcomes : here.cell.cover->actions) {
      require(game_.is_minimum() || !outcomes || outcomes->empty(), "a command is enabled in a timelock");
    }
  }

  void check_blame(const Here& here) {
    const Blame& blame = *here.cell.blame;
    const Action action = blame.action ? entry(here.actions, *blame.action) : game_.waiting(here.place);
    show("the faulty command is enabled", here.states, action.guard);
    if (!blame.branch) return graph_.conditions.push_back(!game_.automaton().validity(action.validity));
    const Action::Effect& branch = entry(action.branches, *blame.branch);
    positive_.insert(branch.weight);
    if (branch.target.location == LocationId::Undefined) return;
    show("a clock is set to a negative value", here.states, !assigns_nothing_negative({&branch, 1}));
  }

  /// Whatever happens in the cell, it is no fault, and the cover names it.
  void check_cover(const Here& here) {
    require(here.cell.cover.has_value(), "it has no cover");
    const Cover& cover = *here.cell.cover;
    if (game_.is_timed()) {
      const Predicate next = member(here.number, here.place) | members(here, cover.later);
      const Predicate waits = here.states & here.invariant;
      show("a delay starts in a listed cell", waits & just_after(here.invariant), just_after(next));
      show("a delay ends in a listed cell", just_before(waits) & here.invariant, next);
      for (const Target target : cover.later) add_choice(here, {{{WeightId::One, target}}});
    }
    check_outcomes(here);
    if (system_.purpose == Purpose::IllFormed || (system_.purpose == Purpose::Upper && game_.divergence_wins())) {
      check_levels(here);
    }
  }

  void check_outcomes(const Here& here) {
    const Cover& cover = *here.cell.cover;
    require(cover.actions.size() == here.actions.size(), "its cover does not have one entry for each command");
    for (std::size_t i = 0; i < here.actions.size(); ++i) {
      const Action& action = here.actions[i];
      if (!cover.actions[i]) {
        show("a command is never enabled", here.states, !action.guard);
        continue;
      }
      const Predicate enabled = possibly_enabled(action);
      Predicate listed = truth(false);
      for (const Outcome& outcome : *cover.actions[i]) {
        listed = std::move(listed) | lands(action, outcome);
        add_choice(here, choice_of(action, outcome));
      }
      rely_on(action);
      show("no clock is set to a negative value", here.states & action.guard,
           assigns_nothing_negative(action.branches));
      show("a command has a listed outcome", here.states & enabled, listed);
    }
  }

  /// All states of the zone can do the same: each action has one outcome or is disabled, and a delay ends at one
  /// border, which is the zone's first upper bound. `later` is empty if no time passes, or else starts with the cell.
  void check_exact(const Here& here) {
    require(here.cell.cover.has_value(), "it has no cover");
    const Cover& cover = *here.cell.cover;
    const Conjunction bounds = zone(here.cell.zone);
    show("the game goes on all over the zone", not_negative(predicate(bounds)), here.states);
    check_outcomes(here);
    for (std::size_t i = 0; i < here.actions.size(); ++i) {
      if (!cover.actions[i] || cover.actions[i]->empty()) continue;
      require(cover.actions[i]->size() == 1, "a command has several outcomes");
      show("a command is enabled all over it", here.states, game_.enabled(here.actions[i]));
    }
    if (!game_.is_timed()) return;
    rely_on(game_.waiting(here.place));
    if (cover.later.empty()) return show("no time can pass", here.states, !here.invariant);
    const auto border = std::ranges::find_if(bounds, is_upper_bound);
    require(cover.later[0] == here.number && cover.later.size() <= (border == bounds.end() ? 1 : 2),
            "its delay has the wrong form");
    show("time can pass", here.states, here.invariant);
    if (border == bounds.end()) return;
    for (const Constraint& other : bounds) {
      if (is_upper_bound(other))
        show("a delay ends at its border", here.states, predicate(crossed_first(*border, other)));
    }
    const Predicate beyond =
        cover.later.size() == 1 ? !here.invariant : here.invariant & member(cover.later[1], here.place);
    show("it lists what lies beyond its border", here.states, on_crossing(beyond, *border));
  }

  void finish_exact(const Monitor& monitor) {
    if (game_.is_timed() && system_.start >= 0) {
      std::vector<Place> places;
      for (const std::optional<Place>& place : places_) places.push_back(*place);
      graph_.choices = check_corners(system_, proof_, game_, places, refute_, monitor);
      graph_.start = 0;
    }
    settle_infinity(graph_, monitor);
  }

  /// No run lets time diverge among the cells. Without an added clock, every command counts as a tick.
  void check_levels(const Here& here) {
    const Cover& cover = *here.cell.cover;
    const auto is_lower = [&](Target target) { return target < 0 || level_of(target) < cover.level; };
    const auto is_no_higher = [&](Target target) { return target < 0 || level_of(target) <= cover.level; };
    require(std::ranges::all_of(cover.later, is_no_higher), "a delay raises the level");
    for (std::size_t i = 0; i < here.actions.size(); ++i) {
      const bool ticks = here.actions[i].is_tick || !game_.has_tick();
      for (const Outcome& outcome : cover.actions[i].value_or(std::vector<Outcome>())) {
        require((!ticks && std::ranges::all_of(outcome, is_no_higher)) ||
                    may_take(here.actions[i], [&](std::size_t branch) { return is_lower(outcome[branch]); }),
                "a command has no branch to a lower level");
      }
    }
    if (game_.is_timed() && !game_.has_tick())
      refute("every delay leaves it", in_the_end(here.states & here.invariant));
  }

  /// The move is possible all over the cell, and makes progress.
  void check_move(const Here& here) {
    require(here.cell.move.has_value(), "it has no move");
    const Move& move = *here.cell.move;
    const bool ticks = move.action ? check_firing(here) : check_waiting(here);
    if (ticks && game_.divergence_wins() && system_.purpose != Purpose::IllFormed) return;
    const auto is_lower = [&](Target target) {
      return target >= 0 ? system_.cells[target].rank < here.cell.rank : system_.purpose != Purpose::IllFormed;
    };
    // A delay ends in any of its targets.
    require(move.action ? may_take(here.actions[*move.action], [&](std::size_t i) { return is_lower(move.to[i]); })
                        : !move.to.empty() && std::ranges::all_of(move.to, is_lower),
            "its move leads to no lower rank");
  }

  /// Returns whether the move ticks.
  bool check_firing(const Here& here) {
    const Move& move = *here.cell.move;
    const Action& action = entry(here.actions, *move.action);
    const bool sets_tick = may_take(action, [&](std::size_t i) {
      return std::ranges::count(action.branches[i].resets, move.tick, &Reset::clock) > 0;
    });
    for (const Action::Effect& branch : action.branches) {
      for (const Reset& reset : branch.resets) {
        if (reset.value != Term{}) raised_.insert(reset.clock);
      }
    }
    require(sets_tick || move.tick == ClockId::Zero, "a tick does not set its clock");
    if (sets_tick) ticking_.insert(move.tick);
    const Predicate possible =
        game_.enabled(action) & assigns_nothing_negative(action.branches) & lands(action, move.to);
    show("its move is possible", here.states, sets_tick ? possible & predicate(at_least(move.tick, {1})) : possible);
    rely_on(action);
    add_choice(here, choice_of(action, move.to));
    return sets_tick || !game_.is_timed();
  }

  /// Likewise. To wait for ever is a tick.
  bool check_waiting(const Here& here) {
    const Outcome& to = here.cell.move->to;
    require(game_.is_timed(), "only a pta has delays");
    const Predicate arrived = members(here, to);
    const Predicate waits = here.states & !arrived;
    const Predicate goes_on = here.invariant & (member(here.number, here.place) | arrived);
    show("its delay can start", waits, here.invariant & just_after(goes_on));
    show("its delay can go on", just_before(waits), goes_on);
    if (!to.empty()) refute("its delay ends", in_the_end(waits));
    for (const Target target : to) add_choice(here, {{{WeightId::One, target}}});
    return to.empty();
  }

  std::size_t level_of(Target target) const {
    const std::optional<Cover>& cover = entry(system_.cells, target).cover;
    require(cover.has_value(), "it leads to a cell that has no cover");
    return cover->level;
  }

  Choice choice_of(const Action& action, const Outcome& outcome) const {
    Choice choice{.takes_time = !game_.is_timed()};
    if (action.reward) choice.payment = game_.automaton().weight(*action.reward);
    for (std::size_t i = 0; i < outcome.size(); ++i)
      choice.branches.emplace_back(action.branches[i].weight, outcome[i]);
    return choice;
  }

  void add_choice(const Here& here, Choice choice) {
    for (const auto& [weight, target] : choice.branches) {
      if (target < 0 || system_.cells[target].rank < here.cell.rank) graph_.descends.back() = true;
    }
    graph_.choices.back().push_back(std::move(choice));
  }

  const System& system_;
  const Proof& proof_;
  const Game& game_;
  const Refute& refute_;
  std::vector<std::optional<Place>> places_;
  std::set<WeightId> zero_;
  std::set<WeightId> positive_;
  std::set<std::vector<WeightId>> positive_sums_;
  std::set<ValidityId> valid_;
  std::set<ClockId> ticking_;
  std::set<ClockId> raised_;  ///< The clocks that some move sets to other than 0.
  Graph graph_;
};

}  // namespace

Graph check_system(const System& system, const Proof& proof, Automaton& automaton, const Refute& refute,
                   const Monitor& monitor) {
  if (automaton.bad_start()) {
    require(system.purpose == Purpose::IllFormed, "a variable starts out of its range");
    return {Purpose::IllFormed, &automaton};
  }
  std::vector<RationalFunction> vanishing;
  for (const std::size_t number : system.vanishing) vanishing.push_back(entry(proof.functions, number));
  const Game game(automaton, system.purpose, vanishing, system.tick);
  return SystemChecker(system, proof, game, refute).check(monitor);
}

std::vector<Formula> integer_conditions(const System& system, const Problem& problem) {
  const auto parameter = [&](std::size_t i) { return Polynomial::variable(problem.reals.size() + i); };
  std::vector<Formula> conditions;
  for (std::size_t i = 0; i < problem.integers.size(); ++i) {
    if (!shapes_automaton(problem.integers[i])) continue;
    conditions.push_back(Formula::atom(parameter(i) - Polynomial(entry(system.structure, i)), Relation::Equal));
  }
  for (const Term& term : system.assumptions)
    conditions.push_back(Formula::atom(polynomial_of(term, problem), Relation::AtLeast));
  return conditions;
}

Polynomial polynomial_of(const Term& term, const Problem& problem) {
  require(term.coefficients.size() <= problem.integers.size(), "a term names no parameter");
  Polynomial sum(term.constant);
  for (std::size_t i = 0; i < term.coefficients.size(); ++i)
    sum = sum + Polynomial(term.coefficients[i]) * Polynomial::variable(problem.reals.size() + i);
  return sum;
}

bool may_be_closed(Purpose purpose, const Problem& problem) {
  return (purpose == Purpose::WellFormed || is_estimate(purpose)) && !problem.query.branches_are_choices &&
         !problem.property.filter.states;
}

Formula has_sign(const RationalFunction& function, Relation relation) {
  const Polynomial& above = function.numerator();
  const Polynomial& below = function.denominator();
  return (Formula::atom(below, Relation::Greater) & Formula::atom(above, relation)) |
         (Formula::atom(below, Relation::Less) & Formula::atom(above, converse(relation)));
}

}  // namespace parapet::verify
