#include "cli/query.h"

#include <algorithm>
#include <utility>

#include "cli/output_file.h"
#include "language/question.h"
#include "parapet/certificate.h"
#include "queries/dispatch.h"
#include "report/html.h"
#include "report/json.h"
#include "report/plot.h"
#include "report/table.h"
#include "report/text.h"
#include "report/words.h"

namespace parapet::cli {
namespace {

/// The text of a region file on one line, since a comment would swallow the items that are joined to it.
std::string read_region_file(const std::string& path) {
  std::string text = read_source(path).text;
  for (std::size_t at = text.find("//"); at != std::string::npos; at = text.find("//", at)) {
    text.erase(at, text.find_first_of("\r\n", at) - at);
  }
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r' || c == '\t'; }, ' ');
  text.erase(text.find_last_not_of(", ") + 1);
  text.erase(0, text.find_first_not_of(' '));
  if (text.empty()) throw InputError("the region file '" + path + "' has no item");
  return text;
}

report::Scope scope_of(const Options& options) {
  const bool partitions = options.command == Subcommand::Value || options.command == Subcommand::Synth;
  return partitions ? report::Scope::EachValuation : report::Scope::WholeRegion;
}

ParetoOptions pareto_options(const Options& options) {
  return {
      {options.objectives.at(0), options.objectives.at(1)}, options.optimize.subject_to, options.optimize.precision};
}

void require_one_result(const Query& query, const std::string& option) {
  const Request& request = query.options.request;
  const bool is_front = query.options.command == Subcommand::Pareto;
  const std::size_t count = is_front ? parse_constants(request.constants).size() : count_results(query.model, request);
  if (count == 1) return;
  throw InputError(option + " needs one result, and there would be " + std::to_string(count) +
                   ": choose one property with --prop, and sweep no constant");
}

/// The results that the query will give, with their constants and parameters but without their answers.
std::vector<Result> outline(const Query& query, const Control& control) {
  Request request = query.options.request;
  const std::vector<std::string> hidden = std::exchange(request.forall, {});
  std::vector<Result> results = info(query.model, request, control);
  for (Result& result : results) {
    std::erase_if(result.parameters,
                  [&](const Parameter& p) { return std::find(hidden.begin(), hidden.end(), p.name) != hidden.end(); });
  }
  return results;
}

}  // namespace

std::vector<std::string> output_paths(const OutputPaths& outputs) {
  std::vector<std::string> paths{outputs.certificate, outputs.strategy, outputs.csv,
                                 outputs.plot,        outputs.report,   outputs.exported};
  std::erase(paths, "");
  return paths;
}

void check_paths(const Options& options) {
  std::vector<std::string> inputs{options.model, options.properties};
  for (const std::string& region : options.regions) {
    if (region.starts_with("@")) inputs.push_back(region.substr(1));
  }
  check_output_paths(output_paths(options.outputs), inputs);
}

std::string read_regions(std::vector<std::string> regions) {
  std::erase(regions, "");
  for (std::string& region : regions) {
    if (region.starts_with("@")) region = read_region_file(region.substr(1));
  }
  return joined(regions, ",");
}

void Query::check_outputs_fit(const Control& control) const {
  const OutputPaths& paths = options.outputs;
  if (!paths.certificate.empty()) {
    require_one_result(*this, "--certificate");
    const bool is_front = options.command == Subcommand::Pareto;
    const std::string obstacle = is_front ? "" : certificate_obstacle(model, options.request, control);
    if (!obstacle.empty()) throw InputError(obstacle);
  }
  if (!paths.plot.empty() && options.command != Subcommand::Pareto) {
    // A refusal is the more useful message, and the query will give it.
    const std::vector<Result> outlines = outline(*this, control);
    const auto obstacle = report::plot_obstacle(outlines, scope_of(options));
    if (obstacle && !std::all_of(outlines.begin(), outlines.end(), report::is_refused))
      throw InputError("--plot: " + *obstacle);
  }
  if (!paths.strategy.empty()) require_one_result(*this, "--strategy");
  if (!paths.strategy.empty() && !options.request.forall.empty()) {
    throw InputError("--strategy needs one valuation, and --forall leaves " + options.request.forall.front() + " open");
  }
  if (!paths.strategy.empty() && options.command == Subcommand::Value) {
    const std::vector<Parameter> open = outline(*this, control).front().parameters;
    if (!open.empty()) throw InputError("--strategy needs one valuation: fix " + open.front().name + " with --const");
  }
}

void Query::answer(const Control& control) {
  const Request& request = options.request;
  switch (options.command) {
    case Subcommand::Value:
      results = value(model, request, control);
      break;
    case Subcommand::Check:
      results = check(model, request, options.quantifier, control);
      break;
    case Subcommand::Synth:
      results = synth(model, request, options.synth, control);
      break;
    case Subcommand::Optimize:
      results = optimize(model, request, options.optimize, control);
      break;
    case Subcommand::Pareto:
      fronts = pareto(model, request, pareto_options(options), control);
      results = report::settings_of(fronts);
      break;
    default:
      results = info(model, request, control);
  }
}

Status Query::status() const { return status_of(results); }

std::string Query::text() const { return fronts.empty() ? report::to_text(results) : report::fronts_to_text(fronts); }

std::string Query::json() const {
  return fronts.empty() ? report::to_json(results, version()) : report::fronts_to_json(fronts, version());
}

std::string Query::csv() const { return fronts.empty() ? report::to_csv(results) : report::fronts_to_csv(fronts); }

std::string Query::svg() const {
  return fronts.empty() ? report::to_svg(results, scope_of(options)) : report::fronts_to_svg(fronts);
}

std::string Query::html(const std::optional<std::string>& certificate) const {
  report::Provenance provenance{version(), arguments.front(),      options.model,
                                arguments, options.request.forall, model.data().files};
  if (certificate) provenance.certificate = {options.outputs.certificate, *certificate};
  provenance.has_boxes = options.synth.shape == SynthOptions::Shape::Boxes;
  return fronts.empty() ? report::to_html(results, scope_of(options), provenance)
                        : report::fronts_to_html(fronts, provenance);
}

std::optional<std::string> Query::strategy(const Control& control) const {
  const Result& result = results.front();
  std::vector<Witness> witnesses = report::witnesses_of(result);
  if (result.parameters.empty()) witnesses.emplace_back();
  const Status ending = status();
  if (witnesses.empty() || ending == Status::BadInput || ending == Status::Undecided) return std::nullopt;
  const auto compose = options.outputs.strategy.ends_with(".dot") ? strategy_graph : parapet::strategy;
  return compose(model, options.request, witnesses.front(), control);
}

std::string Query::certificate(const Control& control) const {
  if (!fronts.empty()) return parapet::certificate(model, options.request, pareto_options(options), fronts[0], control);
  Invocation invocation{Invocation::Kind::Check, options.quantifier, options.optimize};
  if (options.command == Subcommand::Value) invocation.kind = Invocation::Kind::Value;
  if (options.command == Subcommand::Synth) invocation.kind = Invocation::Kind::Synth;
  if (options.command == Subcommand::Optimize) invocation.kind = Invocation::Kind::Optimize;
  return parapet::certificate(model, options.request, invocation, results.front(), control);
}

}  // namespace parapet::cli
