#include "nra/signs.h"

#include <algorithm>

#include "arith/bernstein.h"
#include "nra/cost.h"
#include "nra/formulas.h"
#include "support/tuning.h"

namespace parapet::nra {
namespace {

constexpr Ticks kTicksToRebuildAtom = 3000;

bool excludes_zero(const Interval& range) { return range.lower > 0 || range.upper < 0; }

/// The zeros in `box` of a polynomial whose Bernstein coefficients there do not differ in sign. They are whole faces.
Formula vanishing_faces(const Polynomial& polynomial, const Box& box) {
  const std::vector<Variable> variables = polynomial.variables();
  if (variables.empty() || variables.size() > tuning::kMostVariablesForFaces) {
    return Formula::atom(polynomial, Relation::Equal);
  }
  if (const auto range = enclosure(polynomial, box); range && excludes_zero(*range)) return Formula::constant(false);
  const Variable variable = variables.front();
  const auto& [lower, upper] = box[variable];
  const auto faces_at = [&](const Rational& value) {
    return vanishing_faces(polynomial.substitute(variable, value), box);
  };
  const auto at_end = [&](const Rational& end) {
    return Formula::atom(Polynomial::variable(variable) - end, Relation::Equal) & faces_at(end);
  };
  return faces_at((lower + upper) / 2) | at_end(lower) | at_end(upper);
}

/// A polynomial has `sign` on a box, except on `zeros`.
struct SteadySign {
  int sign;
  Formula zeros;
};

std::optional<SteadySign> steady_sign(const Polynomial& polynomial, const Box& box, const Monitor& monitor) {
  monitor.spend(cost_of_enclosing(polynomial, box));
  const auto range = enclosure(polynomial, box);
  if (!range || (range->lower < 0 && range->upper > 0)) return std::nullopt;
  return SteadySign{range->upper > 0 ? 1 : -1,
                    excludes_zero(*range) ? Formula::constant(false) : vanishing_faces(polynomial, box)};
}

std::optional<Formula> settled_atom(const Polynomial& polynomial, Relation relation, const Box& box,
                                    const Monitor& monitor) {
  const auto steady = steady_sign(polynomial, box, monitor);
  if (!steady) return std::nullopt;
  return weighted(steady->zeros, Formula::constant(satisfies(steady->sign, relation)), relation);
}

/// `product of factors relation 0`, by cases on their signs where that is simpler.
Formula product_atom(std::span<const Polynomial> factors, Relation relation) {
  if (factors.empty()) return Formula::constant(satisfies(1, relation));
  if (factors.size() == 1) return Formula::atom(factors.front(), relation);
  const Polynomial& first = factors.front();
  const auto rest = factors.subspan(1);
  if (relation == Relation::Equal || relation == Relation::Unequal) {
    return weighted(Formula::atom(first, Relation::Equal), product_atom(rest, relation), relation);
  }
  const auto curved = std::ranges::count_if(factors, [](const Polynomial& f) { return f.total_degree() > 1; });
  if (factors.size() > tuning::kMostFactorsForCases || curved > 1) {
    Polynomial product = first;
    for (const Polynomial& other : rest) product = product * other;
    return Formula::atom(product, relation);
  }
  const Relation above = is_weak(relation) ? Relation::AtLeast : Relation::Greater;
  return (Formula::atom(first, converse(above)) & product_atom(rest, converse(relation))) |
         (Formula::atom(first, above) & product_atom(rest, relation));
}

Formula factored_atom(const Polynomial& polynomial, Relation relation, const Box& box, const Monitor& monitor) {
  if (auto result = settled_atom(polynomial, relation, box, monitor)) return *result;
  const auto [constant, factors] = proper_factors(polynomial, monitor);
  if (factors.empty()) return Formula::atom(polynomial, relation);
  int sign = sgn(constant);
  std::vector<Formula> zeros;
  std::vector<Polynomial> changing;
  for (const auto& [base, exponent] : factors) {
    if (const auto steady = steady_sign(base, box, monitor)) {
      if (exponent % 2 == 1) sign *= steady->sign;
      zeros.push_back(steady->zeros);
    } else if (exponent % 2 == 0) {
      zeros.push_back(Formula::atom(base, Relation::Equal));
    } else {
      changing.push_back(base);
    }
  }
  return weighted(Formula::any_of(zeros), product_atom(changing, sign > 0 ? relation : converse(relation)), relation);
}

Formula without_fixed_variables(Formula formula, const Box& box) {
  for (const Variable i : formula.variables()) {
    if (box[i].lower == box[i].upper) formula = formula.substitute(i, box[i].lower);
  }
  return formula;
}

}  // namespace

std::optional<Interval> enclosure(const Polynomial& polynomial, const Box& box) {
  if (polynomial.total_degree() > 1) return bernstein_range(polynomial, box, kMostBernsteinCoefficients);
  Interval range{polynomial.constant_term(), polynomial.constant_term()};
  for (const auto& [coefficient, powers] : polynomial.monomials()) {
    if (powers.empty()) continue;
    const auto& [lower, upper] = box[powers.front().first];
    range.lower += coefficient * (coefficient > 0 ? lower : upper);
    range.upper += coefficient * (coefficient > 0 ? upper : lower);
  }
  return range;
}

Factorisation proper_factors(const Polynomial& polynomial, const Monitor& monitor) {
  if (polynomial.total_degree() <= 1 || polynomial.size() > tuning::kMostTermsToFactor) return {};
  monitor.spend(cost_of_factoring(polynomial));
  Factorisation result = factor(polynomial);
  if (result.factors.size() == 1 && result.factors.front().second == 1) return {};
  return result;
}

Formula weighted(const Formula& zeros, const Formula& signed_rest, Relation relation) {
  return is_weak(relation) ? zeros | signed_rest : (!zeros) & signed_rest;
}

Formula settled(const Formula& formula, const Box& box, const Monitor& monitor) {
  return without_fixed_variables(formula, box).map_atoms([&](const Polynomial& polynomial, Relation relation) {
    monitor.spend(kTicksToRebuildAtom);
    const auto result = settled_atom(polynomial, relation, box, monitor);
    return result ? *result : Formula::atom(polynomial, relation);
  });
}

Formula factored(const Formula& formula, const Box& box, const Monitor& monitor) {
  const Formula merged = with_atoms_merged(without_fixed_variables(formula, box));
  return with_atoms_merged(merged.map_atoms([&](const Polynomial& polynomial, Relation relation) {
    monitor.spend(kTicksToRebuildAtom);
    return factored_atom(polynomial, relation, box, monitor);
  }));
}

RealSet normalised(RealSet set, const Monitor& monitor) {
  set = RealSet{set.box, {}} & set.condition;
  while (true) {
    RealSet next = RealSet{set.box, {}} & factored(set.condition, set.box, monitor);
    if (next.box == set.box) return next;
    set = std::move(next);
  }
}

}  // namespace parapet::nra
