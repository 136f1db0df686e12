// Finds the settings under which the checker's own sweep settles a test.
#pragma once

#include "verify/bounds.h"

namespace parapet::certify {

/// Whether the rule for sweeps may fit the problem. Only a sweep itself finds out about the constraints.
bool may_be_swept(const Problem& problem);

/// A sweep that shows `test`, which is of the kind Bound, for all valuations of `facts`. The automaton is that of their
/// structure. Nothing if its bound falls short, or if the rule does not fit.
std::optional<verify::Sweep> find_sweep(const verify::Test& test, Automaton& automaton, const verify::Facts& facts,
                                        const Monitor& monitor);

}  // namespace parapet::certify
