// The query `synth`: the region, split into where the requirement holds, where it fails, and what is ill-formed.
#include <map>

#include "arith/text.h"
#include "queries/box_cells.h"
#include "queries/dispatch.h"
#include "queries/witness.h"
#include "queries/wording.h"
#include "search/map.h"
#include "search/measure.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet {
namespace queries {
namespace {

/// At most the share of the region that is decided, if `open` is not, nor the open share of each of `boxed`.
double coverage_of(const Job& job, const std::vector<OpenRegion>& open, const std::vector<BoxedRegion>& boxed = {}) {
  const Context last = job.with_grace_period(tuning::kGraceForWitness);
  const std::vector<Region> regions = merged_by_face(regions_of(open), job.monitor());
  const RegionMeasure measure(last, regions);
  double share = 0;
  for (const Region& region : regions) share += measure.share_of(region);
  for (const BoxedRegion& part : boxed)
    share += part.open_share > 0 ? part.open_share * measure.share_of(part.region) : 0;
  if (job.problem->mixed_condition.is_true()) return coverage_without(share);
  double whole = 0;
  for (const Region& product : job.products) whole += measure.share_of(product);
  return coverage_without(whole > 0 ? share / whole : 1);
}

/// A witness for each verdict that occurs, which is checked afresh. Regions that get none become open.
std::map<Verdict, Valuation> witnesses_in(const Job& job, const Requirement& requirement, Partition<Verdict>& map) {
  std::map<Verdict, Valuation> witnesses;
  for (const Verdict verdict : {Verdict::Holds, Verdict::Fails}) {
    const std::vector<Region> regions = map.with(verdict);
    if (const std::optional<Valuation> witness = simple_valuation(job, regions)) {
      witnesses[verdict] = *witness;
    } else {
      map.leave_open(regions, WellFormedness::Proved, job.monitor().stopped().value_or("no witness was found"));
    }
  }
  if (!map.ill_formed.empty()) {
    const auto& [region, fault] = map.ill_formed.front();
    const Valuation shown{fault.integers, fault.reals};
    const bool is_inside = region.integers.contains(fault.integers) && region.reals.formula().holds_at(fault.reals);
    witnesses[Verdict::IllFormed] =
        is_inside ? shown : simple_valuation(job, regions_of(map.ill_formed)).value_or(shown);
  }
  for (const auto& [verdict, witness] : witnesses) {
    if (verdict != Verdict::IllFormed) recheck(job, requirement, verdict, witness);
  }
  return witnesses;
}

/// One cell for each verdict that occurs, with a short formula.
std::vector<Cell> cells_of(const Job& job, const Requirement& requirement, const RequirementMap& map,
                           const std::map<Verdict, Valuation>& witnesses) {
  const Stopwatch clock;
  const auto where = [&](const std::vector<Region>& regions) {
    return describe_where(job, as_few_products(job, regions));
  };
  std::vector<Cell> cells;
  for (const auto& [verdict, witness] : witnesses) {
    const bool is_fault = verdict == Verdict::IllFormed;
    cells.push_back({where(is_fault ? regions_of(map.ill_formed) : map.with(verdict)), verdict,
                     to_witness(job, witness), is_fault ? map.ill_formed.front().fault.reason : ""});
    if (is_fault || !job.combination) continue;
    std::map<std::vector<Verdict>, std::vector<Region>> alike;
    for (const auto& [parts, regions] : map.by_parts) {
      if (requirement.verdict_given(parts) == verdict)
        append(alike[verdicts_as_asked(job, requirement, parts)], regions);
    }
    for (const auto& [parts, regions] : alike) {
      cells.back().subcells.push_back({alike.size() == 1 ? cells.back().where : where(regions), parts});
    }
  }
  if (!map.open.empty()) cells.push_back({.where = where(regions_of(map.open)), .reason = map.reason});
  log_stage(job.monitor(), clock, "wording: " + counted(cells.size(), "cell"));
  return cells;
}

Synthesis exact_synthesis(const Job& job, const Requirement& requirement) {
  RequirementMap map = exact_map(job, requirement, job.products);
  const std::map<Verdict, Valuation> witnesses = witnesses_in(job, requirement, map);
  const double coverage = map.open.empty() ? 1 : coverage_of(job, map.open);
  return {cells_of(job, requirement, map, witnesses), coverage, map.open.empty()};
}

/// After a limit there is time for only so many boxes. If there are more, this keeps the largest decided ones, and
/// gives the share of the region that it takes from those.
std::optional<double> drop_small_boxes(const Job& job, std::vector<BoxedRegion>& boxed) {
  std::vector<double> shares;
  for (const BoxedRegion& part : boxed) {
    for (const VerdictBox& box : part.boxes) shares.push_back(box.verdict == Verdict::Unknown ? 0 : box.share);
  }
  if (shares.size() <= tuning::kMostBoxesInHaste || !job.monitor().limit_reached()) return std::nullopt;
  std::ranges::nth_element(shares, shares.begin() + tuning::kMostBoxesInHaste, std::greater());
  double dropped = 0;
  for (BoxedRegion& part : boxed) {
    std::erase_if(part.boxes, [&](const VerdictBox& box) {
      if (box.verdict == Verdict::Unknown) return true;
      const bool is_small = box.share <= shares[tuning::kMostBoxesInHaste];
      dropped += is_small ? box.share : 0;
      return is_small;
    });
  }
  return dropped;
}

Synthesis box_synthesis(const Job& job, const Requirement& requirement, double wanted) {
  BoxMap map;
  for (const Region& product : job.products) {
    const Context own = job.with_region(product);
    const bool is_thin = job.products.size() > 1 && objection_to_boxes(own, requirement);
    const BoxMap more =
        is_thin ? BoxMap{.exact = exact_map(own, requirement, {product})} : box_map(own, requirement, wanted);
    append(map.boxed, more.boxed);
    map.exact.add(more.exact);
  }
  const std::map<Verdict, Valuation> witnesses = witnesses_in(job, requirement, map.exact);
  Synthesis synthesis{{}, coverage_of(job, map.exact.open, map.boxed)};
  const std::optional<double> dropped = drop_small_boxes(job, map.boxed);
  std::vector<Cell>& cells = synthesis.cells;
  cells = cells_of(job, requirement, map.exact, witnesses);
  append(cells, box_cells(job, requirement, map.boxed));
  if (dropped) {
    std::vector<std::string> others = {"true"};
    for (const Cell& cell : cells) others.push_back("!(" + cell.where + ")");
    cells.push_back({.where = join_operands(others, " & "), .reason = job.monitor().limit_reached().value_or("")});
    synthesis.coverage = std::max(0.0, synthesis.coverage - *dropped);
  }
  std::stable_partition(cells.begin(), cells.end(), [](const Cell& cell) { return cell.verdict != Verdict::Unknown; });
  if (cells.back().verdict != Verdict::Unknown) synthesis.coverage = 1;
  // If each part has the coverage, so has the whole, though its measure may be too coarse to show it.
  if (map.is_covered() && !dropped) synthesis.coverage = std::max(synthesis.coverage, wanted);
  synthesis.finished = synthesis.coverage >= wanted;
  return synthesis;
}

Synthesis synthesise(const Job& job, const std::optional<double>& coverage) {
  const Requirement requirement = requirement_of(job, "synth");
  const std::optional<std::string> objection = coverage ? objection_to_boxes(job, requirement) : std::nullopt;
  if (objection) job.monitor().note(*objection + ", so the cells are exact ones instead of boxes");
  Synthesis synthesis =
      coverage && !objection ? box_synthesis(job, requirement, *coverage) : exact_synthesis(job, requirement);
  if (synthesis.cells.size() == 1) synthesis.cells.front().where = "true";
  return synthesis;
}

Synthesis no_synthesis(const std::string& reason) { return {{{.where = "true", .reason = reason}}}; }

double read_coverage(const std::string& text) {
  const std::optional<Rational> coverage = parse_rational(text);
  if (!coverage || *coverage <= 0 || *coverage > 1) {
    refuse("--coverage needs a number above 0 and at most 1, such as 0.95, not '" + text + "'");
  }
  return to_number(*coverage).approx;
}

}  // namespace
}  // namespace queries

std::vector<Result> synth(const Model& model, const Request& request, const SynthOptions& options,
                          const Control& control) {
  std::optional<double> coverage;
  if (options.shape == SynthOptions::Shape::Boxes) coverage = queries::read_coverage(options.coverage);
  const auto answer = [&](const queries::Job& job) { return queries::synthesise(job, coverage); };
  return queries::dispatch(model, request, control, {answer, queries::no_synthesis});
}

}  // namespace parapet
