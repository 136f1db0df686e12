// One run of an engine: it settles the valuations around one of them.
#pragma once

#include "abstraction/defect.h"
#include "abstraction/engine_portfolio.h"
#include "abstraction/finite/state_graph.h"
#include "support/text.h"
#include "zones/parameter_space.h"

namespace parapet {

/// Asks a search on polyhedral zones for only a bound against the threshold. See timed/extrapolation.h.
struct Extrapolation {
  Side side = Side::Upper;  ///< Of the value that the search maximises.
  unsigned fineness = 0;    ///< A greater one costs more, and gives a closer bound.
};

struct RunInput {
  Automaton& automaton;
  const IntegerSet& valuations;  ///< They all have the automaton's structural parameters.
  const IntegerPoint& guide;     ///< One of them, which the part holds unless a search on polyhedra is cut short.
  Face& face;
  const AbstractionOptions& options;
  const ParameterSpace* polyhedra = nullptr;  ///< If zones are to be polyhedral: a space around `valuations`.
  std::optional<Extrapolation> extrapolation;

  const Monitor& monitor() const { return face.decider().monitor(); }
};

/// Valuations of which some are to be settled next.
struct Task {
  Automata& automata;
  const IntegerSet& valuations;  ///< They agree on the structural parameters.
  const RealSet& reals;
  const IntegerPoint& guide;  ///< The simplest of `valuations`.
  const AbstractionOptions& options;
  const Decider& decider;
};

struct Settled {
  Part part;
  std::vector<RealSet> other_faces;  ///< With the part's own, they partition the task's reals.
};

/// Whether any bound will do that is on one side of a threshold.
inline bool is_one_sided(const AbstractionOptions& options) {
  return options.accuracy.threshold && !options.accuracy.precision && !options.accuracy.prefers_short_fraction;
}

/// Settles the valuations around the guide, by plain or parametric DBMs, or without zones if the model has no clocks.
Settled run_on_dbms(const Task& task);
/// Completes what one of the following functions has given for `input`.
Settled settled_by(Part part, const RunInput& input);

// Each gives the classes and the content of a part, and their union if there are several.
Part run_timed(const RunInput& input);
Part run_untimed(const RunInput& input);

/// Whether the product is Value, and the weight of each of `branches` is a number on the face.
template <class Branches, class WeightOf>
bool wants_numbers(const RunInput& input, const Branches& branches, WeightOf weight_of) {
  std::vector<bool> is_seen(input.automaton.weight_count());
  for (const auto& branch : branches) {
    const WeightId weight = std::invoke(weight_of, branch);
    if (!is_seen[index(weight)] && !input.face.weight(weight).constant()) return false;
    is_seen[index(weight)] = true;
  }
  return input.options.product == AbstractionOptions::Product::Value;
}

/// The probability at the guide, which is well-formed, by whichever engine is first.
Numbers numbers_by(std::span<const EngineEntry> engines, const RunInput& input);

/// The part of `valuations`, whose system is `graph`.
Part part_of_graph(const RunInput& input, IntegerSet valuations, finite::StateGraph graph);

/// `pmdp`, with weights that sum to 1 on the face made to do so identically.
Pmdp on_face_of(const RunInput& input, Pmdp pmdp);

/// The part of `classes`, each with its root in `pmdp`, as the product that was asked for.
Part part_of_system(const RunInput& input, std::vector<IntegerSet> classes, System system);

}  // namespace parapet
