#include "search/optimum.h"

#include "search/forall.h"
#include "search/map.h"
#include "search/regions.h"
#include "search/requirement_search.h"
#include "support/tuning.h"

namespace parapet::search {

OptimalSet optimal_set(const Context& context, const Requirement& requirement, const Valuation& witness) {
  const IntegerSet& all = context.region.integers;
  RequirementSearch search(requirement, RequirementSearch::Maps::LeftToCaller);
  IntegerSet no_worse(all.dimension(), Formula());
  for (const Requirement::Part& part : search.requirement().parts()) {
    no_worse =
        no_worse & dominating(*part.subject.problem, IntegerSet::only(witness.integers), side_of(part.thresholds));
  }
  OptimalSet set{all & widened(context, same_values_as(*context.problem, witness.integers) | no_worse)};
  const Region rest{all - set.integers, context.region.reals};
  const Ticks work =
      std::min(context.monitor().ticks_left(), all.is_bounded() ? tuning::kWorkToRecheck : tuning::kSpareWork);
  // Often no other valuation does as well, and the monotone parameters make that a quick question.
  context.attempt(work / 2, [&](const Context& turn) { set.is_complete = !search.find(turn, {rest}); });
  if (set.is_complete || context.monitor().stopped()) return set;

  const RequirementMap map = exact_map(context.under(context.monitor().slice(work)), search.requirement(), {rest});
  std::vector<IntegerSet> holding = {set.integers};
  for (const Region& region : map.with(Verdict::Holds)) holding.push_back(region.integers);
  attempt(context.monitor().on_own_account(), [&](const Monitor& monitor) {
    set = {union_of(holding, monitor), map.open.empty()};
  });
  return set;
}

}  // namespace parapet::search
