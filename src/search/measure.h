// The share of the region that is in a part of it.
#pragma once

#include "checkers/context.h"
#include "regions/volume.h"

namespace parapet::search {

/// Integer parameters are counted, and the others measured. The uncontrolled ones play no part.
class RegionMeasure {
 public:
  /// An unbounded parameter is counted to far beyond the simplest valuations of `landmarks`.
  RegionMeasure(const Context& context, const std::vector<Region>& landmarks);

  /// At least the share of the context's region that is in `region`. Where counting would take long, as with many wide
  /// ranges, it is estimated from samples, with a margin of three standard deviations. It does not throw Undecided.
  double share_of(const Region& region) const;

 private:
  double share_of_integers(const IntegerSet& integers) const;

  Context context_;
  regions::Measure reals_;
  IntegerSet window_;
  std::optional<Integer> count_;
  std::vector<IntegerPoint> samples_;  ///< Of the window, if it is not counted.
};

}  // namespace parapet::search
