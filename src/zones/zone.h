// Convex sets of clock valuations: canonical difference bound matrices, or polyhedra over clocks and parameters.
#pragma once

#include <span>

#include "support/id.h"
#include "zones/guide.h"
#include "zones/polyhedral_zone.h"

namespace parapet {

/// `clock' = value`, with the value as the bound `<= value`.
struct ClockReset {
  ClockId clock = ClockId::Zero;
  Bound value;
};

/// A zone is plain if its guide has no symbolic parameter, and then it is a flat matrix of integers that never consults
/// the guide. If the guide has a ParameterSpace it is polyhedral, and its methods ensure what they say at each whole
/// valuation of that space, but a test that says false promises nothing. Otherwise it is a parametric DBM, and all that
/// its methods ensure holds all over the guide's polyhedron.
///
/// Every method leaves the zone canonical or empty, and throws Undecided sooner than overflow. Zones that meet in one
/// call have the same clocks and guide. Clocks are never negative.
class Zone {
 public:
  /// The empty zone.
  Zone() = default;
  /// All valuations of `clocks` clocks. The guide outlives the zone.
  Zone(std::size_t clocks, Guide& guide);

  bool is_empty() const { return size_ == 0; }
  /// The number of rows: the clocks and ClockId::Zero.
  std::size_t size() const { return size_; }
  Guide& guide() const { return *guide_; }
  /// The tightest bound on `left - right` in a zone that is not empty. For a polyhedral one, a number that bounds it at
  /// all valuations.
  Bound bound(ClockId left, ClockId right) const {
    const std::size_t k = index(left) * size_ + index(right);
    if (!plain_.empty()) return {plain_[k]};
    return polyhedral_ ? Bound{polyhedral_.bound(left, right)} : parametric_[k];
  }
  /// False as a condition unless the zone is polyhedral, and not empty.
  const PolyhedralZone& polyhedral() const { return polyhedral_; }

  // These three return whether anything is left.
  /// Keeps the points at which `left - right` meets `bound`.
  bool constrain(ClockId left, ClockId right, const Bound& bound);
  bool intersect(const Zone& other);
  /// Becomes the set of points that `resets` take into the zone.
  bool undo(std::span<const ClockReset> resets);

  /// Assigns values that are not negative.
  void apply(std::span<const ClockReset> resets);
  /// Lets `clock` take any value.
  void release(ClockId clock);
  /// Adds the points that a delay leads to.
  void add_future();
  /// Adds the points from which a delay leads into the zone.
  void add_past();
  /// Becomes a zone that also includes `other`. A DBM becomes the least one.
  void join(const Zone& other);
  /// Becomes a superset: each bound that is looser than in `earlier` is relaxed to 0 if it is negative, else dropped.
  void widen(const Zone& earlier);

  bool includes(const Zone& other) const;
  /// True only if it includes `other`. A parametric zone promises nothing by false, and so splits no class for it.
  bool surely_includes(const Zone& other) const;
  /// True only if the zones are disjoint: a quick test on pairs of opposite bounds.
  bool surely_misses(const Zone& other) const;
  bool surely_equals(const Zone& other) const;
  /// Whether no delay leaves the zone.
  bool is_unbounded() const;
  /// Whether `clock` has an upper bound at each valuation. The zone is not empty.
  bool bounds(ClockId clock) const {
    return polyhedral_ ? polyhedral_.bounds(clock) : bound(clock, ClockId::Zero).raw != kNoBound;
  }
  /// Zones that surely are equal have the same hash.
  std::size_t hash() const;

  /// Appends disjoint zones whose union is this one less `other`.
  void subtract(const Zone& other, std::vector<Zone>& pieces) const;

 private:
  /// Calls `action` with the matrix of `self`, and of each of `others`, as plain or as parametric bounds.
  template <class Self, class Action, class... Others>
  static auto with_matrix(Self& self, Action action, const Others&... others);
  bool become_empty();
  /// Keeps the points at which `clock` has `value`.
  void fix(ClockId clock, const Bound& value);

  std::size_t size_ = 0;
  Guide* guide_ = nullptr;
  std::vector<RawBound> plain_;
  std::vector<Bound> parametric_;
  PolyhedralZone polyhedral_;
};

}  // namespace parapet
