// Putting a test point in for a hidden variable gives a part of the projection (Weispfenning's virtual substitution).
// The decider then tells whether the parts make up all of it. The ends of the box do for monotone and multi-affine
// conditions, and the roots of linear factors for linear ones.
#include "nra/projection.h"

#include <algorithm>
#include <climits>

#include "nra/cuts.h"
#include "nra/formulas.h"
#include "nra/signs.h"
#include "support/error.h"
#include "support/portfolio.h"
#include "support/tuning.h"

namespace parapet::nra {
namespace {

enum class TestPoints { Ends, EndsAndRoots };

/// The root of `slope * variable + offset` where the slope is positive, moved by `step` times an infinitesimal.
struct TestPoint {
  Polynomial slope;
  Polynomial offset;
  long step = 0;
};

/// Beside a root, the first derivative that does not vanish gives the sign. Looking at no more than `depth` of them
/// can only make the formula hold at fewer points.
Formula atom_at(Polynomial polynomial, Relation relation, Variable variable, const TestPoint& point, unsigned depth) {
  const Polynomial value = at_root(polynomial, variable, point.slope, point.offset);
  if (point.step == 0 || polynomial.degree(variable) == 0) return Formula::atom(value, relation);
  polynomial = polynomial.derivative(variable) * point.step;
  if (value.is_zero()) return atom_at(polynomial, relation, variable, point, depth);
  Formula clear = relation == Relation::Equal ? Formula::constant(false) : Formula::atom(value, strict(relation));
  if (depth == 0 || value.is_constant()) return clear;
  return clear | (Formula::atom(value, Relation::Equal) & atom_at(polynomial, relation, variable, point, depth - 1));
}

std::vector<TestPoint> test_points(const Formula& formula, Variable variable, const Interval& side, TestPoints kind,
                                   const Monitor& monitor) {
  Polynomials borders;
  Polynomials turns;
  for (const Formula& atom : atoms_of(formula)) {
    const Polynomial& polynomial = atom.polynomial();
    if (kind == TestPoints::Ends && polynomial.total_degree() > 1) continue;
    add_factors(borders, polynomial, monitor);
    add_factors(turns, polynomial.derivative(variable), monitor);
  }
  std::vector<TestPoint> points;
  for (const auto& [end, inwards] : {std::pair(side.lower, 1), std::pair(side.upper, -1)}) {
    points.push_back({1, Rational(-end)});
    if (kind == TestPoints::EndsAndRoots || borders.contains((Polynomial::variable(variable) - end).primitive())) {
      points.push_back({1, Rational(-end), inwards});
    }
  }
  if (kind == TestPoints::Ends) return points;
  turns.insert(borders.begin(), borders.end());
  for (const Polynomial& line : turns) {
    if (line.degree(variable) != 1) continue;
    const std::vector<Polynomial> coefficients = line.coefficients(variable);
    for (const long sign : {1, -1}) {
      points.push_back({coefficients[1] * sign, coefficients[0] * sign});
      if (borders.contains(line)) points.push_back({coefficients[1] * sign, coefficients[0] * sign, 1});
    }
  }
  return points;
}

/// A part of the projection of a normalised set.
Formula tested(const RealSet& set, const std::vector<Variable>& hidden, TestPoints kind, const Decider& decider) {
  Formula formula = set.condition;
  for (const Variable variable : hidden) {
    if (!mentions(formula, variable)) continue;
    const Interval& side = set.box[variable];
    const Polynomial x = Polynomial::variable(variable);
    const Formula bounded =
        formula & Formula::atom(x - side.lower, Relation::AtLeast) & Formula::atom(x - side.upper, Relation::AtMost);
    std::vector<Formula> parts;
    std::size_t length = 0;
    for (const TestPoint& point : test_points(formula, variable, side, kind, decider.monitor())) {
      const Formula rising = settled(Formula::atom(point.slope, Relation::Greater), set.box, decider.monitor());
      if (rising.is_false()) continue;
      const Formula part = bounded.map_atoms([&](const Polynomial& polynomial, Relation relation) {
        decider.monitor().spend(cost_of_arithmetic(polynomial) * (polynomial.degree(variable) + 1) *
                                (point.offset.size() + 1));
        return atom_at(polynomial, relation, variable, point, kind == TestPoints::Ends ? 0 : UINT_MAX);
      });
      parts.push_back(factored(rising & part, set.box, decider.monitor()));
      length += length_of(parts.back());
      if (length > tuning::kMostTermsOfProjection) break;
    }
    formula = decider.simplify(Formula::any_of(parts), {set.box, {}});
  }
  return formula;
}

/// For a normalised set whose conjuncts all name hidden variables. It leaves out the box.
Projection core_projection(const RealSet& set, const std::vector<Variable>& hidden, const Decider& decider) {
  std::vector<Variable> visible;
  std::ranges::set_difference(set.condition.variables(), hidden, std::back_inserter(visible));
  if (visible.empty()) {
    const Formula whole = Formula::constant(!decider.is_empty(set));
    return {whole, whole};
  }
  Formula inner = Formula::constant(false);
  Portfolio portfolio(tuning::kFirstSliceOfProjection);
  const auto by_test_points = [&](TestPoints kind) {
    return [&, kind](const Monitor& slice) {
      const Decider limited = decider.under(slice);
      inner = limited.simplify(inner | tested(set, hidden, kind, limited), {set.box, {}});
      return limited.is_empty(set & !inner) ? Step::Done : Step::GaveUp;
    };
  };
  portfolio.add(by_test_points(TestPoints::Ends));
  if (visible.size() == 1) {
    portfolio.add([&](const Monitor& slice) {
      const std::optional<Formula> exact = projection_on_line(set, visible.front(), decider.under(slice));
      if (exact) inner = *exact;
      return exact ? Step::Done : Step::GaveUp;
    });
  }
  portfolio.add(by_test_points(TestPoints::EndsAndRoots));
  try {
    if (portfolio.run(decider.monitor()) == Step::Done) return {inner, inner};
  } catch (const Undecided&) {
    decider.monitor().log("projection: stopped before it is exact");
  }
  return {inner, Formula()};
}

bool names_any(const Formula& formula, const std::vector<Variable>& variables) {
  return std::ranges::any_of(variables, [&](Variable variable) { return mentions(formula, variable); });
}

/// The conjuncts of `formula` that name none of `hidden`, and the others.
std::pair<Formula, Formula> separated(const Formula& formula, const std::vector<Variable>& hidden) {
  std::vector<Formula> free;
  std::vector<Formula> bound;
  for (const Formula& part : conjuncts(formula)) (names_any(part, hidden) ? bound : free).push_back(part);
  return {Formula::all_of(free), Formula::all_of(bound)};
}

}  // namespace

Projection projection_of(const RealSet& set, const std::vector<Variable>& hidden, const Decider& decider) {
  if (hidden.empty()) return {set.formula(), set.formula()};
  try {
    const RealSet normal = normalised(set, decider.monitor());
    const Formula frame = separated(normal.formula(), hidden).first;
    const Projection core = core_projection({normal.box, separated(normal.condition, hidden).second}, hidden, decider);
    return {frame & core.inner, frame & core.outer};
  } catch (const Undecided&) {
    return {Formula::constant(false), separated(set.formula(), hidden).first};
  }
}

}  // namespace parapet::nra
