// A short formula for a union of faces.
#pragma once

#include "nra/real_set.h"

namespace parapet::regions {

/// Agrees on `region` with the union of `wide` and `thin`, which lie in it. Mostly the conditions of the wide faces are
/// right on their borders too, so it gives those, with the exceptions. That takes only questions about thin sets, which
/// are cheap. Throws Undecided.
Formula unite(const std::vector<RealSet>& wide, const std::vector<RealSet>& thin, const RealSet& region,
              const Decider& decider);

}  // namespace parapet::regions
