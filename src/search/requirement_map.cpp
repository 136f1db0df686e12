// The exact map of a requirement. Its parts are mapped one after the other, each only at the clock valuations where
// those before it leave the verdict open, and the maps are laid over each other.
#include <deque>

#include "regions/set_operations.h"
#include "search/forall.h"
#include "search/map.h"
#include "search/well_formedness.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

/// The well-formed valuations of the context's region, as decided ones with the verdict Unknown.
Partition<Verdict> well_formedness_map(const Context& context) {
  const Partition<WellFormed> checked = check_well_formedness(context, {context.region});
  Partition<Verdict> map = eliminate_forall(context, {{}, checked.ill_formed, checked.open, checked.reason});
  if (context.forall.empty()) {
    for (const Region& region : regions_of(checked.decided)) map.decided.push_back({region, Verdict::Unknown});
  }
  for (auto& cell : map.decided) cell.label = Verdict::Unknown;
  return map;
}

/// With uncontrolled parameters, the requirement is a conjunction.
class PartByPart {
 public:
  PartByPart(const Context& context, const Requirement& requirement)
      : context_(context), requirement_(requirement), allowance_(context.monitor().ticks_left()) {
    map_.by_parts[requirement.nothing_known()] = {context.region};
  }

  RequirementMap run() {
    try {
      for (std::size_t part = 0; part < requirement_.parts().size() && !map_.by_parts.empty(); ++part) add(part);
    } catch (const Undecided& limit) {
      for (const auto& [known, regions] : std::exchange(map_.by_parts, {})) {
        map_.leave_open(regions, WellFormedness::Open, limit.what());
      }
    }
    for (const auto& [known, regions] : map_.by_parts) {
      const Verdict verdict = requirement_.verdict_given(known);
      for (const Region& region : regions) {
        verdict == Verdict::Unknown ? map_.open.push_back({region, WellFormedness::Proved})
                                    : map_.decided.push_back({region, verdict});
      }
    }
    std::erase_if(map_.by_parts,
                  [&](const auto& entry) { return requirement_.verdict_given(entry.first) == Verdict::Unknown; });
    return std::move(map_);
  }

 private:
  /// A slice that an earlier part has used up must not keep the later ones from settling anything.
  void add(std::size_t part) {
    if (part == 0 || !context_.monitor().stopped()) return add(context_, part);
    const Monitor fresh = context_.monitor().on_own_account().slice(allowance_);
    add(context_.under(fresh), part);
    attempt(context_.monitor(), [&](const Monitor& monitor) { monitor.spend(fresh.spent()); });
  }

  void add(const Context& context, std::size_t part) {
    const Context own = context.about(requirement_.parts()[part].subject);
    const Monitor merging = context.monitor().on_own_account().with_grace_period(tuning::kGraceForWitness);
    const IntegerSet none = IntegerSet::none(context.region.integers.dimension());
    std::vector<IntegerSet> needy = {none};
    std::vector<IntegerSet> settled = {none};
    for (const auto& [known, regions] : map_.by_parts) {
      for (const Region& region : regions)
        (requirement_.needs(part, known) ? needy : settled).push_back(region.integers);
    }
    const IntegerSet needed = union_of(std::move(needy), merging);
    const IntegerSet others = union_of(std::move(settled), merging).without(needed, merging);

    Partition<Verdict> verdicts;
    if (!needed.is_empty()) {
      verdicts = exact_map(own.with_region({needed, context.region.reals}), requirement_.parts()[part].thresholds);
    }
    if (!others.is_empty()) {
      const Context rest = own.with_region({others, context.region.reals});
      verdicts.add(well_formedness_map(part == 0 ? rest : rest.with_grace_period(tuning::kGraceForBounds)));
    }
    lay_over(verdicts, part, context.decider.under(merging));
    attempt(context.monitor(), [&](const Monitor& monitor) { monitor.spend(merging.spent()); });
  }

