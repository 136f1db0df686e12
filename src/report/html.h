#pragma once

#include "report/axes.h"
#include "support/error.h"

namespace parapet::report {

/// How the answers came about.
struct Provenance {
  std::string version;
  std::string command;  ///< Such as `synth`.
  std::string model;
  std::vector<std::string> arguments;  ///< Those after the program's name.
  std::vector<std::string> forall;
  std::vector<Source> files;  ///< The model and any properties file, with their bytes as they were read.
  std::optional<Source> certificate;
  bool has_boxes = false;  ///< Whether a map may leave a part undecided.
};

/// A page that needs no other file: the question, each requirement with its verdict, the picture, the run, the
/// commands that repeat and check the answer, and the input files with their SHA-256.
std::string to_html(const std::vector<Result>& results, Scope scope, const Provenance& provenance);
std::string fronts_to_html(const std::vector<ParetoResult>& fronts, const Provenance& provenance);

/// A line that a POSIX shell splits into `words`.
std::string shell_line(const std::vector<std::string>& words);

}  // namespace parapet::report
