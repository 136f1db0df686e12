#include "abstraction/wording.h"

#include <map>

#include "model/real_clocks.h"

namespace parapet {
namespace {

const Rational kShownWidthOfRoot = fraction(1, 1000000);

std::string describe_real(const std::string& name, const Algebraic& value) {
  if (value.is_rational()) return name + "=" + to_string(value.rational());
  return name + " the root of " + value.polynomial().to_string({&name, 1}) + " near " +
         std::to_string(value.refined(kShownWidthOfRoot).interval().lower.get_d());
}

/// Where a conjunction says `d=1/2`, its other atoms need not name `d`.
Formula with_fixed_values_put_in(const Formula& formula) {
  if (formula.kind() != Formula::Kind::And && formula.kind() != Formula::Kind::Or) return formula;
  std::vector<Formula> parts = formula.parts();
  for (Formula& part : parts) part = with_fixed_values_put_in(part);
  if (formula.kind() == Formula::Kind::Or) return Formula::any_of(parts);
  for (const Formula& part : parts) {
    if (part.kind() != Formula::Kind::Atom || part.relation() != Relation::Equal || part.variables().size() != 1)
      continue;
    const Rational value = -part.polynomial().constant_term() / part.polynomial().leading_coefficient();
    for (Formula& other : parts) {
      if (&other != &part) other = other.substitute(part.variables().front(), value);
    }
  }
  return Formula::all_of(parts);
}

}  // namespace

std::string describe_valuation(const Problem& problem, const IntegerPoint& integers, const RealPoint& reals) {
  std::map<std::uint32_t, std::string> by_declaration;
  const Point values = values_of(problem, integers);
  for (Variable i = 0; i < values.size(); ++i) {
    const IntegerParameter& parameter = problem.integers[i];
    const std::string truth = integers[i] != 0 ? "true" : "false";
    by_declaration[parameter.constant] =
        parameter.name + "=" + (parameter.type == Type::Bool ? truth : to_string(values[i]));
  }
  for (Variable i = 0; i < reals.size(); ++i) {
    by_declaration[problem.reals[i].constant] = describe_real(problem.reals[i].name, reals[i]);
  }
  std::vector<std::string> items;
  items.reserve(by_declaration.size());
  for (const auto& [constant, item] : by_declaration) items.push_back(item);
  return joined(items, ", ");
}

std::string describe_set(const Problem& problem, const IntegerSet& set, const IntegerSet& context,
                         const Monitor& monitor) {
  if (!problem.denominator) return set.describe(problem.integer_names(), context, monitor);
  const IntegerSet known = context.where(*problem.denominator, {1, std::nullopt});
  return with_fixed_values_put_in(over_values(problem, set.short_formula(known, monitor)))
      .to_string(problem.integer_names());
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
