// The backwards system with parameter lifting: each firing zone picks the best, or the worst, corner of a box.
#pragma once

#include "abstraction/timed/objective.h"
#include "pmdp/lifting.h"

namespace parapet::timed {

/// The distinct lists of weights that the moves of a graph have.
struct MoveWeights {
  MoveWeights(const Graph& graph, const Face& face);

  std::vector<std::vector<RationalFunction>> distributions;
  std::vector<std::uint32_t> of_move;
};

struct LiftedBound {
  Rational value;
  std::size_t node_count = 0;  ///< Without those that later rounds of a cycle have replaced.
};

/// A bound on the probability of the objective's targets, over all of `box` that is in the face. The zones are plain.
/// Nothing if lifting would not be sound, or the corners' fractions are too long.
std::optional<LiftedBound> lifted_bound(const Objective& objective, const MoveWeights& weights, const Box& box,
                                        Side side, const Monitor& monitor);

}  // namespace parapet::timed
