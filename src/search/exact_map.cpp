// Two methods take turns: the walk over the classes of clock valuations, and, under a deadline, bounds straight from an
// engine for one clock valuation after another.
#include "search/map.h"

#include "checkers/engine_checker.h"
#include "search/forall.h"
#include "search/map_refinement.h"
#include "search/regions.h"
#include "search/verdict_walk.h"
#include "search/well_formedness.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

/// Whether the clock valuations are few enough to go through, if the widest monotone parameter is bisected.
bool has_few_valuations(const Problem& problem, const IntegerSet& integers) {
  double count = 1;
  double bisected = 1;
  for (Variable variable = 0; variable < integers.dimension(); ++variable) {
    const auto [lower, upper] = integers.range(variable);
    const double width = static_cast<double>(*upper) - static_cast<double>(*lower) + 1;
    count *= width;
    if (trend(problem, variable) != Trend::Unknown) bisected = std::max(bisected, width);
  }
  return count / bisected <= tuning::kMostValuationsOneByOne;
}

/// Proves one verdict for the whole face at each clock valuation, or gives up.
class PointwiseMap {
 public:
  PointwiseMap(std::vector<OpenRegion> regions, Target holding) : holding_(std::move(holding)) {
    found_.open = std::move(regions);
  }

  static bool applies(const Context& context, const Region& region) {
    if (!context.problem->query.deadline || !EngineChecker::applies(context, region)) return false;
    // With fixed probabilities, the walk goes point by point itself where that is best.
    return !only_point_of(region.reals.box) && has_few_valuations(*context.problem, region.integers);
  }

  void run(const Context& context) {
    while (!found_.open.empty()) {
      const auto [region, well_formedness] = found_.open.back();
      if (well_formedness == WellFormedness::Open) {
        const Partition<WellFormed> checked = check_well_formedness(context, {region});
        found_.open.pop_back();
        found_.add({{}, checked.ill_formed, checked.open});
        found_.leave_open(regions_of(checked.decided), WellFormedness::Proved, "");
        context.monitor().check();
        if (!checked.open.empty()) throw Undecided(checked.reason);
        continue;
      }
      if (!refinement_) {
        MapTask task{region, prover_of(std::make_shared<EngineChecker>(context, region), holding_), holding_.side()};
        for (Variable variable = 0; variable < region.integers.dimension(); ++variable)
          task.parameters.integers.push_back(variable);
        refinement_.emplace(context, std::move(task), 1);
      }
      refinement_->run(context);
      found_.decided = decided();
      found_.open.pop_back();
      refinement_.reset();
    }
  }

  std::vector<Partition<Verdict>::Cell> decided() const {
    std::vector<Partition<Verdict>::Cell> cells = found_.decided;
    for (const VerdictBox& box : refinement_ ? refinement_->boxes() : std::vector<VerdictBox>()) {
      if (box.verdict != Verdict::Unknown)
        cells.push_back({{*box.integers, found_.open.back().region.reals}, box.verdict});
    }
    return cells;
  }

  /// After `run` has returned.
  const Partition<Verdict>& result() const { return found_; }

 private:
  Target holding_;
  Partition<Verdict> found_;
  std::optional<MapRefinement> refinement_;  ///< Of the last open region.
};

/// The verdicts of valuations that share a threshold, with the uncontrolled parameters still in them.
Partition<Verdict> classify(const Context& context, const Region& whole, const std::vector<OpenRegion>& regions,
                            const Target& holding) {
  VerdictWalk walk(regions, holding);
  PointwiseMap pointwise(regions, holding);
  bool is_pointwise_done = false;
  Portfolio methods(tuning::kFirstSlice);
  methods.add(context.as_method([&](const Context& turn) { walk.run(turn); }));
  if (PointwiseMap::applies(context, whole)) {
    methods.add(context.as_method([&](const Context& turn) {
      pointwise.run(turn);
      is_pointwise_done = true;
    }));
  }
  std::string reason;
  try {
    methods.solve(context.monitor());
  } catch (const Undecided& limit) {
    reason = context.monitor().stopped().value_or(walk.reason().value_or(limit.what()));
  }
  return is_pointwise_done ? pointwise.result() : walk.finish(context, pointwise.decided(), reason);
}

}  // namespace

Partition<Verdict> exact_map(const Context& context, const Thresholds& thresholds) {
  const Ticks allowance = context.monitor().ticks_left();
  Partition<Verdict> map;
  for (const auto& [region, holding, subject] : queries_for(Verdict::Holds, context.region, thresholds)) {
    std::vector<OpenRegion> regions = {{region}};
    if (!context.forall.integers.empty()) {
      // Where all is well-formed, only the worst values of the monotone uncontrolled parameters count.
      const Monitor slice =
          context.monitor().slice(region.integers.is_bounded() ? kEndlessTicks : 2 * tuning::kSpareWork);
      const Partition<WellFormed> checked = check_well_formedness(context.under(slice), {region});
      append(map.ill_formed, checked.ill_formed);
      regions = checked.open;
      for (const Region& part : regions_of(checked.decided)) {
        regions.push_back({{worst_cases(context, part.integers, holding.side()), part.reals}, WellFormedness::Proved});
      }
    }
    map.add(classify(context, region, regions, holding));
  }
  return eliminate_forall_after(context, allowance, std::move(map));
}

}  // namespace parapet::search
