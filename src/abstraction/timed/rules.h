#pragma once

#include "abstraction/face.h"
#include "regions/integer_set.h"

namespace parapet::timed {

/// An optimal scheduler of a pta, as numbered rules: each says how long to wait, which command to take, and which rule
/// follows each outcome. `face` is one well-formed point.
std::string describe_rules(Automaton& automaton, const IntegerPoint& integers, Face& face, const Monitor& monitor);

}  // namespace parapet::timed
