// The rules for a system of cells. They reduce the timed automaton to a finite graph, and ask for no search.
#pragma once

#include <functional>

#include "verify/game.h"

namespace parapet::verify {

/// Where one action, or one delay, leads.
struct Choice {
  std::vector<std::pair<WeightId, Target>> branches;
  std::optional<RationalFunction> payment;  ///< In an exact system, its reward if that is positive.
  bool takes_time = false;                  ///< Likewise.
};
/// Those of each cell.
using Choices = std::vector<std::vector<Choice>>;

/// What a system shows, at the valuations that meet its conditions.
struct Graph {
  Purpose purpose = Purpose::WellFormed;
  const Automaton* automaton = nullptr;
  std::vector<Formula> conditions;
  Target start = kWon;
  /// For an upper bound, all that can happen in each cell. For a lower bound, what the strategy does. An exact
  /// system has them as `settle_infinity` leaves them.
  Choices choices;
  /// For each cell, whether one of these choices may lead to a lower rank.
  std::vector<bool> descends;
  Formula interior;  ///< Of a closed system, where the weight of each branch is positive.
};

/// What is known at one step of a refutation, each in the order in which it was met.
struct Hypotheses {
  std::vector<const Constraint*> constraints;
  std::vector<const Predicate*> disjunctions;
  std::size_t depth = 0;

  /// `a` outlives these hypotheses.
  void add(const Predicate& a);
  /// Throws Rejected unless the refutation `number` shows that `more` contradicts them and the system's assumptions.
  void refute(const Predicate& more, std::size_t number, const System& system, const Proof& proof,
              const Monitor& monitor) const;
};

/// Throws Rejected unless the predicate has no solution where the system's assumptions hold.
using Refute = std::function<void(const Predicate& absurd)>;

/// Throws Rejected unless `system` keeps the rules of its purpose. `automaton` is that of its structure, and outlives
/// the graph. The graph's conditions leave out those of `integer_conditions`.
Graph check_system(const System& system, const Proof& proof, Automaton& automaton, const Refute& refute,
                   const Monitor& monitor);

/// The system's structure and assumptions, as conditions on the valuation.
std::vector<Formula> integer_conditions(const System& system, const Problem& problem);

/// The choices of the corners of an exact system, whose cells are in `places` and have kept their own rules.
Choices check_corners(const System& system, const Proof& proof, const Game& game, const std::vector<Place>& places,
                      const Refute& refute, const Monitor& monitor);

/// Leaves an exact graph whose Bellman equations have one solution. A cell of infinite value loses its choices, and is
/// no target any more; as the start it becomes kLost. An end component that pays nothing is left from its first cell.
void settle_infinity(Graph& graph, const Monitor& monitor);

/// Whether a system may be closed. It may not where the actions themselves depend on which weights are 0.
bool may_be_closed(Purpose purpose, const Problem& problem);

/// The term's value, over the variables of a tree.
Polynomial polynomial_of(const Term& term, const Problem& problem);

/// Holds where `function` is defined, and `function relation 0`.
Formula has_sign(const RationalFunction& function, Relation relation);

}  // namespace parapet::verify
