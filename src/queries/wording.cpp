#include "queries/wording.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "nra/formulas.h"
#include "queries/scopes.h"

namespace parapet::queries {
namespace {

const Rational kWidthOfRoot = fraction(1, 1000000);

Coordinate to_coordinate(const Algebraic& number, const std::string& name) {
  if (number.is_rational()) return to_number(number.rational());
  const Algebraic narrow = number.refined(kWidthOfRoot);
  return Root{narrow.polynomial().to_string({&name, 1}), to_number(narrow.interval().lower),
              to_number(narrow.interval().upper)};
}

template <class Item>
std::vector<Item> in_order(const std::map<std::uint32_t, Item>& by_declaration) {
  std::vector<Item> items;
  items.reserve(by_declaration.size());
  for (const auto& [constant, item] : by_declaration) items.push_back(item);
  return items;
}

ParameterKind public_kind(IntegerParameter::Kind kind) {
  if (kind == IntegerParameter::Kind::Lower) return ParameterKind::Lower;
  if (kind == IntegerParameter::Kind::Upper) return ParameterKind::Upper;
  return kind == IntegerParameter::Kind::Clock ? ParameterKind::Clock : ParameterKind::Structural;
}

bool has_outer_disjunction(const std::string& text) {
  int depth = 0;
  for (const char letter : text) {
    depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
    if (letter == '|' && depth == 0) return true;
  }
  return false;
}

std::string both(const std::string& a, const std::string& b) {
  if (a == "false" || b == "true") return a;
  if (b == "false" || a == "true") return b;
  const auto grouped = [](const std::string& text) { return has_outer_disjunction(text) ? "(" + text + ")" : text; };
  return grouped(a) + " & " + grouped(b);
}

std::string either(std::vector<std::string> options) {
  std::erase(options, "false");
  if (std::find(options.begin(), options.end(), "true") != options.end()) return "true";
  if (options.size() <= 1) return options.empty() ? "false" : options.front();
  for (std::string& option : options) {
    if (option.find('&') != std::string::npos && !has_outer_disjunction(option)) option.insert(0, "(").append(")");
  }
  return joined(options, " | ");
}

/// Splits on each Boolean parameter from `first` on that matters, since it cannot stand in an inequality.
std::string describe_integers(const Problem& problem, const IntegerSet& set, const IntegerSet& context,
                              Variable first = 0) {
  if (set.is_empty()) return "false";
  if (context.is_subset_of(set)) return "true";
  while (first < set.dimension() && problem.integers[first].type != Type::Bool) ++first;
  if (first == set.dimension()) return set.describe(problem.integer_names(), context);
  const auto given = [&](const IntegerSet& whole, std::int64_t truth) {
    return whole.slice(first, truth).cylinder({first});
  };
  const IntegerSet if_true = given(set, 1);
  const IntegerSet if_false = given(set, 0);
  const IntegerSet true_context = given(context, 1);
  const IntegerSet false_context = given(context, 0);
  if ((if_true & true_context & false_context) == (if_false & true_context & false_context)) {
    return describe_integers(problem, (if_true & true_context) | (if_false & false_context),
                             true_context | false_context, first + 1);
  }
  const std::string& name = problem.integers[first].name;
  return either({both(name, describe_integers(problem, if_true, true_context, first + 1)),
                 both("!" + name, describe_integers(problem, if_false, false_context, first + 1))});
}

/// `set` without its conjuncts about the parameters of Job::forall, where these are those of the region.
Formula controlled_part(const Job& job, const RealSet& set) {
  if (job.forall.reals.empty()) return set.formula();
  const Formula formula = set.formula();
  std::vector<Formula> parts = formula.kind() == Formula::Kind::And ? formula.parts() : std::vector{formula};
  std::erase_if(parts, [&](const Formula& part) {
    const std::vector<Variable> variables = part.variables();
    return std::any_of(variables.begin(), variables.end(), [&](Variable real) { return job.forall.has_real(real); });
  });
  return Formula::all_of(parts);
}

/// What `set` says that the region does not.
Formula beyond_region(const Job& job, const RealSet& set) {
  const std::vector<Formula> known = nra::conjuncts(job.scope.reals.formula());
  std::vector<Formula> parts = nra::conjuncts(set.formula());
  std::erase_if(parts, [&](const Formula& part) { return std::find(known.begin(), known.end(), part) != known.end(); });
  return Formula::all_of(parts);
}

/// The scopes as they are, for when there is no time to merge them. Nothing if they cannot be written so.
std::optional<std::string> listed(const Job& job, const std::vector<Scope>& scopes) {
  const Problem& problem = *job.problem;
  const auto is_boolean = [](const IntegerParameter& parameter) { return parameter.type == Type::Bool; };
  if (!job.forall.empty() || std::ranges::any_of(problem.integers, is_boolean)) return std::nullopt;
  std::vector<std::string> options;
  try {
    for (const Scope& scope : scopes) {
      options.push_back(both(scope.integers.formula().to_string(problem.integer_names()),
                             beyond_region(job, scope.reals).to_string(problem.real_names())));
    }
  } catch (const Undecided&) {
    return std::nullopt;
  }
  return either(std::move(options));
}

}  // namespace

Number to_number(const Rational& number) {
  // GMP rounds towards zero, which would show 1/10 as 0.09999999999999999.
  const double inner = number.get_d();
  const double outer = std::nextafter(inner, number < 0 ? -HUGE_VAL : HUGE_VAL);
  const bool outer_is_nearer = std::isfinite(outer) && abs(Rational(outer) - number) < abs(Rational(inner) - number);
  return {to_string(number), outer_is_nearer ? outer : inner};
}

Witness to_witness(const Job& job, const IntegerPoint& integers, const RealPoint& reals,
                   const std::vector<Variable>& infinite) {
  const Problem& problem = *job.problem;
  std::map<std::uint32_t, Witness::value_type> coordinates;
  for (Variable variable = 0; variable < problem.integers.size(); ++variable) {
    if (job.forall.has_integer(variable)) continue;
    const IntegerParameter& parameter = problem.integers[variable];
    const bool finite = std::find(infinite.begin(), infinite.end(), variable) == infinite.end();
    coordinates[parameter.constant] = {parameter.name, finite ? Coordinate(to_number(integers[variable])) : Infinity{}};
  }
  for (Variable variable = 0; variable < problem.reals.size(); ++variable) {
    if (job.forall.has_real(variable)) continue;
    const RealParameter& parameter = problem.reals[variable];
    coordinates[parameter.constant] = {parameter.name, to_coordinate(reals[variable], parameter.name)};
  }
  return in_order(coordinates);
}

std::vector<Parameter> list_parameters(const Job& job) {
  const Problem& problem = *job.problem;
  std::map<std::uint32_t, Parameter> parameters;
  for (Variable variable = 0; variable < problem.integers.size(); ++variable) {
    if (job.forall.has_integer(variable)) continue;
    const IntegerParameter& parameter = problem.integers[variable];
    const IntegerRange range = job.scope.integers.range(variable);
    parameters[parameter.constant] = {parameter.name, public_kind(parameter.kind), parameter.type == Type::Bool,
                                      to_number(range.lower.value_or(0)),
                                      range.upper ? std::optional(to_number(*range.upper)) : std::nullopt};
  }
  for (Variable variable = 0; variable < problem.reals.size(); ++variable) {
    if (job.forall.has_real(variable)) continue;
    const Interval& range = job.scope.reals.box[variable];
    parameters[problem.reals[variable].constant] = {problem.reals[variable].name, ParameterKind::Probability, false,
                                                    to_number(range.lower), to_number(range.upper)};
  }
  return in_order(parameters);
}

std::string describe_region(const Job& job) {
  const IntegerSet& integers = job.scope.integers;
  return both(
      describe_integers(*job.problem, job.forall.integers.empty() ? integers : integers.cylinder(job.forall.integers),
                        IntegerSet(integers.dimension(), Formula())),
      controlled_part(job, job.scope.reals).to_string(job.problem->real_names()));
}

std::string describe_where(const Job& job, const std::vector<Scope>& scopes) {
  if (job.monitor().stopped()) {
    if (std::optional<std::string> text = listed(job, scopes)) return std::move(*text);
  }
  // Faces that share their integers are read as one, which often leaves nothing to say about the reals.
  std::vector<std::pair<IntegerSet, std::vector<Formula>>> products;
  for (const Scope& scope : merged_by_face(scopes)) {
    const IntegerSet integers = scope.integers & job.scope.integers;
    auto product =
        std::find_if(products.begin(), products.end(), [&](const auto& known) { return known.first == integers; });
    if (product == products.end()) product = products.insert(product, {integers, {}});
    product->second.push_back(beyond_region(job, scope.reals));
  }
  const IntegerSet context =
      job.forall.integers.empty() ? job.scope.integers : job.scope.integers.cylinder(job.forall.integers);
  std::vector<std::string> options;
  for (const auto& [integers, faces] : products) {
    const IntegerSet free = job.forall.integers.empty() ? integers : integers.cylinder(job.forall.integers);
    const std::string clocks = (free & job.scope.integers) == integers
                                   ? describe_integers(*job.problem, free, context)
                                   : describe_integers(*job.problem, integers, job.scope.integers);
    const Formula reals = job.decider.simplify(Formula::any_of(faces), job.scope.reals);
    options.push_back(both(clocks, reals.to_string(job.problem->real_names())));
  }
  return either(std::move(options));
}

std::string describe_names(const Problem& problem, const std::vector<Variable>& variables) {
  std::vector<std::string> names;
  names.reserve(variables.size());
  for (const Variable variable : variables) names.push_back(problem.integers[variable].name);
  return joined(names, ", ");
}

}  // namespace parapet::queries
