#pragma once

#include "report/axes.h"

namespace parapet::report {

/// How the answers came about.
struct Provenance {
  std::string version;
  std::string command;  ///< Such as `synth`.
  std::string model;
  std::vector<std::string> arguments;  ///< Those after the program's name.
  std::vector<std::string> forall;
};

/// A page that needs no other file: the question, the answer, a picture if there can be one, the table, and the
/// command.
std::string to_html(const std::vector<Result>& results, Scope scope, const Provenance& provenance);

/// A line that a POSIX shell splits into `words`.
std::string shell_line(const std::vector<std::string>& words);

}  // namespace parapet::report
