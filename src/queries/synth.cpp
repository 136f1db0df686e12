// The query `synth`: the region, split into where the threshold holds, where it fails, and what is ill-formed.
#include "queries/dispatch.h"
#include "queries/forall.h"
#include "queries/synthesis/cells.h"
#include "queries/synthesis/coverage.h"

namespace parapet {
namespace queries {
namespace {

Synthesis exact_synthesis(const Job& job) {
  Partition partition = exact_partition(job, "synth");
  std::vector<Cell> cells = cells_of(job, partition);
  return {std::move(cells), coverage_of(job.wrapping_up(), partition.open), partition.open.empty()};
}

Synthesis no_synthesis(const std::string& reason) { return {{{.where = "true", .reason = reason}}}; }

}  // namespace

Check check_exists_forall(const Job& /*job*/) { throw InputError("--forall is not supported"); }

}  // namespace queries

std::vector<Result> synth(const Model& model, const Request& request, const SynthOptions& options,
                          const Control& control) {
  if (options.shape == SynthOptions::Shape::Boxes) queries::refuse("--boxes is not supported");
  const auto answer = [&](const queries::Job& job) {
    Synthesis synthesis = queries::exact_synthesis(job);
    if (synthesis.cells.size() == 1) synthesis.cells.front().where = "true";
    return synthesis;
  };
  return queries::dispatch(model, request, control, {answer, queries::no_synthesis});
}

}  // namespace parapet
