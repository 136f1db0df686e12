#include "abstraction/monotonicity.h"

#include <algorithm>
#include <numeric>

#include "model/real_clocks.h"

namespace parapet {
namespace {

Trend reversed(Trend trend) {
  return trend == Trend::Rising ? Trend::Falling : trend == Trend::Falling ? Trend::Rising : trend;
}

/// The trend of a probability that relaxing raises.
Trend when_relaxing_raises(Relaxing relaxing) {
  if (relaxing == Relaxing::Unused) return Trend::Constant;
  if (relaxing == Relaxing::Neither) return Trend::Unknown;
  return relaxing == Relaxing::Growth ? Trend::Rising : Trend::Falling;
}

bool is_symbolic(const IntegerParameter& parameter) { return !is_structural(parameter) && !parameter.effects.assigned; }

/// The points whose neighbour, `step` further along `variable`, is in `set`.
IntegerSet before_step(const IntegerSet& set, Variable variable, long step) {
  return {set.dimension(), set.formula().substitute(variable, Polynomial::variable(variable) + step)};
}

/// The ends of the runs of `set` along `variable`, in the direction of `step`. A ray without an end stays, and stands
/// for all that lies on its line.
IntegerSet edge_along(const IntegerSet& set, Variable variable, long step) {
  IntegerSet rays = IntegerSet::none(set.dimension());
  if (step > 0 && !set.range(variable).upper) {
    for (const IntegerSet& part : set.convex_parts()) {
      if (part.is_subset_of(before_step(part, variable, step))) rays = rays | part;
    }
  }
  return rays | (set - before_step(set, variable, step) - rays.cylinder({variable}));
}

}  // namespace

std::vector<Variable> structural_parameters(const Problem& problem) {
  std::vector<Variable> variables;
  for (Variable variable = 0; variable < problem.integers.size(); ++variable) {
    if (is_structural(problem.integers[variable])) variables.push_back(variable);
  }
  return variables;
}

Trend trend(const Problem& problem, Variable variable) {
  const IntegerParameter& parameter = problem.integers[variable];
  if (!is_symbolic(parameter)) return Trend::Unknown;
  // A relaxed model has more schedulers; a relaxed query has more paths that count.
  const Trend of_pmax = when_relaxing_raises(parameter.effects.model);
  const Trend by_model = problem.query.extremum == Extremum::Max ? of_pmax : reversed(of_pmax);
  const Trend by_query = when_relaxing_raises(parameter.effects.query);
  Trend overall = Trend::Unknown;
  if (by_model == Trend::Constant || by_model == by_query) overall = by_query;
  if (by_query == Trend::Constant) overall = by_model;
  return problem.query.complemented ? reversed(overall) : overall;
}

bool grows_towards(const Problem& problem, Variable variable, Side side) {
  return trend(problem, variable) == (side == Side::Upper ? Trend::Rising : Trend::Falling);
}

IntegerSet frontier(const Problem& problem, IntegerSet integers, Side side, const std::vector<Variable>& kept) {
  // Downwards first: there is always an edge below, and going there frees the parameters that have to go up.
  for (const long step : {-1, 1}) {
    for (Variable variable = 0; variable < integers.dimension() && !integers.is_empty(); ++variable) {
      if (trend(problem, variable) == Trend::Unknown || grows_towards(problem, variable, side) != (step > 0)) continue;
      if (std::find(kept.begin(), kept.end(), variable) == kept.end()) integers = edge_along(integers, variable, step);
    }
  }
  return integers;
}

IntegerSet same_values_as(const Problem& problem, const IntegerPoint& valuation) {
  std::vector<Formula> equations;
  for (const Rational& value : values_of(problem, valuation))
    equations.push_back(compare_value(problem, equations.size(), Relation::Equal, value));
  return {valuation.size(), Formula::all_of(equations)};
}

IntegerSet dominating(const Problem& problem, const IntegerSet& set, Side side) {
  IntegerSet points(set.dimension(), Formula());
  for (Variable variable = 0; variable < set.dimension(); ++variable) {
    const Trend direction = trend(problem, variable);
    if (direction == Trend::Constant) continue;
    const IntegerRange range = set.range(variable);
    const bool rising = grows_towards(problem, variable, side);
    if (rising || direction == Trend::Unknown) {
      if (!range.upper) return IntegerSet::none(set.dimension());
      points = points.where(variable, {range.upper, std::nullopt});
    }
    if (!rising) points = points.where(variable, {std::nullopt, range.lower});
  }
  return points;
}

IntegerSet as_far_as(const Problem& problem, const IntegerSet& set, Side side, const Monitor& monitor) {
  const std::size_t dimension = set.dimension();
  std::vector<Variable> copies(dimension);
  std::iota(copies.begin(), copies.end(), dimension);
  Formula pairs = set.formula().map_atoms([&](const Polynomial& polynomial, Relation relation) {
    return Formula::atom(polynomial.renamed(copies), relation);
  });
  for (Variable variable = 0; variable < dimension; ++variable) {
    const Trend direction = trend(problem, variable);
    if (direction == Trend::Constant) continue;
    const Relation onwards = grows_towards(problem, variable, side) ? Relation::AtLeast : Relation::AtMost;
    pairs = pairs & Formula::atom(Polynomial::variable(variable) - Polynomial::variable(copies[variable]),
                                  direction == Trend::Unknown ? Relation::Equal : onwards);
  }
  return {dimension, IntegerSet(2 * dimension, pairs).cylinder(copies, monitor).formula()};
}

std::vector<Variable> growing_parameters(const Problem& problem, const IntegerSet& integers, Side side,
                                         std::vector<Variable> variables) {
  std::erase_if(variables, [&](Variable variable) {
    return !grows_towards(problem, variable, side) || integers.range(variable).upper;
  });
  return variables;
}

std::vector<Variable> limit_parameters(const Problem& problem, const IntegerSet& integers, Side side) {
  if (problem.query.expectation) return {};
  const bool from_above = (side == Side::Upper) != problem.query.complemented;
  std::vector<Variable> infinite;
  for (Variable variable = 0; variable < integers.dimension() && !integers.is_empty(); ++variable) {
    const IntegerParameter& parameter = problem.integers[variable];
    if (!is_symbolic(parameter) || integers.range(variable).upper) continue;
    // Dropping constraints of the model bounds Pmax from above and Pmin from below. The query's limit raises both.
    const bool model_fits =
        parameter.effects.model == Relaxing::Unused || from_above == (problem.query.extremum == Extremum::Max);
    const bool query_fits =
        parameter.effects.query == Relaxing::Unused || (from_above && parameter.effects.query == Relaxing::Growth);
    if (model_fits && query_fits) infinite.push_back(variable);
  }
  return infinite;
}

bool tends_to_limit(const Problem& problem, const std::vector<Variable>& infinite) {
  return std::all_of(infinite.begin(), infinite.end(), [&](Variable variable) {
    const Effects& effects = problem.integers[variable].effects;
    if (problem.query.extremum == Extremum::Max) {
      return effects.model == Relaxing::Unused || effects.model == Relaxing::Growth;
    }
    // The worst scheduler may put off the goal beyond any bound that the query sets, and still get there.
    if (effects.query != Relaxing::Unused) return false;
    return effects.model == Relaxing::Unused || (effects.model == Relaxing::Growth && problem.query.deadline);
  });
}

}  // namespace parapet
