#pragma once

#include "abstraction/face.h"
#include "abstraction/rule.h"
#include "regions/integer_set.h"

namespace parapet::timed {

/// An optimal scheduler for a probability in a pta. `face` is one well-formed point.
Strategy optimal_rules(Automaton& automaton, const IntegerPoint& integers, Face& face, const Monitor& monitor);

}  // namespace parapet::timed
