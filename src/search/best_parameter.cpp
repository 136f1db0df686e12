// Two methods take turns on each well-formed region: feasibility queries for one level of the objective after another,
// and the exact map of the region.
#include "search/optimum.h"

#include "model/real_clocks.h"
#include "search/branching.h"
#include "search/forall.h"
#include "search/map.h"
#include "search/regions.h"
#include "search/requirement_search.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

/// Bisects an integer. In either direction it gallops up from the low values, since runs are cheap there.
class IntegerSubproblem final : public Subproblem {
 public:
  IntegerSubproblem(Incumbent& incumbent, Objective objective, Region region, RequirementSearch& search)
      : Subproblem(incumbent),
        objective_(std::move(objective)),
        region_(std::move(region)),
        search_(search),
        range_(objective_.range_in(region_)),
        bound_(range_.on(objective_.side)) {}

  Extended bound() const override { return bound_; }

  void solve(const Context& context) override {
    const auto whole = [](const Extended& value) {
      return value.is_finite() ? *to_int64(value.finite()) : INT64_MAX / 2;
    };
    while (!is_closed()) {
      context.monitor().check();
      if (step_ > tuning::kFarthestValue) throw Undecided("the objective is beyond 2^40, if it has an optimum at all");
      const std::optional<Candidate>& best = incumbent().best;
      const bool has_start = best && !incumbent().beats(range_.on(opposite(objective_.side)), best->value);
      if (objective_.side == Side::Upper && !has_start) {
        ask(context, range_.lower);
        continue;
      }
      const std::int64_t reached = has_start ? whole(best->value) : whole(range_.upper) + 1;
      const std::int64_t low = objective_.side == Side::Upper ? reached : whole(bound_) - 1;
      const std::int64_t high = objective_.side == Side::Upper ? whole(bound_) + 1 : reached;
      ask(context, next_probe(low, high, step_));
      if (high - low > step_) step_ *= 2;
      if (!best && step_ > tuning::kLongestEagerStep && !is_closed()) {
        context.attempt(tuning::kFirstSlice / 8, [&](const Context& turn) { ask(turn, range_.upper); });
      }
      incumbent().report();
    }
  }

 private:
  /// Does the requirement hold at a value from `level` to the bound?
  void ask(const Context& context, const Extended& level) {
    const auto end = [](const Extended& value) { return value.is_finite() ? to_int64(value.finite()) : std::nullopt; };
    const Variable variable = objective_.variable();
    const IntegerSet between =
        region_.integers.where(variable, {end(std::min(level, bound_)), end(std::max(level, bound_))});
    const std::optional<Valuation> found = search_.find(context, {{between, region_.reals}});
    if (!found) {
      const Region rest = level.is_finite()
                              ? objective_.meeting(region_, Target::beyond(opposite(objective_.side), level.finite()))
                              : Region{IntegerSet::none(between.dimension())};
      bound_ = rest.integers.is_empty() ? objective_.hopeless() : objective_.range_in(rest).on(objective_.side);
    } else if (holds_from_there_on(found->integers)) {
      incumbent().offer({*found, objective_.unbounded(), true, {variable}});
    } else {
      incumbent().offer({*found, found->integers[variable]});
    }
  }

  bool holds_from_there_on(const IntegerPoint& point) const {
    const Variable variable = objective_.variable();
    const bool is_harmless = std::ranges::all_of(search_.requirement().parts(), [&](const Requirement::Part& part) {
      const Problem& problem = *part.subject.problem;
      return trend(problem, variable) == Trend::Constant || grows_towards(problem, variable, side_of(part.thresholds));
    });
    const IntegerSet ray =
        IntegerSet::only(point).cylinder({variable}).where(variable, {point[variable], std::nullopt});
    return objective_.side == Side::Upper && is_harmless && ray.is_subset_of(region_.integers);
  }

  Objective objective_;
  Region region_;
  RequirementSearch& search_;
  ValueBounds range_;
  Extended bound_;
  std::int64_t step_ = 1;
};

SubproblemPtr by_queries(Incumbent& incumbent, const Objective& objective, const Region& region,
                         RequirementSearch& search) {
  if (objective.is_integer()) return std::make_shared<IntegerSubproblem>(incumbent, objective, region, search);
  const auto find = [&incumbent, objective, region, &search](const Context& turn,
                                                             const Target& target) -> std::optional<Candidate> {
    const Region part = objective.meeting(region, target);
    const bool is_empty = part.integers.is_empty() || turn.decider.is_empty(part.reals);
    const std::optional<Valuation> found = is_empty ? std::nullopt : search.find(turn, {part});
    if (!found) return std::nullopt;
    // Parts that pull against each other leave no clock valuation that is best for all, so questions about the whole
    // region are costly. Most are spared if the witness first gets the best that its own clock values allow.
    const Region own{part.integers & widened(turn, IntegerSet::only(found->integers)), part.reals};
    if (search.requirement().parts().size() > 1 && objective.is_probability() && own.integers != part.integers &&
        incumbent.tolerance > 0) {
      incumbent.offer(objective.candidate(*found, target));
      by_queries(incumbent, objective, own, search)->solve(turn);
    }
    return objective.candidate(*found, target);
  };
  return by_decisions(incumbent, {objective.range_in(region), find});
}

