// How much of a real set lies in a part of it. The figures are floats, for no verdict rests on them.
#pragma once

#include "nra/real_set.h"

namespace parapet::regions {

/// The volume within the flat that the linear equations of a set span.
class Measure {
 public:
  /// At the monitor's limits it is coarser: it does not throw Undecided.
  /// The variables that `is_logarithmic` marks are positive, and measured in decades.
  Measure(const RealSet& whole, const Monitor& monitor, std::vector<bool> is_logarithmic = {});

  enum class Extent {
    Positive,
    Null,     ///< As of a curve.
    Unknown,  ///< It is too thin to tell.
  };

  /// Unless it is positive, shares are those of the set's box.
  Extent extent() const { return extent_; }
  /// At least the share of the whole that is in `part`, and at most 1. More boxes bring it closer.
  double share_of(const RealSet& part, std::size_t most_boxes, const Monitor& monitor) const;

 private:
  struct Volume {
    double lower = 0;
    double upper = 0;
  };

  double span_of(const Box& box, Variable variable) const;
  double volume_of(const Box& box) const;
  Volume volume_of(const RealSet& set, std::size_t most_boxes, const Monitor& monitor) const;

  Box box_;
  std::vector<bool> is_logarithmic_;
  std::vector<std::pair<Variable, Polynomial>> solved_;  ///< To be put in one after the other.
  std::vector<Variable> free_;
  double whole_ = 1;
  Extent extent_ = Extent::Positive;
};

}  // namespace parapet::regions
