// The program parapet-verify, less its `main`.
#pragma once

#include <iosfwd>

#include "support/error.h"
#include "support/monitor.h"

namespace parapet::verify {

/// The question that a claim must answer, in the words of the command line. Repeated options are joined by commas.
struct PinnedQuestion {
  std::string command;  ///< With its other options, such as `check --exists`.
  std::optional<std::string> property;
  std::string constants;
  std::string region;
  std::string forall;
};

/// What the auditor asks, beyond that the proof is right.
struct Audit {
  std::optional<Source> model;
  std::optional<Source> properties;
  std::optional<std::string> expected_verdict;
  std::optional<std::string> solver_command;
  std::optional<PinnedQuestion> question;
};

enum class ExitStatus { Valid = 0, Rejected = 1, BadInput = 2, NeedsSolver = 3 };

/// Checks the certificate `text`. The claim and the outcome go to `out`, and why it is not valid to `errors`.
ExitStatus run_audit(const std::string& text, const Audit& audit, const Monitor& monitor, std::ostream& out,
                     std::ostream& errors);

/// What the shell command prints when it reads `script`, without the white space around it. It is empty if the command
/// fails, or if `monitor` stops first.
std::string ask_solver(const std::string& command, const std::string& script, const Monitor& monitor);

}  // namespace parapet::verify
