// How parametric DBMs compare their bounds.
//
// Each comparison is decided at one valuation, the guide, and the half-space in which it comes out the same way is
// recorded. Whatever was computed is therefore right, with the same linear bounds, at every integer point of the
// recorded polyhedron. The caller then picks a new guide outside it. This splits on just the comparisons that depend on
// the parameters, as a parametric DBM does, and needs no solver while it runs.
#pragma once

#include <unordered_map>

#include "regions/integer_set.h"
#include "zones/parameter_space.h"

namespace parapet {

class Guide {
 public:
  /// A parameter that is not among `symbolic` is held at its value, once a term reads it.
  explicit Guide(IntegerPoint point, std::vector<Variable> symbolic = {});
  /// For polyhedral zones over the variables of `parameters`. They compare nothing at the guide, which only gives the
  /// other parameters their values.
  Guide(IntegerPoint point, ParameterSpace parameters);
  struct Corners {
    IntegerPoint lower;
    IntegerPoint upper;
  };
  /// For plain zones in which each term has its greatest value on a box, so that each constraint is at its weakest.
  explicit Guide(Corners box);
  Guide(const Guide&) = delete;

  const IntegerPoint& point() const { return point_; }
  /// Whether zones depend on parameters, as parametric DBMs or as polyhedra.
  bool is_symbolic() const { return !symbolic_.empty() || parameters_; }
  /// Null unless zones are polyhedral.
  ParameterSpace* parameters() const { return parameters_.get(); }

  /// The value of `term` at the guide. Throws Undecided if it is too large for a DBM.
  std::int64_t value(const Term& term) const;
  Bound bound(const Term& term, Strictness strictness);

  /// Whether `a` is tighter than `b`, all over the polyhedron.
  bool less(const Bound& a, const Bound& b);
  /// Whether `a` may stand for the minimum of the two; if not, `b` may. A tie need not be recorded as one.
  bool prefer(const Bound& a, const Bound& b);
  /// Records that `a` is at least as tight as `b`, which it is at the guide.
  void rely_on(const Bound& a, const Bound& b) {
    if (a.slope != b.slope && b.raw != kNoBound && !muted_) record(a, b);
  }

  /// The valuations at which the finite bound `a` is at least as tight as the finite `b`.
  HalfSpace half_space(const Bound& a, const Bound& b) const;
  /// The polyhedron so far. It holds the guide.
  std::vector<HalfSpace> assumptions() const;

  /// While one exists nothing is recorded, so what is computed may only serve as a guess.
  class Trial {
   public:
    explicit Trial(Guide& guide) : guide_(guide), was_muted_(std::exchange(guide.muted_, true)) {}
    Trial(const Trial&) = delete;
    ~Trial() { guide_.muted_ = was_muted_; }

   private:
    Guide& guide_;
    bool was_muted_;
  };

 private:
  struct SlopeHash {
    std::size_t operator()(const Slope& slope) const;
  };

  struct Recorded {
    Slope slope{};
    std::int64_t slack = 0;
  };

  void record(const Bound& a, const Bound& b);
  HalfSpace around_guide(const Slope& slope, std::int64_t slack) const;

  IntegerPoint point_;
  IntegerPoint upper_corner_;  ///< Empty unless the guide is a box.
  std::vector<Variable> symbolic_;
  std::unique_ptr<ParameterSpace> parameters_;
  std::vector<bool> held_;
  /// `slope * (x - guide) + slack >= 0`, with the least slack of each slope.
  std::unordered_map<Slope, std::int64_t, SlopeHash> slack_;
  std::vector<Recorded> recent_;  ///< Some of those entries, by hash: most records say nothing new.
  bool muted_ = false;
};

inline bool Guide::less(const Bound& a, const Bound& b) {
  if (a.raw >= b.raw) {
    rely_on(b, a);
    return false;
  }
  rely_on({a.raw + 1, a.slope}, b);
  return true;
}

inline bool Guide::prefer(const Bound& a, const Bound& b) {
  // Guides are picked from below, so of two tied bounds the one that grows less is right for more of what is left.
  const bool preferred = a.raw != b.raw ? a.raw < b.raw : a.raw != kNoBound && a.slope < b.slope;
  rely_on(preferred ? a : b, preferred ? b : a);
  return preferred;
}

}  // namespace parapet
