// A command with its options in one text, as a certificate states it and an auditor asks for it.
#pragma once

#include <string>
#include <vector>

namespace parapet {

/// A command with its options, in an order that does not depend on how they were written. An argument runs up to the
/// next option, and may stand in single quotes. Each name of `--forall` is an option of its own.
struct CommandWords {
  using Option = std::pair<std::string, std::string>;
  explicit CommandWords(const std::string& text);

  /// Removes each option of this name, and gives their arguments.
  std::vector<std::string> take(const std::string& option);

  std::string name;
  std::vector<Option> options;
};

/// Without the white space around it.
std::string trimmed(std::string text);

}  // namespace parapet
