// Bounds straight from an engine, for one clock valuation at a time. No pMDP is built, so this is the method for long
// deadlines, under which a pMDP and its fractions grow beyond reach.
#pragma once

#include "abstraction/box_bounds.h"
#include "checkers/checker.h"

namespace parapet::search {

class EngineChecker final : public Checker {
 public:
  /// The value is the one in `scenarios` that is worst for `direction`. The valuations are well-formed in all of them.
  EngineChecker(const Context& context, const Region& region, Scenarios scenarios = {}, Direction direction = {});

  /// Whether the engines can serve the region, and may be quicker there than a pMDP.
  static bool applies(const Context& context, const Region& region);
  /// Whether the weights can be bounded, and the system at `integers` is so large that its pMDP would cost more.
  bool beats_pmdp_at(const Context& context, const IntegerPoint& integers, const Point& point, Side side) const;

  bool reads_integers() const override { return true; }
  Extended bound(const Context& context, const IntegerPoint& integers, const Box& box, Side side,
                 const std::optional<Rational>& enough) const override;
  ValueBounds value(const Context& context, const IntegerPoint& integers, const Point& point,
                    const Accuracy& accuracy) const override;
  bool has_engine_tangents() const override { return has_tangents_; }
  Tangent engine_tangent(const Context& context, const IntegerPoint& integers, const FloatPoint& point,
                         Derivatives derivatives) const override;
  Evidence prove(const Context& context, const IntegerPoint& integers, const Box& box,
                 const Target& claim) const override;

 private:
  BoxBounds& box_bounds(const Context& context, std::size_t scenario) const;

  Scenarios scenarios_;
  Direction direction_;
  bool has_tangents_;
  std::vector<RealSet> faces_;                               ///< For each scenario.
  mutable std::vector<std::unique_ptr<BoxBounds>> engines_;  ///< For each worker and scenario, once it is needed.
};

/// The value of a valuation that is well-formed in all scenarios, in the one that is worst for `direction`.
ValueBounds worst_value(const Context& context, const Scenarios& scenarios, Direction direction,
                        const IntegerPoint& integers, const Point& point, const Accuracy& accuracy);

/// `region` with the parameters of `group` at their values in `valuation`. The region is a product of a set over
/// `group`, which has these values or only one other, and a set over the rest.
Region fixed_at(const Region& region, const ParameterGroup& group, const Valuation& valuation);

}  // namespace parapet::search
