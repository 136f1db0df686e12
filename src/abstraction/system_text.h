// A system with one root, in the formats of other tools.
#pragma once

#include "abstraction/abstraction.h"

namespace parapet {

/// An mdp in PRISM's language whose constants are `names`. Its opening comment has the lines of `comment`, and the
/// property that gives the probability.
std::string to_prism(const System& system, const std::vector<std::string>& names, const std::string& comment);

/// A graph for Graphviz. A state with several choices has a point for each.
std::string to_dot(const System& system, const std::vector<std::string>& names, const std::string& comment);

}  // namespace parapet
