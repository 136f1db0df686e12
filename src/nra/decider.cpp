#include <algorithm>

#include "nra/formulas.h"
#include "nra/membership.h"
#include "nra/satisfiability.h"
#include "nra/short_points.h"
#include "nra/signs.h"
#include "support/error.h"
#include "support/tuning.h"

namespace parapet {

using namespace nra;

namespace {

Integer greatest_denominator(const Point& point) {
  Integer greatest = 1;
  for (const Rational& coordinate : point) greatest = std::max(greatest, coordinate.get_den());
  return greatest;
}

/// A rational point at which no atom is tight. There is one if the set has an interior.
std::optional<Point> inner_point(const RealSet& set, const Decider& decider) {
  RealSet inner = normalised(set, decider.monitor());
  inner.condition = inner.condition.map_atoms([](const Polynomial& polynomial, Relation relation) {
    return relation == Relation::Equal ? Formula::constant(false) : Formula::atom(polynomial, strict(relation));
  });
  try {
    const auto point = find_any_point(inner, decider);
    return point ? rounded(inner, *point, SIZE_MAX, decider.monitor()) : std::nullopt;
  } catch (const Undecided&) {
    // The caller has a point already, and an irrational one is better than none.
    decider.monitor().check();
    return std::nullopt;
  }
}

}  // namespace

std::optional<RealPoint> Decider::find_point(const RealSet& set) const {
  auto point = find_any_point(set, *this);
  if (!point) return std::nullopt;
  auto simple = rounded(set, *point, tuning::kHopefulBits, monitor_);
  // A point on the boundary may resist rounding though the set is wide.
  if (!simple || greatest_denominator(*simple) > tuning::kLongDenominator) {
    const auto inner = inner_point(set, *this);
    if (inner && (!simple || greatest_denominator(*inner) < greatest_denominator(*simple))) simple = inner;
  }
  if (simple) point = real_point(*simple);
  const std::optional<bool> is_inside = truth_at(set.formula(), *point, monitor_);
  if (!is_inside) throw Undecided("the point that was found is of too high an algebraic degree to be checked");
  ensure(*is_inside, "a point that was found lies in its set");
  return point;
}

bool Decider::is_empty(const RealSet& set) const { return !find_any_point(set, *this); }

}  // namespace parapet
