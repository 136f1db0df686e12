#include "search/domain.h"

#include "search/map.h"
#include "support/tuning.h"

namespace parapet::search {

IntegerSet Domain::admissible_at(const Valuation& valuation) const {
  IntegerSet integers = IntegerSet::none(valuation.integers.size());
  for (const Region& region : admissible_) {
    if (region.reals.formula().holds_at(valuation.reals)) integers = integers | region.integers;
  }
  return integers;
}

void Domain::extend(const Context& context) {
  context.monitor().check();
  const Monitor slice = context.monitor().slice(all_bounded(pending_) ? kEndlessTicks : tuning::kFirstSlice << rounds_);
  const RequirementMap map = exact_map(context.under(slice), requirement_, pending_);
  const bool can_go_on = !map.open.empty() && slice.stopped();
  if (!context.monitor().stopped()) ++rounds_;

  const Monitor merging = context.monitor().on_own_account();
  const std::vector<Region> fresh = merged_by_face(map.with(Verdict::Holds), merging);
  append(admissible_, fresh);
  append(ill_formed_, map.ill_formed);
  pending_ = merged_by_face(regions_of(map.open), merging);
  has_verdicts_ |= !map.decided.empty();
  if (can_go_on || !fresh.empty() || pending_.empty()) return;
  context.monitor().check();
  throw Undecided(map.reason);
}

void Domain::complete(const Context& context) {
  while (!pending_.empty()) extend(context);
}

void Domain::narrow_to(std::vector<Region> regions) {
  admissible_ = std::move(regions);
  pending_.clear();
}

}  // namespace parapet::search
