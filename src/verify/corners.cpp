// The rules for corners, which turn the cells of an exact system into a finite MDP with the same expected reward.
//
// In such a cell all states can do the same, and the time up to its border is linear in the clocks. So to wait for a
// share of that time is worth as much as to toss a coin, and wait for all of it or not at all. A scheduler then meets
// only the points at which it arrives in a cell, and those at the border.
#include <algorithm>

#include "verify/system.h"

namespace parapet::verify {
namespace {

using ClockValues = std::vector<std::optional<Term>>;

struct CornerChecker {
  const System& system;
  const Proof& proof;
  const Game& game;
  const Refute& refute;

  void show(const Predicate& holds) const {
    if (const Predicate absurd = !holds; !absurd.is_false()) refute(absurd);
  }

  void show_equal(const Term& a, const Term& b) const {
    show(predicate(Constraint{.bound = plus_multiple(a, -1, b)}) &
         predicate(Constraint{.bound = plus_multiple(b, -1, a)}));
  }

  /// The corner `named` must lie in the cell `target`, and agree with `point` on each clock that it has a value for.
  Target arrive(Target named, Target target, const ClockValues& point) const {
    require(named < 0 ? named == target : static_cast<Target>(entry(system.corners, named).cell) == target,
            "a step leads to a corner of another cell");
    if (named < 0) return named;
    const ClockValues& stated = system.corners[named].point;
    require(stated.size() == point.size(), "a corner does not have one entry for each clock");
    for (std::size_t i = 0; i < point.size(); ++i) {
      require(point[i] || !stated[i], "a clock that had no value has one");
      if (stated[i]) show_equal(*stated[i], *point[i]);
    }
    return named;
  }

  std::vector<Choice> check(const Corner& corner, const std::vector<Action>& actions, const Action& waiting) const {
    require(corner.point.size() == game.clock_count(), "it does not have one entry for each clock");
    const Cell& cell = system.cells[corner.cell];
    std::vector<Choice> choices;
    for (std::size_t i = 0; i < actions.size(); ++i) {
      if (!cell.cover->actions[i] || cell.cover->actions[i]->empty()) continue;
      const Outcome& named = entry(corner.next, choices.size());
      Choice& choice = choices.emplace_back();
      if (actions[i].reward) choice.payment = game.automaton().weight(*actions[i].reward);
      for (const Action::Effect& branch : actions[i].branches) {
        ClockValues point = corner.point;
        for (const Reset& reset : branch.resets) point[index(reset.clock) - 1] = reset.value;
        const std::size_t k = choice.branches.size();
        choice.branches.emplace_back(branch.weight, arrive(entry(named, k), cell.cover->actions[i]->front()[k], point));
      }
    }
    if (!cell.cover->later.empty()) add_delay(corner, waiting, choices);
    return choices;
  }

  void add_delay(const Corner& corner, const Action& waiting, std::vector<Choice>& choices) const {
    const Cell& cell = system.cells[corner.cell];
    const auto named = [&] { return entry(entry(corner.next, choices.size()), 0); };
    const auto border =
        std::ranges::find_if(cell.zone, [&](std::size_t number) { return is_upper_bound(proof.constraints[number]); });
    Term delay{1};
    if (border == cell.zone.end()) {
      require(corner.waits && corner.point == ClockValues(corner.point.size()),
              "a clock has a value where time can pass for ever");
    } else {
      const Constraint& bound = proof.constraints[*border];
      const std::optional<Term>& value = corner.point[index(bound.left) - 1];
      require(value.has_value(), "the clock of the border has no value");
      delay = plus_multiple(bound.bound, -1, *value);
    }
    if (!corner.waits) {
      show_equal(delay, {});
      const std::vector<Target>& later = cell.cover->later;
      if (later.size() == 2) choices.push_back({{{WeightId::One, arrive(named(), later[1], corner.point)}}});
      return;
    }
    show(predicate(Constraint{.strictness = Strictness::Strict, .bound = delay}));
    ClockValues point = corner.point;
    for (std::optional<Term>& value : point) {
      if (value) value = plus_multiple(*value, 1, delay);
    }
    Choice choice{{{WeightId::One, arrive(named(), static_cast<Target>(corner.cell), point)}}, {}, true};
    const Problem& problem = game.automaton().problem();
    Polynomial units = problem.time_scale;
    if (problem.denominator) units = units * Polynomial::variable(problem.reals.size() + *problem.denominator);
    if (waiting.reward)
      choice.payment = game.automaton().weight(*waiting.reward) * polynomial_of(delay, problem) / units;
    choices.push_back(std::move(choice));
  }
};

}  // namespace

Choices check_corners(const System& system, const Proof& proof, const Game& game, const std::vector<Place>& places,
                      const Refute& refute, const Monitor& monitor) {
  const CornerChecker checker{system, proof, game, refute};
  checker.arrive(0, system.start, ClockValues(game.clock_count(), Term{}));
  Choices choices;
  for (const Corner& corner : system.corners) {
    monitor.check();
    within([&] { return "corner " + std::to_string(choices.size()); },
           [&] {
             const Place& place = entry(places, corner.cell);
             choices.push_back(checker.check(corner, game.actions(place), game.waiting(place)));
           });
  }
  return choices;
}

}  // namespace parapet::verify
