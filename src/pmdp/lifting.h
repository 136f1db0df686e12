// Parameter lifting: bounds over a whole box, from a game in which each choice picks its own corner.
#pragma once

#include "pmdp/pmdp.h"
#include "support/monitor.h"

namespace parapet {

enum class Side { Lower, Upper };

/// Prepares a contracting pMDP once, for many boxes. Safe across threads.
class Lifter {
 public:
  explicit Lifter(const Pmdp& pmdp);

  /// A proved bound on the value of the first root at all points of `box` that are in the pMDP's face. The box may
  /// reach beyond the face. The bound tends to the value as a box inside the face shrinks, and weights of any form are
  /// handled. With `enough`, work may stop once the bound is strictly better than that, or is seen not to get there.
  Rational bound(const Box& box, Side side, const Monitor& monitor, const std::optional<Rational>& enough = {}) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace parapet
