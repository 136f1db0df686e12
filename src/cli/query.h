// What a command asks, and the forms of its answer. Nothing here prints or writes, so the Python module shares it.
#pragma once

#include "cli/options.h"
#include "cli/status.h"

namespace parapet::cli {

/// Those that are asked for.
std::vector<std::string> output_paths(const OutputPaths& outputs);
/// Throws InputError unless each output file can be written, and is neither an input nor another output.
void check_paths(const Options& options);

/// The text for Request::region, with each `@FILE` read.
std::string read_regions(std::vector<std::string> regions);

struct Query {
  Model model;
  Options options;                     ///< Its request has the region.
  std::vector<std::string> arguments;  ///< Those that the options were read from.
  /// What `answer` has found. For `pareto` these have only the settings and verdicts of the fronts.
  std::vector<Result> results;
  std::vector<ParetoResult> fronts;

  /// Throws InputError if one of the output files cannot be made for this question, whatever the answer is.
  void check_outputs_fit(const Control& control) const;
  void answer(const Control& control);

  Status status() const;
  std::string text() const;
  std::string json() const;
  std::string csv() const;
  std::string svg() const;
  /// `certificate` is the text of the one that was written to the path in the options, if any was.
  std::string html(const std::optional<std::string>& certificate = {}) const;
  /// Nothing if the answer names no well-formed valuation.
  std::optional<std::string> strategy(const Control& control) const;
  std::string certificate(const Control& control) const;
};

}  // namespace parapet::cli
