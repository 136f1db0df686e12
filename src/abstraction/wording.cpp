#include "abstraction/wording.h"

namespace parapet {

std::string joined(const std::vector<std::string>& parts, const std::string& separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) text += separator;
    text += part;
  }
  return text;
}

std::string describe_condition(const Condition& condition, const Problem& problem) {
  std::vector<std::string> alternatives;
  for (const Conjunction& conjunction : condition) {
    std::vector<std::string> parts;
    for (const Constraint& constraint : conjunction) parts.push_back(to_string(constraint, problem));
    alternatives.push_back(parts.empty() ? "true" : joined(parts, " & "));
  }
  return alternatives.empty() ? "false" : joined(alternatives, " | ");
}

}  // namespace parapet
