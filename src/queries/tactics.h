// The ways to search a scope, as attempts that can take turns.
#pragma once

#include "queries/turns.h"

namespace parapet::queries {

/// Searches the face of a system with one root: sample points, then lifting and the closed form. What it finds has
/// the clock values `integers`.
Attempt search_system(System system, Quest quest, IntegerPoint integers);

/// Likewise, but hands the system's equations to the solver as they are.
Attempt solve_equations(System system, Quest quest, IntegerPoint integers);

/// Builds the parts of a quest in order, and searches each class. It decides every bounded quest. For `infinite`, see
/// AbstractionOptions.
Attempt search_parts(const Job& job, Quest quest, const std::vector<Variable>& infinite = {});

/// Whether BoxBounds applies.
bool has_lifted_zones(const Job& job);

/// Sample points and boxes, straight on the zones of a pta: for a bounded quest whose pMDP is slow to build.
Attempt search_zones(const Job& job, Quest quest);

/// Bounds an unbounded, convex quest by the limit of `infinite`. If the limit passes the target, it doubles those
/// parameters until they do too.
Attempt search_limit(const Job& job, Quest quest, std::vector<Variable> infinite);

}  // namespace parapet::queries
