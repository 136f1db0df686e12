// Why a supremum on an open border is not attained: every point that comes close has a better neighbour.
#pragma once

#include "queries/optimum/record.h"
#include "queries/piecewise.h"

namespace parapet::queries {

/// Holds only at points of `face` from which a short step along one axis stays in the face and makes the worst of
/// `forms` strictly better. It is right where that value lies in `values`.
Formula has_better_neighbour(const RealSet& face, const std::vector<ClosedForm>& forms, const Aim& aim,
                             const Interval& values);

}  // namespace parapet::queries
