// Bounds over a box of probability parameters, straight from an engine. Where the pMDP is large, as under a long
// deadline, this is faster by orders of magnitude, since it is never built.
#pragma once

#include "abstraction/abstraction.h"
#include "pmdp/gradient.h"
#include "pmdp/lifting.h"

namespace parapet {

/// For one face and one thread. It keeps what it has built for recent clock valuations, but its answers do not depend
/// on what it was asked before.
class BoxBounds {
 public:
  BoxBounds(Automata& automata, RealSet face, EngineKind engine = EngineKind::Auto, Faces faces = Faces::Listed);
  ~BoxBounds();

  /// A proved bound on the property's probability at `integers`, for all well-formed valuations in both `box` and the
  /// face. It tends to the probability as the box shrinks. With `enough`, work may stop once the bound is strictly
  /// better than that. Nothing if there are too many faces, or if zones meet a cycle that is too slow for them; a
  /// Lifter has no such limit.
  std::optional<Rational> bound(const IntegerPoint& integers, const Box& box, Side side, const Decider& decider,
                                const std::optional<Rational>& enough = {});
  /// A guess at the probability at a point of the face, and at its gradient. Nothing unless the engine is zones.
  std::optional<Tangent> tangent(const IntegerPoint& integers, const FloatPoint& point, const Decider& decider);

 private:
  struct Data;
  std::unique_ptr<Data> data_;
};

}  // namespace parapet
