// A condition on the value: a threshold that holds or fails, or a level that an optimum may pass.
#pragma once

#include "abstraction/abstraction.h"
#include "checkers/extended.h"

namespace parapet::search {

/// `value relation bound`, for an inequality and a bound that is defined all over the region.
struct Target {
  Relation relation = Relation::Greater;
  RationalFunction bound;

  /// The values that are better than `level`, and those that are at least as good.
  static Target beyond(Side side, const RationalFunction& level) {
    return {side == Side::Upper ? Relation::Greater : Relation::Less, level};
  }
  static Target reaching(Side side, const RationalFunction& level) {
    return {side == Side::Upper ? Relation::AtLeast : Relation::AtMost, level};
  }

  /// Side::Upper if high values meet it.
  Side side() const { return satisfies(1, relation) ? Side::Upper : Side::Lower; }
  /// The values that do not meet it.
  Target negated() const { return {negation(relation), bound}; }
  /// The same target in terms of the value of the system's root.
  Target for_root_of(const System& system) const {
    return system.complemented ? Target{converse(relation), system.value_of(bound)} : *this;
  }

  /// The probability valuations at which `value` meets it.
  Formula where(const Extended& value) const {
    if (!value.is_finite()) return Formula::constant((value > 0) == (side() == Side::Upper));
    if (const auto level = bound.constant()) return Formula::constant(satisfies(cmp(value.finite(), *level), relation));
    return comparison(value.finite(), relation, bound);
  }
  /// Whether all values within the bounds meet it at `point`.
  bool is_met(const ValueBounds& value, const Point& point) const {
    return where(value.on(opposite(side()))).holds_at(point);
  }
  /// What bounds on the value at `point` must achieve, to tell whether it is met.
  Accuracy accuracy_at(const Point& point) const { return {.threshold = bound.at(point).value()}; }

  bool operator==(const Target&) const = default;
};

}  // namespace parapet::search
