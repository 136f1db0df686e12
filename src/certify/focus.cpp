#include "certify/focus.h"

#include <utility>

namespace parapet::certify {
namespace {

/// Stands for infinity where a number is needed. No proof rests on how large it is.
constexpr std::int64_t kFarAway = std::int64_t{1} << 36U;

Relaxing reversed(Relaxing relaxing) {
  if (relaxing == Relaxing::Growth) return Relaxing::Fall;
  return relaxing == Relaxing::Fall ? Relaxing::Growth : relaxing;
}

/// The change of a parameter that raises the value of the game.
Relaxing raising(const IntegerParameter& parameter, const Problem& problem) {
  const Effects& effects = parameter.effects;
  if (shapes_automaton(parameter) || parameter.type == Type::Real || effects.assigned) return Relaxing::Neither;
  const Relaxing by_query = problem.query.extremum == Extremum::Max ? effects.query : reversed(effects.query);
  if (by_query == Relaxing::Unused || by_query == effects.model) return effects.model;
  return effects.model == Relaxing::Unused ? by_query : Relaxing::Neither;
}

}  // namespace

RealPoint Sample::joined() const {
  RealPoint point = reals;
  for (const std::int64_t value : integers) point.emplace_back(value);
  return point;
}

Point Sample::rational_reals() const {
  Point point;
  for (const Algebraic& value : reals) point.push_back(simplest_in(value.refined(power(2, -64)).interval()));
  return point;
}

Point Sample::rational() const {
  Point point = rational_reals();
  point.insert(point.end(), integers.begin(), integers.end());
  return point;
}

Focus::Focus(Sample sample)
    : sample_(std::move(sample)),
      treatments_(sample_.integers.size(), Treatment::Symbolic),
      guide_(std::make_shared<Guide>(sample_.integers)) {}

std::optional<Focus> Focus::extreme(Sample sample, const IntegerSet& part, const Problem& problem,
                                    verify::Purpose purpose) {
  std::vector<Treatment> treatments(sample.integers.size(), Treatment::Symbolic);
  bool moves = false;
  for (Variable i = 0; i < treatments.size(); ++i) {
    const Relaxing up = raising(problem.integers[i], problem);
    const Relaxing direction = purpose == verify::Purpose::Upper ? up : reversed(up);
    if (direction != Relaxing::Growth && direction != Relaxing::Fall) continue;
    const IntegerRange range = part.range(i);
    const std::optional<std::int64_t> end = direction == Relaxing::Growth ? range.upper : range.lower;
    treatments[i] = end ? Treatment::Pinned : Treatment::Infinite;
    sample.integers[i] = end.value_or(kFarAway);
    moves = moves || range.lower != range.upper;
  }
  if (!moves) return std::nullopt;
  Focus focus(std::move(sample));
  focus.treatments_ = treatments;
  return focus;
}

std::vector<Variable> Focus::treated(Treatment treatment) const {
  std::vector<Variable> result;
  for (Variable i = 0; i < treatments_.size(); ++i) {
    if (treatments_[i] == treatment) result.push_back(i);
  }
  return result;
}

Term Focus::offset(Variable parameter) const {
  Term term{-sample_.integers[parameter], std::vector<std::int64_t>(parameter)};
  term.coefficients.push_back(1);
  return term;
}

Constraint Focus::pinned(Constraint constraint) const {
  const std::vector<std::int64_t> coefficients = constraint.bound.coefficients;
  std::int64_t infinite = 0;
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    if (treatments_[i] == Treatment::Symbolic) continue;
    if (treatments_[i] == Treatment::Infinite) infinite += coefficients[i];
    constraint.bound = plus_multiple(constraint.bound, -coefficients[i], offset(i));
  }
  return infinite == 0 ? constraint : Constraint{.bound = {infinite}};
}

bool Focus::constrain(Zone& zone, const Constraint& constraint) const {
  if (constraint.left == constraint.right) return *value_on(zone, constraint);
  return zone.constrain(constraint.left, constraint.right, {raw_bound(value(constraint.bound), constraint.strictness)});
}

bool Focus::constrain(Conjunction& bounds, Zone& zone, const Constraint& constraint) const {
  if (const std::optional<bool> value = value_on(zone, constraint)) return *value;
  std::erase_if(bounds, [&](const Constraint& a) { return a.left == constraint.left && a.right == constraint.right; });
  bounds.push_back(constraint);
  return constrain(zone, constraint);
}

Federation Focus::where(Zone zone, const Predicate& predicate) const {
  using Kind = Predicate::Kind;
  Federation result;
  if (predicate.kind == Kind::Any) {
    for (const Predicate& part : predicate.parts) result = united(std::move(result), where(zone, part));
    return result;
  }
  if (predicate.kind == Kind::All || constrain(zone, pinned(predicate.atom))) result.push_back(std::move(zone));
  for (const Predicate& part : predicate.parts) {
    for (Zone& so_far : std::exchange(result, {})) result = united(std::move(result), where(std::move(so_far), part));
  }
  return result;
}

std::optional<bool> Focus::value_on(const Zone& zone, const Constraint& constraint) const {
  const Bound bound{raw_bound(value(constraint.bound), constraint.strictness)};
  if (constraint.left == constraint.right) return bound.raw >= kAtMostZero;
  if (zone.bound(constraint.left, constraint.right).raw <= bound.raw) return true;
  if (zone.bound(constraint.right, constraint.left).raw <= opposite(bound).raw) return false;
  return std::nullopt;
}

Conjunction Focus::reduced(Conjunction conjunction, std::size_t clocks) const {
  for (std::size_t i = conjunction.size(); i-- > 0;) {
    Zone others = all_valuations(clocks);
    for (std::size_t j = 0; j < conjunction.size(); ++j) {
      if (j != i) constrain(others, conjunction[j]);
    }
    if (value_on(others, conjunction[i]) == true) conjunction.erase(conjunction.begin() + i);
  }
  return conjunction;
}

}  // namespace parapet::certify
