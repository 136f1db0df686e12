// The rules for a system of cells. They reduce the timed automaton to a finite graph, and ask for no search.
#pragma once

#include <functional>

#include "verify/game.h"

namespace parapet::verify {

/// Where one action, or one delay, leads.
struct Choice {
  std::vector<std::pair<WeightId, Target>> branches;
};

/// What a system shows, at the valuations that meet its conditions.
struct Graph {
  Purpose purpose = Purpose::WellFormed;
  const Automaton* automaton = nullptr;
  std::vector<Formula> conditions;
  Target start = kWon;
  /// For an upper bound, all that can happen in each cell. For a lower bound, what the strategy does.
  std::vector<std::vector<Choice>> choices;
  /// For each cell, whether one of these choices may lead to a lower rank.
  std::vector<bool> descends;
};

/// Throws Rejected unless the predicate has no solution where the system's assumptions hold.
using Refute = std::function<void(const Predicate& absurd)>;

/// Throws Rejected unless `system` keeps the rules of its purpose. `automaton` is that of its structure, and outlives
/// the graph. The graph's conditions leave out those of `integer_conditions`.
Graph check_system(const System& system, const Proof& proof, Automaton& automaton, const Refute& refute,
                   const Monitor& monitor);

/// The system's structure and assumptions, as conditions on the valuation.
std::vector<Formula> integer_conditions(const System& system, const Problem& problem);

/// A bound on the property's probability, at the well-formed valuations that meet these conditions and the graph's.
struct Bounding {
  RationalFunction bound;
  Relation relation = Relation::AtMost;  ///< Of the probability to the bound: AtMost or AtLeast.
  std::vector<Formula> conditions;
};

/// Each of `values` counts in `functions`.
Bounding check_values(const Graph& graph, const std::vector<std::size_t>& values,
                      const std::vector<RationalFunction>& functions, const Monitor& monitor);

/// Where `bounding` settles its side of `test`.
Formula passes(const Bounding& bounding, const Threshold& test);

/// Holds where `function` is defined, and `function relation 0`.
Formula has_sign(const RationalFunction& function, Relation relation);

}  // namespace parapet::verify
