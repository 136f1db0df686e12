// One run of an engine: it settles the valuations around one of them.
#pragma once

#include "abstraction/defect.h"
#include "support/text.h"

namespace parapet {

struct RunInput {
  Automaton& automaton;
  const IntegerSet& valuations;  ///< They all have the automaton's structural parameters.
  const IntegerPoint& guide;     ///< One of them, which the part must hold.
  Face& face;
  const AbstractionOptions& options;

  const Monitor& monitor() const { return face.decider().monitor(); }
};

// Each gives the classes and the content of a part, and their union if there are several.
Part run_engine(const RunInput& input);  ///< The one of the others that applies.
Part run_backwards(const RunInput& input);
Part run_digital(const RunInput& input);
Part run_untimed(const RunInput& input);

/// The part of `classes`, each with its root in `pmdp`, as the product that was asked for.
Part part_of_system(const RunInput& input, std::vector<IntegerSet> classes, System system);

}  // namespace parapet
