// Parameter lifting (Quatmann, Dehnert, Jansen, Junges and Katoen): bounds over a whole box, from a game in which each
// choice picks its own corner. On a box that is one point, they are the value rounded outwards.
#pragma once

#include "pmdp/orientation.h"
#include "pmdp/pmdp.h"
#include "support/monitor.h"

namespace parapet {

/// Prepares a contracting pMDP once, for many boxes. Safe across threads.
class Lifter {
 public:
  explicit Lifter(const Pmdp& pmdp);

  /// A proved bound on the value of the first root at all points of `box` that are in the pMDP's face. The box may
  /// reach beyond the face. The bound tends to the value as a box inside the face shrinks, however close to 0 or 1 that
  /// is, and weights of any form are handled. With `enough`, work may stop once the bound is strictly better than that.
  Rational bound(const Box& box, Side side, const Monitor& monitor, const std::optional<Rational>& enough = {}) const;
  /// Likewise, with the caller's choice of anchor and floats.
  Rational bound(const Box& box, Orientation orientation, Floats floats, const Monitor& monitor) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace parapet
