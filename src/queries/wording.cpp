#include "queries/wording.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <sstream>

#include "arith/text.h"
#include "model/real_clocks.h"
#include "nra/formulas.h"
#include "support/tuning.h"

namespace parapet::queries {
namespace {

const Rational kWidthOfRoot = fraction(1, 1000000);

Coordinate to_coordinate(const Algebraic& number, const std::string& name) {
  if (number.is_rational()) return to_number(number.rational());
  // A small root gets as many digits as a large one.
  Algebraic narrow = number.refined(kWidthOfRoot);
  const auto width = [&] { return Rational(narrow.interval().upper - narrow.interval().lower); };
  while (width() > kWidthOfRoot * abs(narrow.interval().lower)) narrow = narrow.refined(width() / 4);
  return Root{narrow.polynomial().to_string({&name, 1}), to_number(narrow.interval().lower),
              to_number(narrow.interval().upper)};
}

const Coordinate* coordinate_named(const Witness& witness, const std::string& name) {
  const auto entry = std::ranges::find(witness, name, &Witness::value_type::first);
  return entry == witness.end() ? nullptr : &entry->second;
}

std::vector<std::string> named_integers(const Problem& problem) {
  std::vector<std::string> names = problem.integer_names();
  names.resize(named_integer_count(problem));
  return names;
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

/// Adds the kinds of an integer parameter in those of the job's properties that use it.
void collect_kinds(const Job& job, Variable variable, std::set<ParameterKind>& kinds) {
  const IntegerParameter& parameter = job.problem->integers[variable];
  const auto& [model, query, assigned, only_in_deadline] = parameter.effects;
  if (is_structural(parameter) || assigned || model != Relaxing::Unused || query != Relaxing::Unused)
    kinds.insert(public_kind(parameter.kind));
  for (const Job& part : job.parts) collect_kinds(part, variable, kinds);
  for (const Job& companion : job.companions) collect_kinds(companion, variable, kinds);
}

ParameterKind kind_in(const Job& job, Variable variable) {
  std::set<ParameterKind> kinds;
  collect_kinds(job, variable, kinds);
  if (kinds.size() <= 1) return kinds.empty() ? public_kind(job.problem->integers[variable].kind) : *kinds.begin();
  return kinds.contains(ParameterKind::Structural) ? ParameterKind::Structural : ParameterKind::Clock;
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
  return join_operands(std::move(options), " | ");
}

/// Splits on each Boolean parameter from `first` on that matters, since it cannot stand in an inequality.
std::string describe_integers(const Problem& problem, const IntegerSet& set, const IntegerSet& known,
                              const Monitor& monitor, Variable first = 0) {
  if (set.is_empty()) return "false";
  if (known.is_subset_of(set, monitor)) return "true";
  while (first < set.dimension() && problem.integers[first].type != Type::Bool) ++first;
  if (first == set.dimension()) return describe_set(problem, set, known, monitor);
  const auto given = [&](const IntegerSet& whole, std::int64_t truth) {
    return whole.slice(first, truth).cylinder({first});
  };
  const IntegerSet if_true = given(set, 1);
  const IntegerSet if_false = given(set, 0);
  const IntegerSet true_known = given(known, 1);
  const IntegerSet false_known = given(known, 0);
  if ((if_true & true_known & false_known) == (if_false & true_known & false_known)) {
    return describe_integers(problem, (if_true & true_known) | (if_false & false_known), true_known | false_known,
                             monitor, first + 1);
  }
  const std::string& name = problem.integers[first].name;
  return either({both(name, describe_integers(problem, if_true, true_known, monitor, first + 1)),
                 both("!" + name, describe_integers(problem, if_false, false_known, monitor, first + 1))});
}

/// The conjuncts of `set` that are not about `hidden`, less the ends of its box that its condition leaves out anyway.
Formula visible_part(const RealSet& set, const ParameterGroup& hidden) {
  std::vector<Formula> parts = nra::conjuncts(set.formula());
  const std::vector<Formula> all = parts;
  std::erase_if(parts, [&](const Formula& part) {
    if (std::ranges::any_of(part.variables(), [&](Variable real) { return hidden.has_real(real); })) return true;
    if (part.kind() != Formula::Kind::Atom ||
        (part.relation() != Relation::AtMost && part.relation() != Relation::AtLeast))
      return false;
    return std::ranges::count(all, Formula::atom(part.polynomial(), nra::strict(part.relation()))) != 0;
  });
  return Formula::all_of(parts);
}

/// What `set` says that the region does not.
Formula beyond_region(const Context& context, const RealSet& set) {
  const std::vector<Formula> known = nra::conjuncts(context.region.reals.formula());
  std::vector<Formula> parts = nra::conjuncts(set.formula());
  std::erase_if(parts, [&](const Formula& part) { return std::find(known.begin(), known.end(), part) != known.end(); });
  return Formula::all_of(parts);
}

/// Without the uncontrolled parameters, if `integers` says no more of them than the context's region does.
std::string describe_clocks(const Context& context, const IntegerSet& integers, const Monitor& monitor) {
  const IntegerSet& all = context.region.integers;
  const std::vector<Variable>& hidden = context.forall.integers;
  if (!hidden.empty()) {
    const IntegerSet free = integers.cylinder(hidden, monitor);
    if ((free & all) == integers) return describe_integers(*context.problem, free, all.cylinder(hidden), monitor);
  }
  return describe_integers(*context.problem, integers, all, monitor);
}

/// The regions one by one, for when there is no time to merge them.
std::string listed(const Context& context, const std::vector<Region>& regions) {
  const Problem& problem = *context.problem;
  const bool is_plain =
      context.forall.integers.empty() && std::ranges::count(problem.integers, Type::Bool, &IntegerParameter::type) == 0;
  std::vector<std::string> options;
  for (const Region& region : regions) {
    std::string clocks;
    const auto write_as_it_is = [&](const Monitor&) {
      clocks = over_values(problem, region.integers.formula()).to_string(problem.integer_names());
    };
    if (!is_plain || !attempt(Monitor(), write_as_it_is)) clocks = describe_clocks(context, region.integers, Monitor());
    options.push_back(both(clocks, beyond_region(context, region.reals).to_string(problem.real_names())));
  }
  return either(std::move(options));
}

/// Faces that share their integers are read as one, which often leaves nothing to say about the reals. Throws
/// Undecided.
std::string merged_and_shortened(const Context& context, const std::vector<Region>& regions) {
  const Monitor& monitor = context.monitor();
  std::vector<std::pair<IntegerSet, std::vector<Formula>>> products;
  for (const Region& region : merged_by_face(regions, monitor)) {
    const IntegerSet integers = region.integers.intersected(context.region.integers, monitor);
    auto product = std::ranges::find_if(products, [&](const auto& known) {
      return known.first.is_subset_of(integers, monitor) && integers.is_subset_of(known.first, monitor);
    });
    if (product == products.end()) product = products.insert(product, {integers, {}});
    product->second.push_back(beyond_region(context, region.reals));
  }
  const Decider shortening = context.decider.under(monitor.slice(tuning::kWorkToMergeFormulas));
  std::vector<std::string> options;
  for (const auto& [integers, faces] : products) {
    const Formula reals = shortening.simplify(Formula::any_of(faces), context.region.reals);
    options.push_back(
        both(describe_clocks(context, integers, monitor), reals.to_string(context.problem->real_names())));
  }
  return either(std::move(options));
}

}  // namespace

Number to_number(const Extended& value) {
  if (!value.is_finite()) return value > 0 ? Number{"inf", HUGE_VAL} : Number{"-inf", -HUGE_VAL};
  const Rational& number = value.finite();
  // GMP rounds towards zero, which would show 1/10 as 0.09999999999999999.
  const double inner = number.get_d();
  const double outer = std::nextafter(inner, number < 0 ? -HUGE_VAL : HUGE_VAL);
  const bool outer_is_nearer = std::isfinite(outer) && abs(Rational(outer) - number) < abs(Rational(inner) - number);
  return {to_string(number), outer_is_nearer ? outer : inner};
}

std::pair<std::optional<Number>, std::optional<Bounds>> shown(const Job& job, const ValueBounds& value) {
  if (value.is_exact() && !job.shows_bounds) return {to_number(value.lower), std::nullopt};
  return {std::nullopt, Bounds{to_number(value.lower), to_number(value.upper)}};
}

void report_value(const Monitor& monitor, const Interval& bounds) {
  std::ostringstream text;
  text << "value between " << bounds.lower.get_d() << " and " << bounds.upper.get_d();
  monitor.progress({}, text.str());
}

Witness to_witness(const Context& context, const Valuation& valuation, const std::vector<Variable>& infinite) {
  const auto& [integers, reals] = valuation;
  const Problem& problem = *context.problem;
  std::map<std::uint32_t, Witness::value_type> coordinates;
  const Point values = values_of(problem, integers);
  for (Variable variable = 0; variable < named_integer_count(problem); ++variable) {
    if (context.forall.has_integer(variable)) continue;
    const IntegerParameter& parameter = problem.integers[variable];
    const bool finite = std::find(infinite.begin(), infinite.end(), variable) == infinite.end();
    coordinates[parameter.constant] = {parameter.name, finite ? Coordinate(to_number(values[variable])) : Infinity{}};
  }
  for (Variable variable = 0; variable < problem.reals.size(); ++variable) {
    if (context.forall.has_real(variable)) continue;
    const RealParameter& parameter = problem.reals[variable];
    coordinates[parameter.constant] = {parameter.name, to_coordinate(reals[variable], parameter.name)};
  }
  return in_order(coordinates);
}

std::optional<std::string> why_not_rational(const Problem& problem, const Witness& witness) {
  for (const std::vector<std::string>& names : {named_integers(problem), problem.real_names()}) {
    for (const std::string& name : names) {
      const Coordinate* coordinate = coordinate_named(witness, name);
      if (std::get_if<Root>(coordinate) != nullptr) return name + " is irrational in the witness";
      if (std::get_if<Infinity>(coordinate) != nullptr) return name + " is infinite in the witness";
      if (coordinate == nullptr || !parse_rational(std::get<Number>(*coordinate).exact))
        return name + " has no value in the witness";
    }
  }
  return std::nullopt;
}

std::pair<IntegerPoint, Point> rational_valuation(const Problem& problem, const Witness& witness) {
  const auto values_named = [&](const std::vector<std::string>& names) {
    Point values;
    for (const std::string& name : names) {
      values.push_back(parse_rational(std::get<Number>(*coordinate_named(witness, name)).exact).value());
    }
    return values;
  };
  return {valuation_of(problem, values_named(named_integers(problem))), values_named(problem.real_names())};
}

std::vector<Parameter> list_parameters(const Job& job) {
  const Problem& problem = *job.problem;
  std::map<std::uint32_t, Parameter> parameters;
  for (Variable variable = 0; variable < named_integer_count(problem); ++variable) {
    if (job.forall.has_integer(variable)) continue;
    const IntegerParameter& parameter = problem.integers[variable];
    const auto [lower, upper] = value_range(problem, job.region.integers, variable);
    parameters[parameter.constant] = {parameter.name,
                                      kind_in(job, variable),
                                      parameter.type == Type::Bool,
                                      to_number(lower.finite()),
                                      upper.is_finite() ? std::optional(to_number(upper.finite())) : std::nullopt,
                                      parameter.type == Type::Real};
  }
  for (Variable variable = 0; variable < problem.reals.size(); ++variable) {
    if (job.forall.has_real(variable)) continue;
    const Interval& range = job.region.reals.box[variable];
    parameters[problem.reals[variable].constant] = {problem.reals[variable].name, ParameterKind::Probability, false,
                                                    to_number(range.lower), to_number(range.upper)};
  }
  return in_order(parameters);
}

std::vector<RequirementPart> list_parts(const Job& job) {
  std::vector<RequirementPart> parts;
  for (std::size_t i = 0; job.combination && job.combination->is_requirement() && i < job.parts.size(); ++i) {
    const auto& [text, name] = job.combination->captions[i];
    parts.push_back({text, name, job.parts[i].problem->is_probability()});
  }
  return parts;
}

std::string describe_asked_region(const Job& job) {
  const std::string hull = describe_region(job, job.forall);
  return job.problem->mixed_condition.is_true() ? hull
                                                : both(hull, describe_where(job, as_few_products(job, job.products)));
}

std::string describe_region(const Context& context, const ParameterGroup& hidden) {
  const IntegerSet& integers = context.region.integers;
  return both(
      describe_integers(*context.problem, hidden.integers.empty() ? integers : integers.cylinder(hidden.integers),
                        IntegerSet(integers.dimension(), Formula()), Monitor()),
      visible_part(context.region.reals, hidden).to_string(context.problem->real_names()));
}

std::string describe_where(const Context& context, const std::vector<Region>& regions) {
  std::optional<std::string> text;
  if (!is_too_much_in_haste(context, regions)) {
    context.with_grace_period(tuning::kGraceForWording).attempt(kEndlessTicks, [&](const Context& last) {
      text = merged_and_shortened(last, regions);
    });
  }
  return text ? std::move(*text) : listed(context, regions);
}

bool is_too_much_in_haste(const Context& context, const std::vector<Region>& regions) {
  return context.region.integers.dimension() > 2 && regions.size() > tuning::kMostRegionsInHaste &&
         context.monitor().limit_reached();
}

}  // namespace parapet::queries
