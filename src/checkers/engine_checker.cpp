#include "checkers/engine_checker.h"

#include <numeric>
#include <utility>

#include "abstraction/face.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

std::vector<Variable> all_variables(const RealSet& face) {
  std::vector<Variable> variables(face.dimension());
  std::iota(variables.begin(), variables.end(), 0);
  return variables;
}

}  // namespace

EngineChecker::EngineChecker(const Context& context, const Region& region, Scenarios scenarios, Direction direction)
    : Checker(region.reals, all_variables(region.reals)),
      scenarios_(std::move(scenarios)),
      direction_(direction),
      // With few parameters, the points of boxes do as well as ascents.
      has_tangents_(context.problem->program.type == ModelType::Pta && context.engine != EngineKind::Digital &&
                    faces_for(region.reals) == Faces::Merged),
      engines_(context.automata_of_workers->size() * scenarios_.cases.size()) {
  for (const Valuation& scenario : scenarios_.cases) {
    faces_.push_back(fixed_at(region, {.reals = scenarios_.group.reals}, scenario).reals);
  }
}

bool EngineChecker::applies(const Context& context, const Region& region) {
  if (context.problem->query.expectation || context.problem->is_filtered()) return false;
  if (context.method == Method::Smt || !region.integers.is_bounded()) return false;
  const bool is_timed = context.problem->program.type == ModelType::Pta;
  return context.problem->query.deadline || (is_timed && !only_point_of(region.reals.box));
}

bool EngineChecker::beats_pmdp_at(const Context& context, const IntegerPoint& integers, const Point& point,
                                  Side side) const {
  const Ticks before = context.monitor().spent();
  return bound(context, integers, only_point(point).box, side, {}).is_finite() &&
         context.monitor().spent() - before > tuning::kWorkOfSmallSystem;
}

BoxBounds& EngineChecker::box_bounds(const Context& context, std::size_t scenario) const {
  std::unique_ptr<BoxBounds>& engine = engines_[context.monitor().worker() * faces_.size() + scenario];
  if (!engine)
    engine = std::make_unique<BoxBounds>(context.automata(), faces_[scenario], context.engine, context.faces());
  return *engine;
}

Extended EngineChecker::bound(const Context& context, const IntegerPoint& integers, const Box& box, Side side,
                              const std::optional<Rational>& enough) const {
  Extended result = direction_.unbounded();
  IntegerPoint at = integers;
  Box within = box;
  for (std::size_t i = 0; i < faces_.size(); ++i) {
    const Valuation& scenario = scenarios_.cases[i];
    for (const Variable variable : scenarios_.group.integers) at[variable] = scenario.integers[variable];
    for (const Variable variable : scenarios_.group.reals) within[variable] = scenario.reals[variable].interval();
    const std::optional<Rational> found = box_bounds(context, i).bound(at, within, side, context.decider, enough);
    result = direction_.worse(result, found ? Extended(*found) : Extended::infinity(side));
  }
  return result;
}

ValueBounds EngineChecker::value(const Context& context, const IntegerPoint& integers, const Point& point,
                                 const Accuracy& accuracy) const {
  return worst_value(context, scenarios_, direction_, integers, point, accuracy);
}

Tangent EngineChecker::engine_tangent(const Context& context, const IntegerPoint& integers, const FloatPoint& point,
                                      Derivatives derivatives) const {
  // Zones pass over a branch of weight 0, whose derivative is needed. So the point is moved off the sides of the box.
  const double inwards = derivatives == Derivatives::All ? 0x1p-32 : 0;
  std::vector<Tangent> tangents;
  IntegerPoint at = integers;
  for (std::size_t i = 0; i < faces_.size(); ++i) {
    for (const Variable variable : scenarios_.group.integers) at[variable] = scenarios_.cases[i].integers[variable];
    FloatPoint inside;
    for (const auto& [lower, upper] : faces_[i].box) {
      const double room = inwards * Rational(upper - lower).get_d();
      inside.push_back(std::max(lower.get_d() + room, std::min(point[inside.size()], upper.get_d() - room)));
    }
    std::optional<Tangent> own = box_bounds(context, i).tangent(at, inside, context.decider);
    if (!own) return {NAN};
    tangents.push_back(std::move(*own));
  }
  return worst_of(tangents, direction_);
}

Evidence EngineChecker::prove(const Context& context, const IntegerPoint& integers, const Box& box,
                              const Target& claim) const {
  const std::optional<Point> point = only_point_of(face().box);
  if (!point) return Checker::prove(context, integers, box, claim);
  const bool holds = claim.is_met(value(context, integers, *point, claim.accuracy_at(*point)), *point);
  return holds ? Evidence{Evidence::Kind::Proof, 1} : Evidence{Evidence::Kind::Disproof};
}

ValueBounds worst_value(const Context& context, const Scenarios& scenarios, Direction direction,
                        const IntegerPoint& integers, const Point& point, const Accuracy& accuracy) {
  ValueBounds worst{direction.unbounded(), direction.unbounded()};
  for (const Valuation& scenario : scenarios.cases) {
    const Valuation at = scenarios.group.copied(scenario, {integers, real_point(point)});
    const auto found = context.value_at(at.integers, rational_point(at.reals).value(), accuracy);
    const auto* own = std::get_if<ValueBounds>(&found);
    ensure(own != nullptr, "a valuation that is searched is well-formed");
    worst = {direction.worse(worst.lower, own->lower), direction.worse(worst.upper, own->upper)};
  }
  return worst;
}

Region fixed_at(const Region& region, const ParameterGroup& group, const Valuation& valuation) {
  Region result = region;
  if (!group.integers.empty()) result.integers = result.integers.cylinder(group.integers);
  for (const Variable variable : group.integers) {
    result.integers = result.integers.slice(variable, valuation.integers[variable]);
  }
  RealSet& face = result.reals;
  for (const Variable variable : group.reals) {
    const Algebraic& value = valuation.reals[variable];
    const Interval old = std::exchange(face.box[variable], value.interval());
    if (value.is_rational()) {
      face.condition = face.condition.substitute(variable, old.lower == old.upper ? old.lower : value.rational());
    } else {
      face.box[variable] = {std::max(old.lower, value.interval().lower), std::min(old.upper, value.interval().upper)};
      face.condition = face.condition & Formula::atom(value.polynomial().renamed({variable}), Relation::Equal);
    }
  }
  return result;
}

}  // namespace parapet::search
