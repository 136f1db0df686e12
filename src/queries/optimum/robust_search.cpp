#include "queries/optimum/robust_search.h"

#include <algorithm>

#include "queries/monotone.h"
#include "queries/optimum/probability.h"
#include "queries/synthesis/judge.h"

namespace parapet::queries {
namespace {

constexpr int kMostRefutationsOfReals = 8;

}  // namespace

Side side_of_threshold(const Problem& problem) {
  const Op relation = problem.property.threshold->relation;
  return relation == Op::AtLeast || relation == Op::Greater ? Side::Upper : Side::Lower;
}

std::vector<Quest> quests_in(const Scope& scope, const std::vector<ThresholdClass>& classes) {
  std::vector<Quest> quests;
  quests.reserve(classes.size());
  for (const ThresholdClass& part : classes) {
    quests.push_back({{scope.integers & part.integers, scope.reals}, holding(part.threshold)});
  }
  return quests;
}

std::optional<Valuation> find_refutation(const Job& job, const std::vector<ThresholdClass>& classes,
                                         const Valuation& valuation) {
  std::vector<Quest> quests = quests_in(fixed_at(job.scope, controlled_group(job), valuation), classes);
  for (Quest& quest : quests) quest.target = opposite(quest.target);
  return find_valuation(job, quests);
}

std::optional<Valuation> RobustSearch::find_candidate(const Job& job, const Scope& scope) {
  if (!scenario_) scenario_ = first_scenario(job, {side_of_threshold(*job.problem)});
  if (!refuted_) refuted_ = IntegerSet::none(scope.integers.dimension());
  const Scope rest = fixed_at({scope.integers - *refuted_, scope.reals}, job.forall, *scenario_);
  return find_valuation(job, quests_in(rest, classes_));
}

std::optional<Valuation> RobustSearch::find(const Job& job, const Scope& scope) {
  if (job.forall.empty()) return find_candidate(job, scope);
  const Aim aim{side_of_threshold(*job.problem)};
  const Patience patience;
  for (int refutations = 0; refutations < kMostRefutationsOfReals;) {
    std::optional<Valuation> candidate = find_candidate(job, scope);
    const std::optional<Valuation> refutation = candidate ? find_refutation(job, classes_, *candidate) : std::nullopt;
    if (!refutation) return candidate;
    if (std::ranges::all_of(job.forall.reals, [&](Variable real) { return refutation->reals[real].is_rational(); })) {
      scenario_ = refutation;
    }
    if (controlled_group(job).reals.empty()) {
      const IntegerSet no_better = dominating(*job.problem, IntegerSet::only(candidate->integers), aim.opposite().side);
      refuted_ = *refuted_ | no_better.cylinder(job.forall.integers);
    } else {
      ++refutations;
    }
    if (!scope.integers.is_bounded()) patience.check(job.monitor());
  }
  throw Undecided("the worst case of --forall keeps moving");
}

}  // namespace parapet::queries
