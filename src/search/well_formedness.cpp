#include "search/well_formedness.h"

#include "support/text.h"

namespace parapet::search {

Partition<WellFormed> check_well_formedness(const Context& context, const std::vector<Region>& regions,
                                            CheckUntil until) {
  const Stopwatch clock;
  const AbstractionOptions options{.product = AbstractionOptions::Product::WellFormedness,
                                   .engine = context.engine,
                                   .faces = faces_for(context.region.reals)};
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

}  // namespace parapet::search
