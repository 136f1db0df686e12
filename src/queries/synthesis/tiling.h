// From a region to tilings: which prover serves which valuations.
#pragma once

#include "queries/synthesis/partition.h"
#include "queries/synthesis/refinement.h"

namespace parapet::queries {

/// The two partition the region, with Job::forall eliminated.
struct TiledRegion {
  std::vector<Tiling> tilings;
  Partition exact;  ///< The ill-formed valuations, those that boxes cannot settle, and those that were not reached.

  /// Whether each part has the coverage that was asked for.
  bool is_covered() const;
};

/// Why the region cannot be split into boxes, if it cannot.
std::optional<std::string> objection_to_boxes(const Job& job);

/// Each face of each class is decided to `coverage` by itself, so a thin one such as p=0 is too. At a limit the rest is
/// left open: it does not throw Undecided.
TiledRegion tile_region(const Job& job, const std::vector<ThresholdClass>& classes, const Rational& coverage);

}  // namespace parapet::queries
