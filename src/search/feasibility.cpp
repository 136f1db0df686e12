#include "search/feasibility.h"

#include <list>
#include <map>

#include "regions/set_operations.h"
#include "search/branching.h"
#include "search/regions.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

/// Rational before irrational, and then the shorter fractions.
std::pair<bool, Integer> complexity(const RealPoint& point) {
  const std::optional<Point> rational = rational_point(point);
  Integer denominators = 0;
  for (const Rational& coordinate : rational.value_or(Point())) denominators += coordinate.get_den();
  return {!rational, denominators};
}

}  // namespace

const Target& holding_at(const Thresholds& thresholds, const IntegerPoint& integers) {
  const auto own = std::ranges::find_if(thresholds, [&](const auto& one) { return one.integers.contains(integers); });
  ensure(own != thresholds.end(), "each valuation has a threshold");
  return own->holding;
}

FeasibilityQueries queries_for(Verdict verdict, const Region& region, const Thresholds& thresholds) {
  FeasibilityQueries queries;
  for (const auto& [integers, holding] : thresholds) {
    const IntegerSet common = region.integers & integers;
    if (common.is_empty()) continue;
    queries.push_back({{common, region.reals}, verdict == Verdict::Holds ? holding : holding.negated()});
  }
  return queries;
}

std::optional<Valuation> find_witness(const Context& context, const FeasibilityQueries& queries,
                                      const Scenarios& scenarios) {
  std::list<Incumbent> incumbents;
  Portfolio parts(tuning::kFirstSlice, Portfolio::Needs::All);
  std::optional<Valuation> witness;
  for (const auto& [region, target, subject] : queries) {
    if (region.integers.is_empty()) continue;
    Incumbent& incumbent = incumbents.emplace_back(Incumbent::seeking(target));
    const Context own = subject != nullptr ? context.about(*subject) : context;
    const SubproblemPtr root = region_subproblem(own, incumbent, region, scenarios, Limits::OnlyBound);
    incumbent.report = [&] {
      if (incumbent.best && !witness) witness = incumbent.best->valuation;
      if (witness) parts.finish();
    };
    parts.add(own.as_method([root](const Context& turn) { root->solve(turn); }));
  }
  try {
    parts.solve(context.monitor());
  } catch (const Undecided&) {
    if (!witness) throw;
  }
  return witness;
}

bool is_feasible(const Context& context, const ClassChecker& checker, const Target& target) {
  Incumbent incumbent = Incumbent::seeking(target);
  class_subproblem(context, incumbent, checker, {})->solve(context);
  return incumbent.best.has_value();
}

std::optional<Valuation> simple_valuation(const Context& context, const std::vector<Region>& regions) {
  // Of the widest faces, those with the least integers come first.
  std::multimap<std::tuple<std::size_t, Integer, IntegerPoint>, const RealSet*> ranked;
  for (const Region& region : regions) {
    const IntegerPoint point = region.integers.simplest().value();
    ranked.insert({{thinness(region.reals, context.region.reals), size_of(point), point}, &region.reals});
  }
  const Context last = context.with_grace_period(tuning::kGraceForWitness);
  std::optional<Valuation> best;
  std::vector<const RealSet*> tried;
  for (const auto& [rank, face] : ranked) {
    if (best && (!complexity(best->reals).first || tried.size() >= tuning::kWitnessesToChooseFrom)) break;
    if (std::ranges::any_of(tried, [own = face](const RealSet* other) { return same_face(*other, *own); })) continue;
    tried.push_back(face);
    std::optional<RealPoint> point;
    if (const std::vector<Point> samples = last.monitor().stopped() ? sample_points(*face, 1) : std::vector<Point>();
        !samples.empty()) {
      point = real_point(samples.front());
    }
    last.attempt(kEndlessTicks, [&](const Context& turn) {
      point = turn.decider.find_point(*tried.back());
      ensure(point.has_value(), "no region of a partition is empty");
    });
    if (point && (!best || complexity(*point) < complexity(best->reals))) best = {std::get<IntegerPoint>(rank), *point};
  }
  return best;
}

Valuation some_valuation(const Context& context, const std::vector<Region>& regions) {
  if (std::optional<Valuation> found = simple_valuation(context, regions)) return *found;
  context.monitor().check();
  throw Undecided("no witness was found");
}

}  // namespace parapet::search
