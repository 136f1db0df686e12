// Parameter lifting for expected rewards.
#pragma once

#include "pmdp/lifting.h"

namespace parapet {

/// Like Lifter, for a pMDP of gains or costs. Safe across threads.
class RewardLifter {
 public:
  explicit RewardLifter(const Pmdp& pmdp);

  /// A proved bound on the value of the first root at all points of `box` that are in the pMDP's face. Nothing if none
  /// is found, as where a corner of the box lets a loop go on for ever.
  std::optional<Rational> bound(const Box& box, Side side, const Monitor& monitor) const;

 private:
  struct Data;
  class Game;
  std::shared_ptr<const Data> data_;
};

}  // namespace parapet
