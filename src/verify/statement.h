// Prints a claim as it was read and checked, which may differ from what its texts seem to say.
#pragma once

#include <iosfwd>

#include "verify/task.h"

namespace parapet::verify {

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
