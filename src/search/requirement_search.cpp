#include "search/requirement_search.h"

#include "abstraction/face.h"
#include "search/domain.h"
#include "search/map.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

std::optional<Valuation> some_admissible(const Context& context, Domain& domain) {
  while (domain.admissible().empty() && !domain.pending().empty()) domain.extend(context);
  if (domain.admissible().empty()) return std::nullopt;
  return some_valuation(context, domain.admissible());
}

/// All clock valuations at each corner of the probabilities. A rare event often meets a requirement only next to one,
/// where boxes arrive last, and with the probabilities fixed a map is quick.
std::vector<Domain> domains_at_corners(const Requirement& requirement, const std::vector<Region>& regions) {
  std::vector<Domain> domains;
  for (const Region& region : regions) {
    if (only_point_of(region.reals.box)) continue;
    for (std::size_t i = 0; const std::optional<Point> corner = corner_of(region.reals.box, i); ++i) {
      if (!region.reals.contains(*corner)) continue;
      const Region slice{region.integers, {only_point(*corner).box, region.reals.condition}};
      domains.emplace_back(requirement, std::vector{slice});
    }
  }
  return domains;
}

}  // namespace

RequirementSearch::RequirementSearch(const Requirement& requirement, Maps maps)
    : requirement_(requirement.only(requirement.formula())), maps_(maps) {
  if (requirement_.is_threshold()) threshold_.emplace(requirement_.parts().front().thresholds);
  if (threshold_ || requirement_.parts().empty()) return;
  for (const Formula& operand : requirement_.formula().parts()) {
    operands_.emplace_back(requirement_.only(operand), Maps::LeftToCaller);
  }
}

std::optional<Valuation> RequirementSearch::find(const Context& context, std::vector<Region> regions) {
  std::erase_if(regions, [](const Region& region) { return region.integers.is_empty(); });
  const Formula& formula = requirement_.formula();
  if (formula.is_false() || regions.empty()) return std::nullopt;
  if (formula.is_true()) return some_valuation(context, regions);
  if (threshold_ && (context.forall.empty() || maps_ == Maps::LeftToCaller)) {
    return threshold_->find(context.about(requirement_.parts().front().subject), regions);
  }
  // What decides one part does not decide the whole.
  Context quiet = context;
  quiet.explains_eliminations = false;
  const bool is_any = formula.kind() == Formula::Kind::Or && context.forall.empty();
  return is_any ? find_for_any(quiet, regions) : find_by_turns(quiet, regions);
}

std::optional<Valuation> RequirementSearch::find_for_any(const Context& context, const std::vector<Region>& regions) {
  std::optional<Valuation> witness;
  Portfolio searches(tuning::kFirstSlice, Portfolio::Needs::All);
  const auto add = [&](const std::function<std::optional<Valuation>(const Context&)>& search) {
    searches.add(context.as_method([&, search](const Context& turn) {
      witness = search(turn);
      if (witness) searches.finish();
    }));
  };
  // The thresholds share one search, in which none loses its work at the end of a slice.
  FeasibilityQueries queries;
  add([&](const Context& turn) { return find_witness(turn, queries); });
  for (RequirementSearch& operand : operands_) {
    if (!operand.threshold_) {
      add([&](const Context& turn) { return operand.find(turn, regions); });
      continue;
    }
    const Requirement::Part& part = operand.requirement_.parts().front();
    for (const Region& region : regions) {
      for (FeasibilityQuery& query : queries_for(Verdict::Holds, region, part.thresholds)) {
        query.subject = &part.subject;
        queries.push_back(std::move(query));
      }
    }
  }
  searches.solve(context.monitor());
  return witness;
}

std::optional<Valuation> RequirementSearch::find_by_turns(const Context& context, const std::vector<Region>& regions) {
  std::optional<Valuation> witness;
  Domain holding(requirement_, regions);
  const auto by_map = context.as_method([&](const Context& turn) { witness = some_admissible(turn, holding); });
  std::vector<Domain> corners;
  const auto by_corners = context.as_method([&](const Context& turn) {
    for (auto corner = corners.begin(); corner != corners.end() && !witness; ++corner)
      witness = some_admissible(turn, *corner);
    if (!witness) throw Undecided("no corner has a witness");
  });
  std::size_t tried = 0;
  const auto by_operands = context.as_method([&](const Context& turn) {
    witness = threshold_ ? threshold_->find(turn.about(requirement_.parts().front().subject), regions)
                         : find_by_operands(turn, regions, tried);
  });
  std::size_t refuted = 0;
  std::function<std::optional<Valuation>(const Context&)> boxes;
  const std::optional<Ticks> last_work = std::exchange(work_of_boxes_, std::nullopt);
  const auto by_boxes = context.as_method([&](const Context& turn) {
    for (; refuted < regions.size() && !witness; ++refuted, boxes = nullptr) {
      const Context own = turn.with_region(regions[refuted]);
      if (!boxes) boxes = search_in_boxes(own, requirement_);
      witness = boxes(own);
    }
    work_of_boxes_ = std::max(turn.monitor().spent(), last_work.value_or(0));
  });

  const bool has_boxes = !objection_to_boxes(context, requirement_);
  Portfolio methods(std::max(tuning::kFirstSlice, 2 * last_work.value_or(0)));
  if (has_boxes && last_work) methods.add(by_boxes);
  if (threshold_) methods.add(by_map);
  if (!threshold_ && has_boxes && has_few_reals(context) && context.forall.reals.empty()) {
    corners = domains_at_corners(requirement_, regions);
    methods.add(by_corners);
  }
  methods.add(by_operands);
  if (has_boxes && !last_work) methods.add(by_boxes);
  if (!threshold_ && (!has_boxes || has_few_reals(context))) methods.add(by_map);
  methods.solve(context.monitor());
  return witness;
}

/// An operand of `&` that has no witness settles the question, and so does a witness that suits the whole. `tried`
/// counts the operands that have done neither.
std::optional<Valuation> RequirementSearch::find_by_operands(const Context& context, const std::vector<Region>& regions,
                                                             std::size_t& tried) {
  for (; tried < operands_.size(); ++tried) {
    std::optional<Valuation> found = operands_[tried].find(context, regions);
    if (found ? verdict_at(context, requirement_, *found) == Verdict::Holds
              : requirement_.formula().kind() == Formula::Kind::And) {
      return found;
    }
  }
  throw Undecided("no witness of one threshold suits the others");
}

}  // namespace parapet::search