  /// If it throws Undecided, the map is as it was.
  void lay_over(const Partition<Verdict>& verdicts, std::size_t part, const Decider& decider) {
    std::map<Verdict, std::vector<Region>> well_formed;
    std::vector<Region> unchecked;
    for (const auto& [region, verdict] : verdicts.decided) well_formed[verdict].push_back(region);
    for (const auto& [region, well_formedness] : verdicts.open) {
      (well_formedness == WellFormedness::Proved ? well_formed[Verdict::Unknown] : unchecked).push_back(region);
    }
    for (auto& [verdict, regions] : well_formed) {
      if (part > 0) regions = merged_by_face(regions, decider.monitor());
    }

    RequirementMap finer{{{}, map_.ill_formed, map_.open, verdicts.open.empty() ? map_.reason : verdicts.reason}};
    const bool covers_all = map_.ill_formed.empty() && map_.open.empty();
    if (covers_all) finer.ill_formed = verdicts.ill_formed;
    for (const auto& [known, regions] : map_.by_parts) {
      const bool is_needed = requirement_.needs(part, known);
      if (!is_needed && part > 0 && verdicts.ill_formed.empty() && unchecked.empty()) {
        append(finer.by_parts[known], regions);
        continue;
      }
      const auto within = [&, &cells = regions](const std::vector<Region>& pieces) {
        return part == 0 ? pieces : intersections(cells, pieces, context_.region.reals, decider);
      };
      for (const auto& [verdict, pieces] : well_formed) {
        Verdicts more = known;
        if (is_needed) more[part] = verdict;
        if (const std::vector<Region> both = within(pieces); !both.empty()) append(finer.by_parts[more], both);
      }
      for (const Region& region : within(unchecked)) finer.open.push_back({region, WellFormedness::Open});
      for (std::size_t i = 0; i < verdicts.ill_formed.size() && !covers_all; ++i) {
        const auto& [faulty, fault] = verdicts.ill_formed[i];
        for (const Region& region : within({faulty})) finer.ill_formed.push_back({region, fault});
      }
    }
    map_ = std::move(finer);
  }

  const Context& context_;
  const Requirement& requirement_;
  Ticks allowance_;
  RequirementMap map_;  ///< Until the end, `by_parts` has all valuations that are well-formed so far.
};

RequirementMap map_in_one_go(const Context& context, const Requirement& requirement) {
  if (requirement.is_threshold()) {
    const Requirement::Part& only = requirement.parts().front();
    RequirementMap map{exact_map(context.about(only.subject), only.thresholds)};
    for (const auto& [region, verdict] : map.decided) map.by_parts[{verdict}].push_back(region);
    return map;
  }
  if (context.forall.empty() || requirement.is_conjunction()) return PartByPart(context, requirement).run();
  // Which part holds may change with the uncontrolled parameters, so they are eliminated from the whole.
  const Ticks allowance = context.monitor().ticks_left();
  Context all = context;
  all.forall = {};
  return {eliminate_forall_after(context, allowance, Partition<Verdict>(PartByPart(all, requirement).run()))};
}

}  // namespace

void RequirementMap::add(const RequirementMap& other) {
  Partition::add(other);
  for (const auto& [known, regions] : other.by_parts) append(by_parts[known], regions);
}

RequirementMap exact_map(const Context& context, const Requirement& requirement, const std::vector<Region>& regions) {
  RequirementMap map;
  // The map of one part may never end on an unbounded region, though another part settles the rest.
  std::deque<std::pair<Region, Ticks>> waiting;
  for (const Region& region : regions) waiting.emplace_back(region, tuning::kSpareWork);
  for (; !waiting.empty(); waiting.pop_front()) {
    const auto [region, work] = waiting.front();
    const bool is_sliced = requirement.parts().size() > 1 && !region.integers.is_bounded();
    const Monitor slice = is_sliced ? context.monitor().slice(work) : context.monitor();
    RequirementMap found = map_in_one_go(context.with_region(region).under(slice), requirement);
    if (slice.stopped() && !context.monitor().stopped()) {
      for (const Region& rest : merged_by_face(regions_of(std::exchange(found.open, {})), context.monitor())) {
        waiting.emplace_back(rest, 4 * work);
      }
    }
    map.add(found);
  }
  return map;
}

}  // namespace parapet::search
