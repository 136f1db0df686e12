// The program parapet-verify, less its `main`.
#pragma once

#include <iosfwd>

#include "verify/task.h"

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

/// The claim must be about the auditor's files, comments and spacing aside, and about one of their properties.
void check_sources(const Claim& claim, const Audit& audit, const Monitor& monitor);
/// The claim must answer just the question of `audit`, which has one, and leave no more open than that allows.
void check_question(const Claim& claim, const Task& task, const Audit& audit, const Monitor& monitor);

/// What the reader of a claim must know, beyond the claim itself.
struct Circumstances {
  std::string model;                      ///< The file that the claim's model was compared with, if any.
  std::vector<std::string> notes;         ///< Of reading the question, such as that a constant is overridden.
  std::vector<std::string> solver_steps;  ///< The places of the steps that the auditor's solver has closed.
};

void print_claim(const Claim& claim, const Task& task, const Circumstances& circumstances, std::ostream& out);

/// A stranger's text, made harmless: it cannot move the cursor, or pass for a line of the checker's own. So it is in
/// ASCII, and each further line is marked.
std::string printable(const std::string& text);

/// The words of a text in PRISM's language, with single spaces where there were any, and without comments.
std::string plain_words(const std::string& text);

}  // namespace parapet::verify
