// What the command line asks for.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "parapet/parapet.h"

namespace parapet::cli {

enum class Subcommand { Value, Check, Synth, Optimize, Pareto, Info, Export };
enum class Style { Text, Json };

/// The files to write. An empty path stands for none.
struct OutputPaths {
  std::string certificate;
  std::string strategy;
  std::string csv;
  std::string plot;
  std::string report;
  std::string exported;
};

struct Options {
  Subcommand command = Subcommand::Value;
  std::string model;
  std::string properties;
  Request request;                   ///< Its region is left empty, since `regions` may name files.
  std::vector<std::string> regions;  ///< Each a text or `@FILE`.
  Quantifier quantifier = Quantifier::Every;
  SynthOptions synth;
  OptimizeOptions optimize{.precision = ""};  ///< Its `subject_to` and `precision` serve `pareto` too.
  std::vector<ParetoOptions::Objective> objectives;
  ExportFormat format = ExportFormat::Smtlib;
  OutputPaths outputs;
  std::optional<double> time_limit;
  std::optional<std::size_t> memory_limit;
  unsigned threads = 0;
  bool verbose = false;
  Style style = Style::Text;
};

/// The text that --help or --version asks for.
struct Help {
  std::string text;
};

/// `arguments` lack the program's name. Throws InputError if they make no sense.
std::variant<Options, Help> parse_arguments(const std::vector<std::string>& arguments, const std::string& version);

/// How to report an error, which must be known even if the arguments cannot be parsed.
Style style_asked(const std::vector<std::string>& arguments);

}  // namespace parapet::cli
