#pragma once

#include "abstraction/abstraction.h"
#include "abstraction/rule.h"

namespace parapet {

/// An optimal scheduler at one well-formed valuation: the rules that it reaches, merged where they act alike.
Strategy optimal_strategy(Automaton& automaton, const IntegerPoint& integers, const Point& reals,
                          const Monitor& monitor);

}  // namespace parapet
