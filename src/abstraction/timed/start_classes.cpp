#include "abstraction/timed/start_classes.h"

#include <algorithm>
#include <map>

namespace parapet::timed {
namespace {

constexpr std::int64_t kLatestDeadline = std::int64_t{1} << 53U;

bool holds_at(const HalfSpace& half, const IntegerPoint& point) {
  __int128 sum = half.constant;
  for (std::size_t i = 0; i < half.coefficients.size(); ++i) sum += __int128{half.coefficients[i]} * point[i];
  return sum >= 0;
}

HalfSpace complement(HalfSpace half) {
  for (std::int64_t& coefficient : half.coefficients) coefficient = -coefficient;
  half.constant = -half.constant - 1;
  return half;
}

/// Keeps the tightest of parallel half-spaces.
class Polyhedron {
 public:
  void add(const HalfSpace& half) {
    const auto [entry, added] = constants_.try_emplace(half.coefficients, half.constant);
    entry->second = std::min(entry->second, half.constant);
  }

  std::vector<HalfSpace> half_spaces() const {
    std::vector<HalfSpace> result;
    result.reserve(constants_.size());
    for (const auto& [coefficients, constant] : constants_) result.push_back({coefficients, constant});
    return result;
  }

 private:
  std::map<std::vector<std::int64_t>, std::int64_t> constants_;
};

regions::LinearSystem system_of(const StartCondition& condition, const ClockSpace& space) {
  regions::LinearSystem system;
  for (const HalfSpace& half : condition) system.rows.push_back({half});
  for (const auto& [dividend, divisor] : space.automaton().roundings()) {
    system.quotients.push_back({{dividend.coefficients, dividend.constant}, divisor});
  }
  return system;
}

}  // namespace

DeadlinePlan plan_deadline(const RunInput& input) {
  const Automaton& automaton = input.automaton;
  const IntegerSet& valuations = input.valuations;
  const std::vector<Variable>& infinite = input.options.infinite;
  if (!automaton.deadline() || automaton.deadline()->coefficients.size() > valuations.dimension()) return {};
  const Term& deadline = *automaton.deadline();
  DeadlinePlan plan;
  Integer latest = deadline.constant;
  for (Variable i = 0; i < deadline.coefficients.size(); ++i) {
    if (deadline.coefficients[i] == 0) continue;
    const IntegerRange range = valuations.range(i);
    const std::optional<std::int64_t> end = deadline.coefficients[i] > 0 ? range.upper : range.lower;
    if (!end || std::find(infinite.begin(), infinite.end(), i) != infinite.end()) return {};
    latest += Integer(deadline.coefficients[i]) * *end;
    if (automaton.problem().integers[i].effects.only_in_deadline) plan.absorbed.push_back(i);
  }
  const auto varies = [&](Variable i) { return valuations.range(i).lower != valuations.range(i).upper; };
  if (std::ranges::none_of(plan.absorbed, varies) || abs(latest) > kLatestDeadline) return {};
  plan.latest = latest.get_si();
  return plan;
}

std::vector<Variable> symbolic_parameters(const RunInput& input, const DeadlinePlan& plan) {
  const auto among = [](const std::vector<Variable>& list, Variable i) {
    return std::find(list.begin(), list.end(), i) != list.end();
  };
  std::vector<Variable> symbolic;
  for (Variable i = 0; i < input.guide.size(); ++i) {
    const IntegerParameter& parameter = input.automaton.problem().integers[i];
    if (is_structural(parameter)) continue;
    if (among(plan.absorbed, i) || among(input.options.infinite, i)) continue;
    const IntegerRange range = input.valuations.range(i);
    if (!range.lower || range.lower != range.upper) symbolic.push_back(i);
  }
  return symbolic;
}

std::optional<StartCondition> start_condition(const Zone& zone, const ClockSpace& space, const DeadlinePlan& plan) {
  Polyhedron polyhedron;
  // At the start all clocks are 0, but for a timer that starts at `latest - deadline`.
  const auto require = [&](HalfSpace half, std::int64_t timers) {
    half.coefficients.resize(std::max(half.coefficients.size(), space.guide().point().size()));
    if (plan.latest && timers != 0) {
      const Term& deadline = *space.deadline();
      half.constant = regions::narrow(half.constant + regions::Wide{timers} * (*plan.latest - deadline.constant));
      for (Variable i = 0; i < deadline.coefficients.size(); ++i) {
        half.coefficients[i] = regions::narrow(half.coefficients[i] - regions::Wide{timers} * deadline.coefficients[i]);
      }
    }
    if (std::ranges::all_of(half.coefficients, [](std::int64_t c) { return c == 0; })) return half.constant >= 0;
    polyhedron.add(half);
    return true;
  };
  if (zone.polyhedral()) {
    for (const ZoneFacet& facet : zone.polyhedral().facets()) {
      if (!require(facet.offset, plan.latest ? facet.clocks[index(space.timer())] : 0)) return std::nullopt;
    }
    return polyhedron.half_spaces();
  }
  for (std::size_t k = 0; k < zone.size() * zone.size(); ++k) {
    const auto left = id_at<ClockId>(k / zone.size());
    const auto right = id_at<ClockId>(k % zone.size());
    const Bound bound = zone.bound(left, right);
    if (left == right || bound.raw == kNoBound) continue;
    const int timers = left == space.timer() ? -1 : right == space.timer() ? 1 : 0;
    if (!require(space.guide().half_space({kAtMostZero}, bound), timers)) return std::nullopt;
  }
  return polyhedron.half_spaces();
}

IntegerSet starting_in(std::span<const Zone> zones, const IntegerSet& valuations, const ClockSpace& space,
                       const DeadlinePlan& plan, const Monitor& monitor) {
  IntegerSet result = IntegerSet::none(valuations.dimension());
  for (const Zone& zone : zones) {
    const std::optional<StartCondition> condition = start_condition(zone, space, plan);
    if (condition) result = result.united(valuations.satisfying(system_of(*condition, space), monitor), monitor);
  }
  return result;
}

ValueClasses class_by_value(IntegerSet valuations, const std::vector<StartValue>& starts, const ClockSpace& space,
                            const DeadlinePlan& plan, const Monitor& monitor) {
  ValueClasses classes;
  for (auto next = starts.begin(); next != starts.end() && next->value > 0 && !valuations.is_empty();) {
    const Rational& value = next->value;
    Federation zones;
    for (; next != starts.end() && next->value == value; ++next) zones.push_back(next->zone);
    const IntegerSet own = starting_in(zones, valuations, space, plan, monitor);
    if (own.is_empty()) continue;
    classes.emplace(value, own);
    valuations = valuations.without(own, monitor);
  }
  if (!valuations.is_empty()) classes.emplace(0, std::move(valuations));
  return classes;
}

std::vector<StartClass> class_by_start(IntegerSet valuations, const std::vector<StartCondition>& conditions,
                                       const ClockSpace& space, const Monitor& monitor) {
  std::vector<StartClass> classes;
  while (std::optional<IntegerPoint> point = valuations.simplest()) {
    monitor.check();
    point = with_quotients(*point, system_of({}, space).quotients);
    Polyhedron around;
    std::vector<std::size_t> holding;
    for (std::size_t i = 0; i < conditions.size(); ++i) {
      const auto broken = std::find_if(conditions[i].begin(), conditions[i].end(),
                                       [&](const HalfSpace& half) { return !holds_at(half, *point); });
      if (broken != conditions[i].end()) {
        around.add(complement(*broken));
        continue;
      }
      for (const HalfSpace& half : conditions[i]) around.add(half);
      holding.push_back(i);
    }
    classes.push_back({valuations.satisfying(system_of(around.half_spaces(), space), monitor), std::move(holding)});
    valuations = valuations.without(classes.back().valuations, monitor);
  }
  return classes;
}

}  // namespace parapet::timed
