// Removes one variable from a question. Each rule gives a projection: a formula without the variable that holds
// wherever some value of it satisfies the set. If that is empty, so is the set. Otherwise the line through one of its
// points is searched. The rules solve an equation, pair lower with upper bounds (Fourier-Motzkin), or put in the end of
// the box that is best for every atom.
#include <algorithm>

#include "nra/cost.h"
#include "nra/formulas.h"
#include "nra/satisfiability.h"
#include "nra/signs.h"
#include "support/tuning.h"

namespace parapet::nra {
namespace {

/// `slope * variable + offset`, with a positive slope.
struct Rising {
  Polynomial slope;
  Polynomial offset;
  Relation relation;
};

std::optional<Rising> as_rising(const Formula& part, Variable variable, const Box& box) {
  if (part.kind() != Formula::Kind::Atom || part.polynomial().degree(variable) != 1) return std::nullopt;
  const std::vector<Polynomial> coefficients = part.polynomial().coefficients(variable);
  const auto range = enclosure(coefficients[1], box);
  if (range && range->lower > 0) return Rising{coefficients[1], coefficients[0], part.relation()};
  if (range && range->upper < 0) return Rising{-coefficients[1], -coefficients[0], converse(part.relation())};
  return std::nullopt;
}

/// Whether `part` is an equation that gives `variable` as a quotient, of a degree that is worth putting in.
bool gives(const Formula& part, Variable variable, const RealSet& set) {
  if (part.kind() != Formula::Kind::Atom || part.relation() != Relation::Equal) return false;
  const unsigned degree = part.polynomial().total_degree();
  return part.polynomial().degree(variable) == 1 &&
         (degree == 1 || degree * degree_of(set.condition) <= tuning::kMostDegreeAfterSolving);
}

Formula on_line(const RealSet& set, Variable variable, const Rising& line) {
  return set.formula().map_atoms([&](const Polynomial& polynomial, Relation relation) {
    return Formula::atom(at_root(polynomial, variable, line.slope, line.offset), relation);
  });
}

std::optional<Formula> projection_by_equation(const RealSet& set, Variable variable) {
  for (const Formula& part : conjuncts(set.condition)) {
    if (!gives(part, variable, set)) continue;
    if (const auto line = as_rising(part, variable, set.box)) return on_line(set, variable, *line);
  }
  return std::nullopt;
}

/// For an equation whose slope may vanish. The plane has a better method.
std::optional<Formula> projection_by_slope(const RealSet& set, Variable variable) {
  std::vector<Formula> parts = conjuncts(set.condition);
  const auto equation = std::ranges::find_if(parts, [&](const Formula& part) { return gives(part, variable, set); });
  if (equation == parts.end() || set.condition.variables().size() == 2) return std::nullopt;
  const std::vector<Polynomial> coefficients = equation->polynomial().coefficients(variable);
  const Polynomial& offset = coefficients[0];
  const Polynomial& slope = coefficients[1];
  std::erase_if(parts, [&](const Formula& part) { return mentions(part, variable); });
  return (Formula::atom(slope, Relation::Greater) & on_line(set, variable, {slope, offset, Relation::Equal})) |
         (Formula::atom(slope, Relation::Less) & on_line(set, variable, {-slope, -offset, Relation::Equal})) |
         (Formula::atom(slope, Relation::Equal) & Formula::atom(offset, Relation::Equal) & Formula::all_of(parts));
}

std::optional<Formula> projection_by_bounds(const RealSet& set, Variable variable) {
  std::vector<Rising> lower{{1, Rational(-set.box[variable].lower), Relation::AtLeast}};
  std::vector<Rising> upper{{1, Rational(-set.box[variable].upper), Relation::AtMost}};
  std::vector<Formula> parts;
  for (const Formula& part : conjuncts(set.condition)) {
    if (!mentions(part, variable)) {
      parts.push_back(part);
      continue;
    }
    auto line = as_rising(part, variable, set.box);
    if (!line) return std::nullopt;
    if (line->relation == Relation::Unequal && part.variables().size() == 1) {
      // This is how a normalised set leaves out an end of the box.
      const Rational root = -line->offset.constant_term() / line->slope.constant_term();
      if (root == set.box[variable].lower) lower.front().relation = Relation::Greater;
      if (root == set.box[variable].upper) upper.front().relation = Relation::Less;
      continue;
    }
    if (!satisfies(-1, line->relation)) lower.push_back(*line);
    if (!satisfies(1, line->relation)) upper.push_back(*line);
  }
  const std::size_t pairs = (lower.size() - 1) * (upper.size() - 1);
  if (pairs > (degree_of(set.condition) == 1 ? tuning::kMostLinearPairs : tuning::kMostCurvedPairs))
    return std::nullopt;
  for (const Rising& low : lower) {
    for (const Rising& high : upper) {
      parts.push_back(
          Formula::atom(low.offset * high.slope - high.offset * low.slope,
                        is_weak(low.relation) && is_weak(high.relation) ? Relation::AtLeast : Relation::Greater));
    }
  }
  return Formula::all_of(parts);
}

/// Leaves out the parts that are about `variable` alone, and puts in the end that is best for all the other atoms.
std::optional<Formula> projection_by_monotony(const RealSet& set, Variable variable) {
  std::vector<Formula> parts = conjuncts(set.condition);
  std::erase_if(parts,
                [&](const Formula& part) { return degree_of(part) == 1 && part.variables() == std::vector{variable}; });
  const Formula rest = Formula::all_of(parts);
  bool is_upper_best = true;
  bool is_lower_best = true;
  for (const Formula& atom : atoms_of(rest)) {
    if (atom.polynomial().degree(variable) == 0) continue;
    const bool wants_more = satisfies(1, atom.relation());
    if (wants_more == satisfies(-1, atom.relation())) return std::nullopt;
    const Polynomial slope = atom.polynomial().derivative(variable);
    const auto gain = enclosure(wants_more ? slope : -slope, set.box);
    is_upper_best = is_upper_best && gain && gain->lower >= 0;
    is_lower_best = is_lower_best && gain && gain->upper <= 0;
    if (!is_upper_best && !is_lower_best) return std::nullopt;
  }
  return rest.substitute(variable, is_upper_best ? set.box[variable].upper : set.box[variable].lower);
}

SearchResult search_through(const Formula& projection, const RealSet& set, Variable variable, const Decider& decider) {
  const auto foot = find_any_point({set.box, projection}, decider);
  if (!foot) return SearchResult::decided(std::nullopt);
  const SearchResult result = search_line(set, *foot, variable, decider.monitor());
  return result.point ? result : SearchResult::open();
}

}  // namespace

SearchResult search_by_elimination(const RealSet& set, const Decider& decider) {
  for (const auto rule : {projection_by_equation, projection_by_bounds, projection_by_slope, projection_by_monotony}) {
    for (const Variable variable : set.condition.variables()) {
      decider.monitor().spend(3 * cost_of_evaluating(set.condition));
      if (const auto projection = rule(set, variable)) return search_through(*projection, set, variable, decider);
    }
  }
  return SearchResult::open();
}

}  // namespace parapet::nra
