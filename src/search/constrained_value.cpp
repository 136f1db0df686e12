// The best value subject to a requirement. Two methods take turns: the plain search on the cells of the requirement's
// exact map, and, where probability parameters may put that map out of reach, a search for ever better levels.
#include "checkers/engine_checker.h"
#include "search/branching.h"
#include "search/map.h"
#include "search/optimum.h"
#include "search/requirement_search.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

/// Asks whether the requirement holds anywhere with a value beyond some level. The levels near the optimum are the
/// hardest, so those that take too long are bracketed from both sides.
class LevelSubproblem final : public Subproblem {
 public:
  LevelSubproblem(const Context& context, Incumbent& incumbent, const Requirement& requirement, Region region)
      : Subproblem(incumbent),
        requirement_(requirement),
        region_(std::move(region)),
        bound_(value_range(*context.problem).on(incumbent.side)) {}

  Extended bound() const override { return bound_; }

  void solve(const Context& context) override {
    if (!incumbent().best && !finds(context, requirement_, value_range(*context.problem).on(opposite(side())))) {
      bound_ = incumbent().hopeless();
    }
    while (!is_closed()) {
      if (!incumbent().best->value.is_finite()) throw Undecided("no finite value was found");
      const std::optional<Rational> level = next_level();
      if (!level) {
        hard_.reset();
        work_ *= 4;
        continue;
      }
      const Monitor slice = context.monitor().slice(work_);
      try {
        const Requirement better = Requirement::of(context, Target::beyond(side(), *level)) & requirement_;
        if (!finds(context.under(slice), better, *level)) bound_ = *level;
      } catch (const Paused&) {
        context.monitor().check();
        hard_ = {incumbent().worse(*level, hard_ ? hard_->first : *level),
                 incumbent().better(*level, hard_ ? hard_->second : *level)};
      }
      incumbent().report();
    }
  }

 private:
  Side side() const { return incumbent().side; }

  /// Nothing if only hard levels are left.
  std::optional<Rational> next_level() {
    const Extended& reached = incumbent().best->value;
    if (hard_ && (!incumbent().beats(hard_->first, reached) || !incumbent().beats(bound_, hard_->second)))
      hard_.reset();
    const auto distance = [](const Extended& from, const Extended& to) {
      return to.is_finite() ? Rational(abs(to.finite() - from.finite())) : Rational(2 + 2 * abs(from.finite()));
    };
    const auto between = [&](const Extended& from, const Extended& to) {
      const Rational step = distance(from, to) / 16;
      return simplest_from(incumbent().advanced(from, 7 * step), incumbent().advanced(from, 9 * step));
    };
    if (bit_length(floor(reached.finite())) > tuning::kBitsOfEndlessValue)
      throw Undecided("the value seems to grow without bound");
    if (!hard_) return between(reached, bound_);
    const Rational below = distance(reached, hard_->first);
    const Rational above = bound_.is_finite() ? distance(hard_->second, bound_) : Rational(0);
    if (std::max(below, above) * tuning::kPartsOfGapBetweenLevels < distance(reached, bound_)) return std::nullopt;
    return below >= above ? between(reached, hard_->first) : between(hard_->second, bound_);
  }

  /// Where `sought` holds, the value is at least as good as `level`.
  bool finds(const Context& context, const Requirement& sought, const Extended& level) {
    const std::optional<Valuation> found = RequirementSearch(sought).find(context, {region_});
    if (!found) return false;
    Candidate candidate{*found, level, false};
    if (const std::optional<Point> point = context.forall.empty() ? rational_point(found->reals) : std::nullopt) {
      const ValueBounds value = worst_value(context, {}, incumbent(), found->integers, *point, ten_digits());
      candidate = {*found, incumbent().better(level, value.on(opposite(side()))), value.is_exact()};
    }
    incumbent().offer(std::move(candidate));
    return true;
  }

  const Requirement& requirement_;
  Region region_;
  Extended bound_;
  Ticks work_ = tuning::kFirstSlice;
  std::optional<std::pair<Extended, Extended>> hard_;  ///< The worst and the best level for which that was too little.
};

/// The admissible valuations with the probability parameters of `witness`, as far as some work finds them.
std::vector<Region> admissible_beside(const Context& context, const Domain& domain, const std::vector<Region>& regions,
                                      const Valuation& witness) {
  const ParameterGroup reals{.reals = context.controlled().reals};
  std::vector<Region> slices;
  for (const Region& region : regions) {
    if (region.reals.formula().holds_at(witness.reals)) slices.push_back(fixed_at(region, reals, witness));
  }
  const RequirementMap map =
      exact_map(context.under(context.monitor().slice(context.spare_work())), domain.requirement(), slices);
  std::vector<Region> admissible = map.with(Verdict::Holds);
  if (!map.open.empty()) {
    context.monitor().note("more clock valuations may do as well as those that are given");
    admissible.push_back(fixed_at(context.region, context.controlled(), witness));
  }
  return admissible;
}

}  // namespace

OptimumBounds best_constrained_value(const Context& context, Direction direction, Domain& domain,
                                     const Precision& precision) {
  if (domain.requirement().formula().is_true() || only_point_of(context.region.reals.box) ||
      context.method == Method::Smt) {
    return best_value(context, direction, domain, precision);
  }
  const Requirement requirement = domain.requirement();
  const std::vector<Region> regions = domain.pending();
  const Extended trivial = value_range(*context.problem).on(direction.side);
  Domain well_formed(requirement.well_formedness(), regions);
  Optimisation by_levels(direction, [&](Incumbent& incumbent) {
    const auto subproblem = [&](const Context& turn, const Region& region) {
      return std::make_shared<LevelSubproblem>(turn, incumbent, requirement, region);
    };
    return domain_subproblem(incumbent, well_formed, subproblem,
                             [&](const Region&) -> const Extended& { return trivial; });
  });

  OptimumBounds on_cells{.bound = trivial, .reason = "the search has not begun"};
  bool have_levels_ended = false;
  Portfolio methods(4 * tuning::kFirstSlice);
  const auto demand = [](const Context& turn, const std::string& reason) {
    if (reason.empty()) return;
    turn.monitor().check();
    throw Undecided(reason);
  };
  const auto by_cells = context.as_method([&](const Context& turn) {
    on_cells = best_value(turn, direction, domain, precision);
    demand(turn, on_cells.reason);
  });
  if (has_few_reals(context)) methods.add(by_cells);
  methods.add(context.as_method([&](const Context& turn) {
    by_levels.run(turn, precision);
    demand(turn, by_levels.result().reason);
    have_levels_ended = true;
  }));
  std::string reason;
  try {
    methods.solve(context.monitor());
  } catch (const Undecided& limit) {
    reason = limit.what();
  }
  if (on_cells.reason.empty()) return on_cells;

  OptimumBounds result = by_levels.result();
  result.reason = have_levels_ended ? "" : reason;
  result.bound = direction.worse(result.bound, on_cells.bound);
  if (on_cells.best && !have_levels_ended &&
      (!result.best || direction.beats(on_cells.best->value, result.best->value))) {
    result.best = on_cells.best;
    return result;
  }
  well_formed.narrow_to(result.best ? admissible_beside(context, domain, regions, result.best->valuation)
                                    : std::vector<Region>());
  domain = std::move(well_formed);
  return result;
}

}  // namespace parapet::search
