// The walk over the parts of a scope that gives each valuation its verdict.
#pragma once

#include "queries/synthesis/uncontrolled.h"

namespace parapet::queries {

enum class Soundness { Open, Proved };

/// Adds the verdicts of `scope` to `findings`. Monotone parameters and limits spare it parts, and let it end on many
/// unbounded scopes. At a limit the rest is left open: it does not throw Undecided. A valuation may be put among the
/// failing ones if another does fail that differs from it only in Job::forall.
void walk_verdicts(const Job& job, const Scope& scope, Soundness soundness, const Target& target, Findings& findings);

}  // namespace parapet::queries
