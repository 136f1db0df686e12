#include "queries/witness.h"

#include <map>

#include "queries/wording.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::queries {
namespace {

/// Rational before irrational, and then the shorter fractions.
std::pair<bool, Integer> complexity(const RealPoint& point) {
  const std::optional<Point> rational = rational_point(point);
  Integer denominators = 0;
  for (const Rational& coordinate : rational.value_or(Point())) denominators += coordinate.get_den();
  return {!rational, denominators};
}

}  // namespace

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

bool run_self_check(const Context& context, const std::function<void(const Context&)>& check) {
  const Stopwatch clock;
  const Ticks work = tuning::kWorkToRecheck + context.monitor().spent();
  if (context.with_grace_period(tuning::kGraceForWitness).attempt(work, check)) {
    log_stage(context.monitor(), clock, "witness: confirmed");
    return true;
  }
  context.monitor().note("a witness is proved, but not checked a second time: " +
                         context.monitor().limit_reached().value_or("that would take long"));
  return false;
}

void recheck(const Context& context, const Thresholds& thresholds, Verdict verdict, const Valuation& witness) {
  run_self_check(context, [&](const Context& turn) {
    ensure(verdict_at(turn, thresholds, witness) == verdict, "a witness has the verdict that it stands for");
  });
}

void note_skipped(const Context& context, const std::vector<IllFormedRegion>& ill_formed) {
  if (ill_formed.empty()) return;
  context.monitor().note("the ill-formed valuations with " + describe_where(context, regions_of(ill_formed)) +
                         " are skipped; one of them: " + ill_formed.front().fault.reason);
}

}  // namespace parapet::queries