/// For a region in which the requirement holds throughout.
SubproblemPtr by_cell(Incumbent& incumbent, const Objective& objective, const Region& cell) {
  const Variable variable = objective.variable();
  if (!objective.is_integer()) {
    const auto find = [objective, cell](const Context& turn, const Target& target) {
      const Region part = objective.meeting(cell, target);
      const std::optional<RealPoint> found =
          part.integers.is_empty() ? std::nullopt : turn.decider.find_point(part.reals);
      return found ? std::optional(objective.candidate({*part.integers.simplest(), *found}, target)) : std::nullopt;
    };
    if (!objective.is_probability()) return by_decisions(incumbent, {objective.range_in(cell), find});
    const auto itself = [variable](const Context&) {
      return std::vector{SolutionFunction{{Polynomial::variable(variable)}}};
    };
    return by_decisions(incumbent, {objective.range_in(cell), find, itself, cell.reals});
  }
  const Extended best = objective.range_in(cell).on(objective.side);
  const auto find = [cell, variable, best](const Context& turn, const Target&) {
    const IntegerSet at = best.is_finite() ? cell.integers.slice(variable, *to_int64(best.finite())) : cell.integers;
    const Valuation valuation{*at.simplest(), turn.decider.find_point(cell.reals).value()};
    return Candidate{valuation, best, true, best.is_finite() ? std::vector<Variable>() : std::vector{variable}};
  };
  return by_decisions(incumbent, {best.is_finite() ? ValueBounds{best, best} : objective.range_in(cell), find});
}

SubproblemPtr by_map(Incumbent& incumbent, const Objective& objective, const Region& region,
                     const Requirement& requirement) {
  const auto open = std::make_shared<std::vector<Region>>(1, region);
  const auto next = [&incumbent, &requirement, objective, open,
                     slice = tuning::kFirstSlice](const Context& turn) mutable {
    turn.monitor().check();
    Region part = open->front();
    if (objective.is_integer() && incumbent.best) {
      part = objective.meeting(part, Target::beyond(objective.side, incumbent.best->value.finite()));
    }
    const Context own = all_bounded(*open) ? turn : turn.under(turn.monitor().slice(slice));
    const RequirementMap map = part.integers.is_empty() ? RequirementMap() : exact_map(own, requirement, {part});
    if (!map.open.empty() && map.decided.empty() && !own.monitor().stopped()) throw Undecided(map.reason);
    if (!turn.monitor().stopped()) slice *= 2;
    const Monitor merging = turn.monitor().on_own_account();
    Subproblems cells;
    for (const Region& cell : merged_by_face(map.with(Verdict::Holds), merging))
      cells.push_back(by_cell(incumbent, objective, cell));
    append(*open, merged_by_face(regions_of(map.open), merging));
    open->erase(open->begin());
    return cells;
  };
  const auto bound = [objective, open] {
    Extended result = objective.hopeless();
    for (const Region& part : *open) result = objective.better(result, objective.range_in(part).on(objective.side));
    return result;
  };
  return all_of(incumbent, {next, bound});
}

}  // namespace

ValueBounds Objective::range_in(const Region& region) const {
  if (is_probability()) return {region.reals.box[variable()].lower, region.reals.box[variable()].upper};
  return value_range(*problem, region.integers, variable());
}

Region Objective::meeting(const Region& region, const Target& target) const {
  if (is_probability()) {
    return {region.integers,
            region.reals & comparison(Polynomial::variable(variable()), target.relation, target.bound)};
  }
  const Formula condition = compare_value(*problem, variable(), target.relation, *target.bound.constant());
  return {region.integers & IntegerSet(region.integers.dimension(), condition), region.reals};
}

Candidate Objective::candidate(const Valuation& found, const Target& target) const {
  if (!is_probability()) return {found, values_of(*problem, found.integers)[variable()]};
  const Algebraic& value = found.reals[variable()];
  return {found, value.is_rational() ? value.rational() : *target.bound.constant(), value.is_rational()};
}

OptimumBounds best_parameter(const Context& context, const Objective& sought, const Requirement& requirement,
                             Domain& domain, const Precision& precision) {
  RequirementSearch search(requirement, RequirementSearch::Maps::LeftToCaller);
  // Only the map follows a worst case that moves with a probability parameter.
  const bool uses_map =
      context.method == Method::Auto || (!context.forall.empty() && !context.controlled().reals.empty());
  Optimisation optimisation(sought, [&](Incumbent& incumbent) {
    const auto subproblem = [&](const Context&, const Region& region) {
      Subproblems methods = {by_queries(incumbent, sought, region, search)};
      // A real objective takes some twenty queries, which the formulas of a small system make needless.
      const bool is_first = !sought.is_integer() && context.method == Method::Auto;
      if (uses_map)
        methods.insert(is_first ? methods.begin() : methods.end(),
                       by_map(incumbent, sought, region, search.requirement()));
      return any_of(incumbent, std::move(methods));
    };
    return domain_subproblem(incumbent, domain, subproblem,
                             [&](const Region& region) { return sought.range_in(region).on(sought.side); });
  });
  optimisation.report_to(context.monitor(), precision.widest_gap());
  if (!optimisation.run(context, precision) || sought.is_integer()) return optimisation.result();
  OptimumBounds result = optimisation.sharpened(context, precision.work_for_exactness(context));
  result.is_unattained = optimisation.lacks_optimum(context, context.spare_work());
  // Bounds of 0 and 1e-6 say nothing about the rate of a rare event.
  const bool is_rough = sought.is_probability() && !result.is_unattained && result.bound != result.best->value &&
                        precision.near_zero().gap_for(result) < precision.gap_for(result);
  if (!is_rough) return result;
  optimisation.run(context, precision.near_zero());
  return optimisation.result();
}

}  // namespace parapet::search
