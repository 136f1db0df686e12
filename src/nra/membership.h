#pragma once

#include "nra/real_set.h"

namespace parapet::nra {

/// `formula.holds_at(point)`, but nothing where that would take long and could not be interrupted: showing that a
/// polynomial vanishes at several irrational coordinates of high degree.
std::optional<bool> truth_at(const Formula& formula, const RealPoint& point, const Monitor& monitor);

}  // namespace parapet::nra
