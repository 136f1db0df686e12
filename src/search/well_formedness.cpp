#include "search/well_formedness.h"

#include "search/forall.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

std::vector<Region> without(std::vector<Region> regions, const std::vector<Region>& holes, const Decider& decider) {
  regions = merged_by_face(regions, decider.monitor());
  for (const Region& hole : merged_by_face(holes, decider.monitor())) {
    std::vector<Region> left;
    for (const Region& region : regions) append(left, cut(region, hole, decider).outside);
    regions = merged_by_face(left, decider.monitor());
  }
  return regions;
}

}  // namespace

Partition<WellFormed> check_well_formedness(const Context& context, const std::vector<Region>& regions,
                                            CheckUntil until) {
  const Stopwatch clock;
  const AbstractionOptions options{.product = AbstractionOptions::Product::WellFormedness, .engine = context.engine, .faces = faces_for(context.region.reals)};
  Partition<WellFormed> result;
  std::vector<Region> well_formed;
  for (const Region& region : regions) {
    Abstraction abstraction(context.automata(), region, options);
    std::string reason;
    try {
      while (until == CheckUntil::End || result.ill_formed.empty()) {
        const std::optional<Part> part = abstraction.next(context.decider);
        if (!part) break;
        if (const Fault* fault = std::get_if<Fault>(&part->content)) {
          result.ill_formed.push_back({{part->settled, part->face}, *fault});
        } else {
          well_formed.push_back({part->settled, part->face});
        }
        context.monitor().progress(
            {}, "well-formedness: " + counted(result.ill_formed.size() + well_formed.size(), "part"));
      }
    } catch (const Undecided& limit) {
      reason = limit.what();
    }
    result.leave_open(abstraction.remaining(), WellFormedness::Open, reason);
  }
  log_stage(
      context.monitor(), clock,
      "well-formedness: " + counted(well_formed.size(), "part") + ", " + counted(result.ill_formed.size(), "fault"));
  const bool are_all = result.ill_formed.empty() && result.open.empty();
  for (const Region& region : are_all ? regions : merged_by_face(well_formed, context.monitor())) {
    result.decided.push_back({region, {}});
  }
  return result;
}

IntegerSet Domain::well_formed_at(const Valuation& valuation) const {
  IntegerSet integers = IntegerSet::none(valuation.integers.size());
  for (const Region& region : well_formed_) {
    if (region.reals.formula().holds_at(valuation.reals)) integers = integers | region.integers;
  }
  return integers;
}

void Domain::extend(const Context& context) {
  context.monitor().check();
  const Monitor slice =
      context.monitor().slice(all_bounded(unchecked_) ? kEndlessTicks : tuning::kFirstSlice << rounds_);
  const Partition<WellFormed> found = check_well_formedness(context.under(slice), unchecked_);
  const bool can_go_on = !found.open.empty() && slice.stopped();
  if (!context.monitor().stopped()) ++rounds_;
  unchecked_ = regions_of(found.open);
  append(faults_, found.ill_formed);

  const Partition<Verdict> known = eliminate_forall(context, {{}, faults_, found.open, found.reason});
  std::vector<Region> fresh = regions_of(found.decided);
  if (!context.forall.empty()) {
    const bool are_all = faults_.empty() && unchecked_.empty();
    fresh = without(are_all ? std::vector{context.region} : known.with(Verdict::Holds), well_formed_, context.decider);
  }
  append(well_formed_, fresh);
  ill_formed_ = known.ill_formed;
  pending_ = regions_of(known.open);
  if (can_go_on || !fresh.empty() || pending_.empty()) return;
  context.monitor().check();
  throw Undecided(known.reason);
}

}  // namespace parapet::search
