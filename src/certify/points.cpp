#include "certify/points.h"

#include <algorithm>

#include "model/real_clocks.h"

namespace parapet::certify {
namespace {

using verify::Test;

/// The slack of a test that holds by a wide margin.
Rational wide_margin() { return power(2, 256); }

}  // namespace

PointValues::PointValues(const verify::Task& task, const Decider& decider) : decider_(decider) {
  for (const auto& part : task.parts) automata_.emplace_back(part, decider.monitor());
}

PointValues::Finding PointValues::find(std::size_t part, const Sample& sample, const Accuracy& accuracy) {
  return bounds_at(automata_[part], sample.integers, sample.rational_reals(),
                   {.engine = EngineKind::Auto, .accuracy = accuracy}, decider_.monitor());
}

const PointValues::Finding& PointValues::at(std::size_t part, const Sample& sample) {
  const std::pair key(part, sample.rational());
  if (!known_.contains(key)) known_.emplace(key, find(part, sample, {.precision = power(10, -10)}));
  return known_.at(key);
}

bool PointValues::is_ill_formed(const Sample& sample) {
  for (std::size_t part = 0; part < automata_.size(); ++part) {
    if (std::holds_alternative<Fault>(at(part, sample))) return true;
  }
  return false;
}

Rational PointValues::slack(const Test& test, const Sample& sample) {
  if (test.kind == Test::Kind::Parameters)
    return test.condition.holds_at(sample.joined()) ? wide_margin() : Rational(-wide_margin());
  if (test.kind != Test::Kind::All && test.kind != Test::Kind::Any)
    return slack_of_bound(as_bound(test, *automata_[test.part].at(sample.integers)), sample);
  const bool needs_all = test.kind == Test::Kind::All;
  Rational result = needs_all ? wide_margin() : Rational(-wide_margin());
  for (const Test& part : test.tests) {
    const Rational own = slack(part, sample);
    if (needs_all == (own < result)) result = own;
  }
  return result;
}

Rational PointValues::slack_of_bound(const Test& bound, const Sample& sample) {
  const Rational level = bound.bound ? bound.bound->at(sample.rational()).value_or(0) : wide_margin();
  Finding finding = at(bound.part, sample);
  const Interval* close = std::get_if<Interval>(&finding);
  if (close != nullptr && !Accuracy{.threshold = level}.is_met_by(*close))
    finding = find(bound.part, sample, {.threshold = level});
  const Rational value = std::holds_alternative<Interval>(finding) ? std::get<Interval>(finding).lower : wide_margin();
  if (value == level) return satisfies(0, bound.relation) ? Rational(0) : Rational(-1 / wide_margin());
  return bound.side() == Relation::AtMost ? level - value : value - level;
}

RealPoint values_at(const Sample& sample, const verify::Task& task) {
  RealPoint point = sample.reals;
  for (const Rational& value : values_of(*task.problem, sample.integers)) point.emplace_back(value);
  if (task.problem->denominator) point.emplace_back(1);
  return point;
}

verify::Valuation valuation_of(const RealPoint& point, const std::vector<Variable>& variables, Names names) {
  verify::Valuation valuation;
  for (const Variable variable : variables) {
    const Algebraic& value = point[variable];
    const std::string root_of = value.is_rational() ? "" : value.polynomial().renamed({variable}).to_string(names);
    valuation[names[variable]] = {value.interval().lower, value.interval().upper, root_of};
  }
  return valuation;
}

}  // namespace parapet::certify
