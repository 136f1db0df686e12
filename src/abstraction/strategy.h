#pragma once

#include "abstraction/abstraction.h"

namespace parapet {

/// An optimal scheduler at one well-formed valuation, in the model's words: location, zone and command.
std::string describe_strategy(Automata& automata, const IntegerPoint& integers, const Point& reals,
                              const Monitor& monitor);

}  // namespace parapet
