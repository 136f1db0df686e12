// Bounds over a box of probability parameters, straight from the zones. Where the pMDP of a pta is large, this is
// faster by orders of magnitude, since numbers prune where variables cannot.
#pragma once

#include "abstraction/abstraction.h"
#include "pmdp/lifting.h"

namespace parapet {

/// For one face of a pta and one thread. It keeps what it has built for recent clock valuations.
class BoxBounds {
 public:
  BoxBounds(Automata& automata, RealSet face);
  ~BoxBounds();

  /// A proved bound on the property's probability at `integers`, for all well-formed valuations in both `box` and the
  /// face. It tends to the probability as the box shrinks, to within about 2^-40 a step. Nothing if the weights are not
  /// multi-affine, or are no distribution at some corner.
  std::optional<Rational> bound(const IntegerPoint& integers, const Box& box, Side side, const Decider& decider);
  /// How many nodes the system of the last bound has.
  std::size_t last_node_count() const;

 private:
  struct Data;
  std::unique_ptr<Data> data_;
};

}  // namespace parapet
