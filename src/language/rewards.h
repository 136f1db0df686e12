// Reward structures. Only those that a property uses are read, so that the others make no parameter.
#pragma once

#include "language/scope.h"

namespace parapet::language {

/// Appends a reward to those of `program`, which is made from `model`, and returns its position.
std::uint32_t add_reward(const syntax::RewardChoice& choice, const syntax::Model& model, Scope& scope,
                         Program& program);

}  // namespace parapet::language
