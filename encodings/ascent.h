// Why a supremum on an open border is not attained: every point that comes close has a better neighbour.
#pragma once

#include "nra/real_set.h"
#include "pmdp/lifting.h"

namespace parapet {

/// A value is made of `options` by taking minima and maxima. The formula holds only at points of `face` from which a
/// short step along one axis stays in the face, and moves the value strictly towards `side`. It is right where the
/// value lies in `values`.
Formula has_better_neighbour(const RealSet& face, const std::vector<RationalFunction>& options, Side side,
                             const Interval& values);

}  // namespace parapet
