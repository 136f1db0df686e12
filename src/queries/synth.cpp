// The query `synth`: the region, split into where the threshold holds, where it fails, and what is ill-formed.
#include <algorithm>

#include "queries/dispatch.h"
#include "queries/synthesis/box_cells.h"
#include "queries/synthesis/cells.h"
#include "queries/synthesis/coverage.h"
#include "queries/synthesis/haste.h"
#include "queries/synthesis/tiling.h"
#include "queries/wording.h"

namespace parapet {
namespace queries {
namespace {

Synthesis exact_synthesis(const Job& job) {
  Partition partition = exact_partition(job, "synth");
  std::vector<Cell> cells = cells_of(job, partition);
  if (partition.open.empty()) return {std::move(cells), 1, true};
  return {std::move(cells), coverage_of(for_last_step(job), wholly_open(partition.open)), false};
}

Synthesis box_synthesis(const Job& job, const Rational& coverage) {
  const std::vector<ThresholdClass> classes = thresholds(job, "synth");
  if (const std::optional<std::string> objection = objection_to_boxes(job)) {
    job.monitor().note(*objection + ", so the cells are exact ones instead of boxes");
    return exact_synthesis(job);
  }
  TiledRegion tiled = tile_region(job, classes, coverage);
  Synthesis synthesis{cells_of(job, tiled.exact), 1};
  std::ranges::move(box_cells(job, tiled.tilings), std::back_inserter(synthesis.cells));
  std::stable_partition(synthesis.cells.begin(), synthesis.cells.end(),
                        [](const Cell& cell) { return cell.verdict != Verdict::Unknown; });

  std::vector<OpenShare> open = wholly_open(tiled.exact.open);
  for (const Tiling& tiling : tiled.tilings) {
    if (tiling.open_share > 0) open.push_back({tiling.scope, tiling.open_share});
  }
  if (synthesis.cells.back().verdict == Verdict::Unknown) synthesis.coverage = coverage_of(for_last_step(job), open);
  // If each part has the coverage, so has the whole, though its measure may be too coarse to show it.
  const double wanted = to_number(coverage).approx;
  if (tiled.is_covered()) {
    synthesis.coverage = std::max(synthesis.coverage, wanted);
  }
  synthesis.finished = synthesis.coverage >= wanted;
  return synthesis;
}

Synthesis no_synthesis(const std::string& reason) { return {{{.where = "true", .reason = reason}}}; }

Rational read_coverage(const std::string& text) {
  const std::optional<Rational> coverage = parse_rational(text);
  if (!coverage || *coverage <= 0 || *coverage > 1) {
    refuse("--coverage needs a number above 0 and at most 1, such as 0.95, not '" + text + "'");
  }
  return *coverage;
}

}  // namespace
}  // namespace queries

std::vector<Result> synth(const Model& model, const Request& request, const SynthOptions& options,
                          const Control& control) {
  const bool boxes = options.shape == SynthOptions::Shape::Boxes;
  const Rational coverage = boxes ? queries::read_coverage(options.coverage) : 1;
  const auto answer = [&](const queries::Job& job) {
    Synthesis synthesis = boxes ? queries::box_synthesis(job, coverage) : queries::exact_synthesis(job);
    if (synthesis.cells.size() == 1) synthesis.cells.front().where = "true";
    return synthesis;
  };
  return queries::dispatch(model, request, control, {answer, queries::no_synthesis});
}

}  // namespace parapet
