// From a claim to its proof.
#pragma once

#include "nra/real_set.h"
#include "verify/task.h"

namespace parapet::certify {

/// Throws Undecided if it finds no proof, and InternalError if it finds that the claim is false.
verify::Proof prove(const verify::Claim& claim, const verify::Task& task, const Decider& decider);

}  // namespace parapet::certify
