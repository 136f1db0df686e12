#include "model/real_clocks.h"

#include <algorithm>

namespace parapet {
namespace {

constexpr long kMostValuesBesideReal = 10'000;

/// The terms of `linear` that grow with the denominator.
Polynomial scaled_part(const Problem& problem, const Polynomial& linear) {
  std::vector<Monomial> terms = linear.monomials();
  std::erase_if(terms, [&](const Monomial& term) {
    if (term.powers.empty()) return true;
    const Variable variable = term.powers[0].first;
    return variable != problem.denominator && problem.integers[variable].type != Type::Real;
  });
  return Polynomial::sum_of(terms);
}

Formula over_numerators(const Problem& problem, const Polynomial& linear, Relation relation, const Monitor& monitor) {
  const Polynomial scaled = scaled_part(problem, linear);
  const Polynomial rest = linear - scaled;
  if (scaled.is_zero()) return Formula::atom(linear, relation);
  if (rest.is_constant()) return Formula::atom(scaled + rest * Polynomial::variable(*problem.denominator), relation);
  // An int times the denominator is not linear, so each of its values is a case.
  const Variable variable = rest.variables().front();
  const IntegerParameter& whole = problem.integers[variable];
  if (!whole.greatest || *whole.greatest - whole.least > kMostValuesBesideReal) {
    throw InputError("the region compares the int " + whole.name + " with a real clock parameter, so " + whole.name +
                     " needs a range of at most " + std::to_string(kMostValuesBesideReal) + " values");
  }
  std::vector<Formula> cases;
  for (Rational value = whole.least; value <= *whole.greatest; ++value) {
    monitor.check();
    cases.push_back(Formula::atom(Polynomial::variable(variable) - value, Relation::Equal) &
                    over_numerators(problem, linear.substitute(variable, value), relation, monitor));
  }
  return Formula::any_of(cases);
}

}  // namespace

void add_denominator(Problem& problem, const Monitor& monitor) {
  if (std::ranges::count(problem.integers, Type::Real, &IntegerParameter::type) == 0) return;
  const std::string name = "(denominator)";
  problem.denominator = problem.integers.size();
  problem.integers.push_back({.name = name,
                              .effects = {Relaxing::Neither, Relaxing::Neither, true},
                              .constant = static_cast<std::uint32_t>(problem.program.parameters.size()),
                              .least = 1});
  problem.program.parameters.push_back({name});
  const auto rewritten = [&](const Formula& formula) {
    return formula.map_atoms([&](const Polynomial& linear, Relation relation) {
      return over_numerators(problem, linear, relation, monitor);
    });
  };
  problem.integer_region =
      Formula::atom(Polynomial::variable(*problem.denominator), Relation::Greater) & rewritten(problem.integer_region);
  problem.mixed_condition = problem.mixed_condition.map_atoms([&](const Polynomial& polynomial, Relation relation) {
    const Formula atom = Formula::atom(polynomial, relation);
    const Formula over_integers = about_integers(problem, atom);
    return over_integers.is_true() ? atom : among_reals(problem, rewritten(over_integers));
  });
}

std::size_t named_integer_count(const Problem& problem) {
  return problem.denominator.value_or(problem.integers.size());
}

Point values_of(const Problem& problem, std::span<const std::int64_t> valuation) {
  Point values;
  for (Variable i = 0; i < std::min(valuation.size(), named_integer_count(problem)); ++i) {
    const bool is_real = problem.integers[i].type == Type::Real;
    values.push_back(fraction(valuation[i], is_real ? valuation[*problem.denominator] : 1));
  }
  return values;
}

std::vector<std::int64_t> valuation_of(const Problem& problem, const Point& values) {
  Rational denominator = 1;
  for (Variable i = 0; i < values.size(); ++i) {
    if (problem.integers[i].type == Type::Real) denominator = lcm(denominator.get_num(), values[i].get_den());
  }
  std::vector<std::int64_t> valuation;
  for (Variable i = 0; i < problem.integers.size(); ++i) {
    const bool is_whole = i != problem.denominator && problem.integers[i].type != Type::Real;
    const auto number =
        to_int64(is_whole ? values[i] : Rational((i == problem.denominator ? 1 : values[i]) * denominator));
    if (!number)
      throw InputError(is_whole ? problem.integers[i].name + " must be a whole number" : "a value is too long");
    valuation.push_back(*number);
  }
  return valuation;
}

Formula compare_value(const Problem& problem, Variable variable, Relation relation, const Rational& bound) {
  return over_numerators(problem, Polynomial::variable(variable) - bound, relation, Monitor());
}

Rational time_unit(const Problem& problem, std::span<const std::int64_t> valuation) {
  return fraction(1, Integer(problem.time_scale) * (problem.denominator ? valuation[*problem.denominator] : 1));
}

Formula over_values(const Problem& problem, const Formula& formula) {
  if (!problem.denominator) return formula;
  return formula.map_atoms([&](const Polynomial& linear, Relation relation) {
    // The scaled part decides, unless it is 0.
    const Polynomial scaled = scaled_part(problem, linear);
    const Polynomial value = scaled.substitute(*problem.denominator, Rational(1));
    const Formula at_tie = Formula::atom(linear - scaled, relation);
    const auto where = [&](bool holds_at_tie) {
      constexpr std::array kByTie{std::array{Relation::Less, Relation::Greater, Relation::Unequal},
                                  std::array{Relation::AtMost, Relation::AtLeast, Relation::Equal}};
      const bool above = satisfies(1, relation);
      if (above != satisfies(-1, relation)) return Formula::atom(value, kByTie[holds_at_tie ? 1 : 0][above ? 1 : 0]);
      return above == holds_at_tie ? Formula::constant(above) : Formula::atom(value, kByTie[holds_at_tie ? 1 : 0][2]);
    };
    return at_tie.is_true() ? where(true) : where(false) | (where(true) & at_tie);
  });
}

}  // namespace parapet
