#include "abstraction/timed/clock_space.h"

#include "abstraction/wording.h"

namespace parapet::timed {
namespace {

template <class Map, class Make>
const auto& cached(Map& map, typename Map::key_type key, Make make) {
  const auto known = map.find(key);
  return known != map.end() ? known->second : map.emplace(key, make()).first->second;
}

}  // namespace

ClockSpace::ClockSpace(Automaton& automaton, Guide& guide, std::vector<Variable> infinite)
    : automaton_(automaton),
      guide_(guide),
      infinite_(std::move(infinite)),
      deadline_(automaton.deadline() && infinite_sign(*automaton.deadline()) == 0 ? &*automaton.deadline() : nullptr) {
  const bool timer = deadline_ != nullptr || automaton.problem().query.extremum == Extremum::Min;
  universe_ = Zone(automaton.clock_count() + (timer ? 1 : 0), guide);
}

Zone ClockSpace::start() const {
  Zone zone = universe_;
  for (std::size_t i = 1; i <= automaton_.clock_count(); ++i) {
    zone.constrain(id_at<ClockId>(i), ClockId::Zero, {kAtMostZero});
  }
  return zone;
}

Zone ClockSpace::origin() const {
  Zone zone = start();
  if (index(timer()) < zone.size()) zone.constrain(timer(), ClockId::Zero, {kAtMostZero});
  return zone;
}

int ClockSpace::infinite_sign(const Term& term) const {
  for (const Variable variable : infinite_) {
    if (variable < term.coefficients.size() && term.coefficients[variable] != 0) {
      return term.coefficients[variable] > 0 ? 1 : -1;
    }
  }
  return 0;
}

Federation ClockSpace::translate(ConditionId id, AtInfinity treatment) {
  Federation result;
  for (const Conjunction& conjunction : automaton_.condition(id)) {
    Zone zone = universe_;
    for (const Constraint& constraint : conjunction) {
      const int sign = infinite_sign(constraint.bound);
      if (sign == 0) {
        zone.constrain(constraint.left, constraint.right, guide_.bound(constraint.bound, constraint.strictness));
      } else if (sign < 0 && treatment == AtInfinity::Limit) {
        zone = Zone();
      }
    }
    add(result, std::move(zone));
  }
  return result;
}

const Federation& ClockSpace::guard(ConditionId id) {
  return cached(guards_, id, [&] { return translate(id, AtInfinity::Dropped); });
}

const Federation& ClockSpace::state_formula(ConditionId id) {
  return cached(state_formulas_, id, [&] { return translate(id, AtInfinity::Limit); });
}

const Zone& ClockSpace::invariant(LocationId location) {
  const ConditionId id = automaton_.location(location).invariant;
  return cached(invariants_, id, [&] {
    const Federation& pieces = guard(id);
    Zone hull = convex_hull(pieces);
    if (pieces.size() > 1 && infinite_.empty() && !covers(pieces, hull)) {
      // It may be convex at each valuation all the same, which DBMs will tell.
      if (hull.polyhedral()) throw polyhedral::TooComplex();
      throw InputError("in " + automaton_.describe(location) + " the invariant " +
                       describe_condition(automaton_.condition(id), automaton_.problem()) + " is not convex");
    }
    return hull;
  });
}

const std::vector<ClockReset>* ClockSpace::resets(ResetsId id) {
  const auto& known = cached(resets_, id, [&]() -> std::optional<std::vector<ClockReset>> {
    std::vector<ClockReset> result;
    for (const Reset& reset : automaton_.resets(id)) {
      result.push_back({reset.clock, guide_.bound(reset.value, Strictness::Weak)});
      // A parameter that may make a clock negative somewhere in the region is structural.
      if (guide_.parameters() != nullptr && result.back().value.slope != Slope{}) continue;
      if (guide_.less(result.back().value, {kAtMostZero})) return std::nullopt;
    }
    return result;
  });
  return known ? &*known : nullptr;
}

const Zone& ClockSpace::landing(LocationId target, ResetsId resets_id) {
  return cached(landings_, index(automaton_.location(target).invariant) << 32U | index(resets_id), [&] {
    Zone zone = invariant(target);
    zone.undo(*resets(resets_id));
    return zone;
  });
}

}  // namespace parapet::timed
