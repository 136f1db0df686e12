#include "nra/membership.h"

#include "nra/cost.h"
#include "nra/signs.h"
#include "support/tuning.h"

namespace parapet::nra {
namespace {

/// A sign at an irrational point costs about as much as so many at rational ones.
constexpr Ticks kEvaluationsAtIrrationalPoint = 40;

std::optional<int> sign_by_enclosure(const Polynomial& polynomial, const RealPoint& narrow, const Monitor& monitor) {
  Box box;
  for (const Algebraic& coordinate : narrow) box.push_back(coordinate.interval());
  monitor.spend(cost_of_enclosing(polynomial, box));
  const auto range = enclosure(polynomial, box);
  if (!range || (range->lower <= 0 && range->upper >= 0)) return std::nullopt;
  return sgn(range->lower);
}

/// Proves that `curve`, in two variables with irrational values, vanishes: along y it changes sign close to the point,
/// and no other value there is a root for x or for any of its conjugates.
bool is_crossed_at(const Polynomial& curve, const RealPoint& narrow, Variable x, Variable y, const Monitor& monitor) {
  const Interval& around = narrow[y].interval();
  const auto sign_where_y_is = [&](const Rational& value) { return sign_at(curve.substitute(y, value), narrow); };
  if (sign_where_y_is(around.lower) * sign_where_y_is(around.upper) >= 0) return false;
  const std::vector<Algebraic> roots =
      roots_in(resultant(curve, narrow[x].polynomial().renamed({x}), x, monitor), around, monitor);
  return roots.size() == 1 && compare(roots.front(), narrow[y]) == 0;
}

/// Each variable of `polynomial` has an irrational value.
std::optional<int> sign_near_zero(const Polynomial& polynomial, const RealPoint& narrow, const Monitor& monitor) {
  const std::vector<Variable> variables = polynomial.variables();
  if (variables.size() == 2 && (is_crossed_at(polynomial, narrow, variables[0], variables[1], monitor) ||
                                is_crossed_at(polynomial, narrow, variables[1], variables[0], monitor))) {
    return 0;
  }
  double conjugates = 1;
  for (const Variable i : variables) conjugates *= narrow[i].polynomial().degree(0);
  if (variables.size() > 1 && conjugates > tuning::kMostConjugates) return std::nullopt;
  return sign_at(polynomial, narrow);
}

}  // namespace

std::optional<bool> truth_at(const Formula& formula, const RealPoint& point, const Monitor& monitor) {
  monitor.spend(cost_of_evaluating(formula));
  if (const auto fractions = rational_point(point)) return formula.holds_at(*fractions);
  monitor.spend(kEvaluationsAtIrrationalPoint * cost_of_evaluating(formula));
  Formula rest = formula;
  for (const Variable i : formula.variables()) {
    if (point[i].is_rational()) rest = rest.substitute(i, point[i].rational());
  }
  if (rest.variables().size() <= 1) return rest.holds_at(point);
  RealPoint narrow;
  for (const Algebraic& coordinate : point) narrow.push_back(coordinate.refined(power(2, -tuning::kNarrowBits)));
  for (const auto method : {sign_by_enclosure, sign_near_zero}) {
    rest = rest.map_atoms([&](const Polynomial& polynomial, Relation relation) {
      const std::optional<int> sign = method(polynomial, narrow, monitor);
      return sign ? Formula::constant(satisfies(*sign, relation)) : Formula::atom(polynomial, relation);
    });
  }
  if (!rest.is_true() && !rest.is_false()) return std::nullopt;
  return rest.is_true();
}

}  // namespace parapet::nra
