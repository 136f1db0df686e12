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

}  // namespace

DeadlinePlan plan_deadline(const Automaton& automaton, const IntegerSet& valuations,
                           const std::vector<Variable>& infinite) {
  if (!automaton.deadline()) return {};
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
  if (plan.absorbed.empty() || abs(latest) > kLatestDeadline) return {};
  plan.latest = latest.get_si();
  return plan;
}

std::optional<std::vector<HalfSpace>> start_condition(const Zone& zone, const ClockSpace& space,
                                                      const DeadlinePlan& plan) {
  Polyhedron polyhedron;
  for (std::size_t k = 0; k < zone.size() * zone.size(); ++k) {
    const auto left = id_at<ClockId>(k / zone.size());
    const auto right = id_at<ClockId>(k % zone.size());
    const Bound bound = zone.bound(left, right);
    if (left == right || bound.raw == kNoBound) continue;
    HalfSpace half = space.guide().half_space({kAtMostZero}, bound);
    // At the start `left - right` is 0, unless one of them is a timer that starts at `latest - deadline`.
    const int sign = !plan.latest ? 0 : left == space.timer() ? 1 : right == space.timer() ? -1 : 0;
    if (sign != 0) {
      const Term& deadline = *space.deadline();
      if (__builtin_add_overflow(half.constant, sign * (deadline.constant - *plan.latest), &half.constant)) {
        throw Undecided("a clock bound does not fit into 64 bits");
      }
      for (Variable i = 0; i < deadline.coefficients.size(); ++i)
        half.coefficients[i] += sign * deadline.coefficients[i];
    }
    if (std::any_of(half.coefficients.begin(), half.coefficients.end(), [](std::int64_t c) { return c != 0; })) {
      polyhedron.add(half);
    } else if (half.constant < 0) {
      return std::nullopt;
    }
  }
  return polyhedron.half_spaces();
}

std::vector<StartClass> class_by_start(IntegerSet valuations, const std::vector<std::vector<HalfSpace>>& conditions,
                                       Wanted wanted, const Monitor& monitor) {
  std::vector<StartClass> classes;
  while (const std::optional<IntegerPoint> point = valuations.simplest()) {
    monitor.check();
    Polyhedron around;
    std::vector<std::size_t> holding;
    for (std::size_t i = 0; i < conditions.size() && (wanted == Wanted::All || holding.empty()); ++i) {
      const auto broken = std::find_if(conditions[i].begin(), conditions[i].end(),
                                       [&](const HalfSpace& half) { return !holds_at(half, *point); });
      if (broken != conditions[i].end()) {
        around.add(complement(*broken));
        continue;
      }
      for (const HalfSpace& half : conditions[i]) around.add(half);
      holding.push_back(i);
    }
    classes.push_back({valuations.where(around.half_spaces()), std::move(holding)});
    valuations = valuations - classes.back().valuations;
  }
  return classes;
}

}  // namespace parapet::timed
