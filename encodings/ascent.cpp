#include "encodings/ascent.h"

namespace parapet {
namespace {

/// Holds only where `formula` does, and goes on doing so for a while as `variable` moves in `direction`, 1 or -1.
Formula survives_step(const Formula& formula, Variable variable, long direction) {
  return formula.map_atoms([&](const Polynomial& polynomial, Relation relation) {
    if (polynomial.degree(variable) == 0 || !satisfies(0, relation)) return Formula::atom(polynomial, relation);
    if (relation == Relation::Equal) return Formula::constant(false);
    const Relation strict = relation == Relation::AtLeast ? Relation::Greater : Relation::Less;
    const Formula inwards = Formula::atom(polynomial.derivative(variable) * direction, strict);
    return Formula::atom(polynomial, strict) | (Formula::atom(polynomial, relation) & inwards);
  });
}

/// The value is that of some options, and nearby it is still one of theirs. So it gains if all that may count do.
Formula gains_by_step(const std::vector<RationalFunction>& options, const Interval& values, Variable variable,
                      long direction) {
  std::vector<Formula> conditions;
  conditions.reserve(options.size());
  for (const RationalFunction& option : options) {
    conditions.push_back(comparison(option.derivative(variable) * direction, Relation::Greater, 0) |
                         comparison(option, Relation::Less, values.lower) |
                         comparison(option, Relation::Greater, values.upper));
  }
  return Formula::all_of(conditions);
}

}  // namespace

Formula has_better_neighbour(const RealSet& face, const std::vector<RationalFunction>& options, Side side,
                             const Interval& values) {
  std::vector<Formula> steps;
  for (Variable variable = 0; variable < face.dimension(); ++variable) {
    if (face.box[variable].lower == face.box[variable].upper) continue;
    for (const long direction : {-1, 1}) {
      steps.push_back(survives_step(face.formula(), variable, direction) &
                      gains_by_step(options, values, variable, side == Side::Upper ? direction : -direction));
    }
  }
  return Formula::any_of(steps);
}

}  // namespace parapet
