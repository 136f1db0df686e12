#include "abstraction/wording.h"

#include <map>

namespace parapet {
namespace {

const Rational kShownWidthOfRoot = fraction(1, 1000000);

std::string describe_real(const std::string& name, const Algebraic& value) {
  if (value.is_rational()) return name + "=" + to_string(value.rational());
  return name + " the root of " + value.polynomial().to_string({&name, 1}) + " near " +
         std::to_string(value.refined(kShownWidthOfRoot).interval().lower.get_d());
}

}  // namespace

std::string describe_valuation(const Problem& problem, const IntegerPoint& integers, const RealPoint& reals) {
  std::map<std::uint32_t, std::string> by_declaration;
  for (Variable i = 0; i < integers.size(); ++i) {
    const IntegerParameter& parameter = problem.integers[i];
    const std::string truth = integers[i] != 0 ? "true" : "false";
    by_declaration[parameter.constant] =
        parameter.name + "=" + (parameter.type == Type::Bool ? truth : std::to_string(integers[i]));
  }
  for (Variable i = 0; i < reals.size(); ++i) {
    by_declaration[problem.reals[i].constant] = describe_real(problem.reals[i].name, reals[i]);
  }
  std::vector<std::string> items;
  items.reserve(by_declaration.size());
  for (const auto& [constant, item] : by_declaration) items.push_back(item);
  return joined(items, ", ");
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
