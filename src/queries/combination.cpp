#include "queries/combination.h"

#include "abstraction/wording.h"
#include "model/symbolic.h"

namespace parapet::queries {
namespace {

/// Valuations at which each part so far has one formula.
struct Overlaid {
  Region region;
  std::vector<SolutionFunction> values;
};

void add_ill_formed(const Job& job, const Region& region, const std::string& cause, Piecewise& result) {
  const IntegerPoint integers = *region.integers.simplest();
  const RealPoint reals = job.decider.find_point(region.reals).value();
  const std::string at = describe_valuation(*job.problem, integers, reals);
  result.ill_formed.push_back({region, {integers, reals, (at.empty() ? "" : "with " + at + ": ") + cause}});
}

/// Cuts `cells` by the pieces of one more part. What is ill-formed there goes to `result`.
std::vector<Overlaid> with_part(const Job& job, const Job& part, const std::vector<Overlaid>& cells,
                                Piecewise& result) {
  const Piecewise own = piecewise_value(part, part.region);
  if (!own.open.empty()) throw Undecided(own.reason);
  std::vector<Overlaid> finer;
  for (const Overlaid& cell : cells) {
    for (const auto& [region, value] : own.decided) {
      const std::optional<Region> both = cut(cell.region, region, job.decider).inside;
      if (both && value.lower.is_infinite()) {
        add_ill_formed(job, *both,
                       "arithmetic is not done with " + part.problem->property.span.text() + ", which is infinite",
                       result);
      } else if (both) {
        finer.push_back({*both, cell.values});
        finer.back().values.push_back(value.lower);
      }
    }
    for (const auto& [region, fault] : own.ill_formed) {
      if (const auto both = cut(cell.region, region, job.decider).inside) result.ill_formed.push_back({*both, fault});
    }
  }
  return finer;
}

/// The valuations of `region` that satisfy a condition over both kinds of parameter, if they form a product.
Region where(const Region& region, const Formula& condition) {
  const std::size_t first = region.reals.dimension();
  std::vector<Variable> renaming(first);
  for (Variable i = 0; i < region.integers.dimension(); ++i) renaming.push_back(i);
  Region result = region;
  for (const Formula& part : condition.kind() == Formula::Kind::And ? condition.parts() : std::vector{condition}) {
    if (part.variables().empty() || part.variables().back() < first) {
      result.reals = result.reals & part;
      continue;
    }
    const Formula over_integers = part.map_atoms([&](const Polynomial& polynomial, Relation relation) {
      if (polynomial.variables().front() < first || polynomial.total_degree() > 1) {
        throw Undecided("the cases of this arithmetic mix clock and probability parameters; fix those of one kind");
      }
      return Formula::atom(polynomial.renamed(renaming), relation);
    });
    result.integers = result.integers & IntegerSet(region.integers.dimension(), over_integers);
  }
  return result;
}

/// The formula of the combination with those of its parts put in, by cases.
std::vector<modelling::Quotient> cases_of(const Job& job, const std::vector<SolutionFunction>& values) {
  const Problem& problem = *job.problem;
  Program names{.parameters = problem.program.parameters};
  for (const SolutionFunction& value : values) {
    if (problem.denominator && value.reads_clocks(job.region.reals))
      throw InputError("arithmetic over an expected reward that follows a real clock parameter is not supported");
    names.variables.push_back({.name = "(1.0*(" + value.to_string(problem.joint_names()) + "))"});
  }
  modelling::Symbols symbols{.parameters = std::vector<std::optional<Variable>>(names.parameters.size())};
  Variable next = 0;
  for (const RealParameter& real : problem.reals) symbols.parameters[real.constant] = next++;
  for (const IntegerParameter& integer : problem.integers) symbols.parameters[integer.constant] = next++;
  return to_cases(parse_expression(to_string(job.combination->formula, names), names.parameters), symbols);
}

}  // namespace

Piecewise combined_value(const Job& job) {
  Piecewise result;
  std::vector<Overlaid> cells;
  for (const Region& product : job.products) cells.push_back({product});
  for (const Job& part : job.parts) cells = with_part(job, part, cells, result);
  for (const Overlaid& cell : cells) {
    std::vector<Region> undefined{cell.region};
    for (const auto& [value, condition] : cases_of(job, cell.values)) {
      const Region defined = where(cell.region, condition);
      for (const Region& rest : std::exchange(undefined, {})) {
        const Cut halves = cut(rest, defined, job.decider);
        if (halves.inside) result.decided.push_back({*halves.inside, {{{value}}, {{value}}}});
        append(undefined, halves.outside);
      }
    }
    for (const Region& region : undefined)
      add_ill_formed(job, region, "the arithmetic has no value, as after a division by zero", result);
  }
  return result;
}

}  // namespace parapet::queries
