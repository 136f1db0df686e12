#include "language/command/words.h"

#include <algorithm>
#include <sstream>

namespace parapet {
namespace {

std::string unquoted(std::string text) {
  text = trimmed(text.substr(text.starts_with('=') ? 1 : 0));
  return text.size() > 1 && text.front() == '\'' && text.back() == '\'' ? text.substr(1, text.size() - 2) : text;
}

}  // namespace

std::string trimmed(std::string text) {
  text.erase(text.find_last_not_of(" \t\r\n") + 1);
  return text.erase(0, text.find_first_not_of(" \t\r\n"));
}

CommandWords::CommandWords(const std::string& text) : name(unquoted(text.substr(0, text.find(" --")))) {
  for (std::size_t start = text.find(" --"); start != std::string::npos;) {
    const std::size_t end = text.find(" --", start + 1);
    const std::string piece = text.substr(start + 1, end - start - 1) + " ";
    const std::string option = piece.substr(0, piece.find_first_of(" \t\n="));
    const std::string argument = unquoted(piece.substr(option.size()));
    std::istringstream list(argument);
    for (std::string one; option == "--forall" && std::getline(list, one, ',');) {
      if (std::ranges::count(options, Option(option, unquoted(one))) == 0) options.emplace_back(option, unquoted(one));
    }
    if (option != "--forall") options.emplace_back(option, argument);
    start = end;
  }
  // The objectives of a front keep their order, and so do the requirements.
  std::ranges::stable_sort(options, {}, [](const Option& one) {
    return one.first == "--forall" ? one : Option(one.first == "--least" ? "--greatest" : one.first, "");
  });
}

std::vector<std::string> CommandWords::take(const std::string& option) {
  std::vector<std::string> arguments;
  for (const Option& one : options) {
    if (one.first == option) arguments.push_back(one.second);
  }
  std::erase_if(options, [&](const Option& one) { return one.first == option; });
  return arguments;
}

}  // namespace parapet
