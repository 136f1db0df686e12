// Zones that carry the clock parameters: one polyhedron over clocks and parameters, as in Alur, Henzinger and Vardi,
// "Parametric real-time reasoning". No comparison splits the valuations, so the cost follows the answer.
#pragma once

#include "zones/parameter_space.h"

namespace parapet {

/// The points at which `clocks[i] * clock i`, summed over the clocks, plus `offset` is not negative.
struct ZoneFacet {
  std::vector<std::int64_t> clocks;  ///< By ClockId.
  HalfSpace offset;                  ///< Over the parameters.
};

/// What stands behind a Zone whose guide has a ParameterSpace; the methods are those of Zone. Only whole values of the
/// parameters count, so points between them may be dropped at any time. Copies share the polyhedron until one changes.
class PolyhedralZone {
 public:
  /// Stands for no zone at all.
  PolyhedralZone() = default;
  PolyhedralZone(std::size_t clocks, ParameterSpace& space) : space_(&space), shape_(space.universe(clocks)) {}
  explicit operator bool() const { return space_ != nullptr; }

  RawBound bound(ClockId left, ClockId right) const;
  bool constrain(ClockId left, ClockId right, const Bound& bound);
  bool intersect(const PolyhedralZone& other);
  /// Keeps the points at which `clock` has the value of `bound`.
  bool fix(ClockId clock, const Bound& value);
  void release(ClockId clock);
  void add_future();
  bool add_past();
  void join(const PolyhedralZone& other);
  void widen(const PolyhedralZone& earlier);

  bool includes(const PolyhedralZone& other) const;
  bool surely_misses(const PolyhedralZone& other) const;
  bool is_unbounded() const;
  bool bounds(ClockId clock) const;
  std::size_t hash() const { return shape_->hash(); }
  std::vector<PolyhedralZone> without(const PolyhedralZone& other) const;

  std::vector<std::int64_t> inner_point() const { return shape_->inner_point(); }
  bool contains(polyhedral::Row point) const { return shape_->contains(point); }
  /// They cut out the zone's points whose clock values are whole.
  std::vector<ZoneFacet> facets() const;

 private:
  std::size_t clock_count() const { return shape_->width() - 1 - space_->variables().size(); }
  /// The polyhedron, for a change. It counts the work.
  polyhedral::Polyhedron& changed();
  /// The direction in which `sign` units of time lead.
  std::vector<std::int64_t> delay(std::int64_t sign) const;
  bool constrain(const polyhedral::LinearConstraint& constraint);
  /// Becomes the part of the universe that meets some constraints, which all its points do.
  void relax_to(const std::vector<polyhedral::LinearConstraint>& constraints);
  bool round_inwards();

  ParameterSpace* space_ = nullptr;
  std::shared_ptr<polyhedral::Polyhedron> shape_;
};

}  // namespace parapet
