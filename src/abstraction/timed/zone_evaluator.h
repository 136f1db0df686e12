// The backwards system with numbers for values, as an engine that can take turns with another.
#pragma once

#include "abstraction/evaluator.h"
#include "abstraction/timed/start_classes.h"
#include "abstraction/timed/valued_search.h"

namespace parapet::timed {

/// A search whose `bounds` speak of the state in which all clocks are 0. They need plain zones.
class ZoneComputation : public Computation {
 public:
  /// After the end, the values at the start place, best first; any other state has 0. Nothing if it gave up.
  virtual std::optional<std::vector<StartValue>> start_values() const = 0;
  virtual std::size_t node_count() const = 0;
};

class ZoneEvaluator : public Evaluator {
 public:
  /// `keep` is Keep::Origin or Keep::StartPlace.
  ZoneEvaluator(Objective objective, const Face& face, Keep keep);

  const Objective& objective() const { return objective_; }

  bool is_complemented() const override { return objective_.complemented; }
  bool has_cheap_fractions() const override { return true; }
  std::unique_ptr<Computation> begin(const Arithmetic& arithmetic, Side side, const Box& box,
                                     const Monitor& monitor) override {
    return begin_search(arithmetic, side, box, monitor);
  }
  std::unique_ptr<ZoneComputation> begin_search(const Arithmetic& arithmetic, Side side, const Box& box,
                                                const Monitor& monitor);
  /// It sees only the branches whose weights are positive at the point.
  std::optional<Tangent> tangent(const Face& face, const FloatPoint& point, const Monitor& monitor) override;

 private:
  Objective objective_;
  Keep keep_;
  MoveWeights weights_;
};

}  // namespace parapet::timed
