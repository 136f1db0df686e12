// Bounds on the value of a property, and the tests that they settle.
#pragma once

#include "verify/facts.h"
#include "verify/system.h"

namespace parapet::verify {

/// A bound on the property's value, at the well-formed valuations that meet these conditions and those of its graph.
struct Bounding {
  const Automaton* automaton = nullptr;
  Relation relation = Relation::AtMost;   ///< Of the value to the bound: AtMost or AtLeast.
  std::optional<RationalFunction> bound;  ///< Nothing for infinity.
  std::vector<Formula> conditions;
};

/// The bound on a probability that follows if `of_game` bounds the value of the game from `side`.
Bounding probability_bound(const Automaton& automaton, Purpose side, const RationalFunction& of_game);

/// For the valuations in `box`. The parameters that it fixes are put into the weights.
Bounding check_values(const Graph& graph, const Estimate& estimate, const std::vector<RationalFunction>& functions,
                      const Box& box, const Monitor& monitor);

/// The greatest or least value that the ranges of the single parameters allow. Nothing if there is no end.
std::optional<Integer> extreme(const Term& term, bool greatest, const Problem& problem, const Facts& facts);
/// The values of the integer parameters that shape the automaton, which the facts must fix. The others get 0.
std::vector<std::int64_t> structure_of(const Facts& facts, const Problem& problem);

/// For the valuations of `facts`. The automaton is that of their structure.
Bounding check_sweep(const Sweep& sweep, Automaton& automaton, const Facts& facts, const Monitor& monitor);

/// The function with each parameter put in that the box fixes, unless that divides by zero.
RationalFunction fixed_by(const Box& box, RationalFunction function);

/// What is asked of the values at a valuation, in negation normal form. The default holds always.
struct Test {
  enum class Kind {
    All,
    Any,
    Parameters,  ///< `condition` holds.
    Holds,       ///< The value of `part` meets its threshold.
    Fails,
    Bound,  ///< The value of `part` stands in `relation` to `bound`.
  };
  Kind kind = Kind::All;
  std::vector<Test> tests;
  Formula condition;
  std::size_t part = 0;
  Relation relation = Relation::AtMost;   ///< Never Equal or Unequal.
  std::optional<RationalFunction> bound;  ///< Nothing for infinity.

  /// AtMost or AtLeast: how a bound on the value must stand to it to settle a test of the kind Bound.
  Relation side() const { return satisfies(-1, relation) ? Relation::AtMost : Relation::AtLeast; }
};

Test operator!(Test test);
inline Test operator&(Test a, Test b) { return {Test::Kind::All, {std::move(a), std::move(b)}}; }
inline Test operator|(Test a, Test b) { return {Test::Kind::Any, {std::move(a), std::move(b)}}; }

/// A test of the value in `automaton`, as one of the kind Bound. Its `condition` is where that bound is defined.
Test as_bound(const Test& test, const Automaton& automaton);
/// Where the bounding, which is of the right part, shows that a test of its value holds.
Formula passes(const Bounding& bounding, const Test& test);

}  // namespace parapet::verify
