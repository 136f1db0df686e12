#include "search/cegis.h"

#include "checkers/engine_checker.h"
#include "search/forall.h"
#include "search/regions.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

bool is_rational_in(const ParameterGroup& group, const Valuation& valuation) {
  return std::ranges::all_of(group.reals, [&](Variable real) { return valuation.reals[real].is_rational(); });
}

/// The values of the uncontrolled integers among which the worst case lies, with one value of each other integer.
IntegerSet worst_integers(const Context& context, Side side) {
  const IntegerSet edge = worst_cases(context, context.region.integers, side);
  return through(edge, edge.simplest().value(), context.forall.integers);
}

Valuation first_scenario(const Context& context, Side side) {
  Valuation scenario{worst_integers(context, side).simplest().value(),
                     context.decider.find_point(context.region.reals).value()};
  if (is_rational_in(context.forall, scenario)) return scenario;
  throw Undecided("no rational values were found for the parameters of --forall");
}

}  // namespace

Cegis::Cegis(const Context& context, Side side, std::size_t memory)
    : scenarios_{context.forall, {first_scenario(context, side)}}, memory_(memory) {}

std::optional<Valuation> Cegis::run(const Propose& propose, const Refute& refute, std::size_t most_rounds) {
  for (std::size_t round = 0; round < most_rounds; ++round) {
    std::optional<Valuation> candidate = propose(scenarios_);
    const std::optional<Valuation> counterexample = candidate ? refute(*candidate) : std::nullopt;
    if (!counterexample) return candidate;
    if (!is_rational_in(scenarios_.group, *counterexample)) continue;
    if (scenarios_.cases.size() == memory_) scenarios_.cases.erase(scenarios_.cases.begin());
    scenarios_.cases.push_back(*counterexample);
  }
  throw Undecided("the worst case of --forall keeps moving");
}

std::optional<Scenarios> complete_scenarios(const Context& context, Side side) {
  if (context.forall.empty()) return Scenarios();
  const Box& box = context.region.reals.box;
  const IntegerSet edge = worst_integers(context, side);
  if (std::ranges::any_of(context.forall.reals, [&](Variable real) { return box[real].lower != box[real].upper; }) ||
      !edge.is_bounded() || edge.count(context.monitor()) > tuning::kMostScenariosAtOnce) {
    return std::nullopt;
  }
  const RealPoint reals = first_scenario(context, side).reals;
  Scenarios scenarios{context.forall, {}};
  for (const IntegerPoint& point : edge.points()) scenarios.cases.push_back({point, reals});
  return scenarios;
}

std::optional<Valuation> RobustSearch::find(const Context& context, const std::vector<Region>& regions) {
  const auto find_candidate = [&](const Scenarios& scenarios) {
    FeasibilityQueries queries;
    for (const Region& region : regions) {
      const Region rest{refuted_ ? region.integers.without(*refuted_, context.monitor()) : region.integers,
                        region.reals};
      append(queries,
             queries_for(Verdict::Holds, fixed_at(rest, scenarios.group, scenarios.cases.back()), thresholds_));
    }
    return find_witness(context, queries, scenarios);
  };
  if (context.forall.empty()) return find_candidate({});
  const Side side = side_of(thresholds_);
  const ParameterGroup controlled = context.controlled();
  if (!cegis_) {
    // Scenarios share a target, so there is just one if the threshold may differ between them.
    const bool is_fixed = thresholds_.size() == 1 && thresholds_.front().holding.bound.constant();
    cegis_.emplace(context, side, is_fixed ? tuning::kMostScenariosAtOnce : 1);
    refuted_ = IntegerSet::none(context.region.integers.dimension());
  }
  const auto refute = [&](const Valuation& candidate) {
    const Region cases = fixed_at(context.region, controlled, candidate);
    std::optional<Valuation> found = find_witness(context, queries_for(Verdict::Fails, cases, thresholds_));
    if (found && controlled.reals.empty()) {
      const IntegerSet no_better = dominating(*context.problem, IntegerSet::only(candidate.integers), opposite(side));
      refuted_ = *refuted_ | no_better.cylinder(context.forall.integers);
    }
    return found;
  };
  return cegis_->run(find_candidate, refute, controlled.reals.empty() ? SIZE_MAX : tuning::kMostRefutationsOfReals);
}

}  // namespace parapet::search
