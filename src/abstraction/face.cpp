#include "abstraction/face.h"

#include <algorithm>

namespace parapet {

Face::Face(RealSet set, const Automaton& automaton, Decider decider)
    : set_(std::move(set)), automaton_(automaton), decider_(std::move(decider)) {}

bool Face::holds(const Formula& formula) {
  Formula open = formula;
  for (const Variable variable : formula.variables()) {
    const Interval& range = set_.box[variable];
    if (range.lower == range.upper) open = open.substitute(variable, range.lower);
  }
  if (open.is_true() || open.is_false()) return open.is_true();
  RealSet against = set_ & !open;
  if (decider_.is_empty(against)) return true;
  RealSet in_favour = set_ & open;
  if (decider_.is_empty(in_favour)) return false;
  split_off_.push_back(std::move(against));
  set_ = std::move(in_favour);
  return true;
}

bool Face::is_valid(ValidityId id) {
  if (id == ValidityId::Always) return true;
  if (index(id) >= valid_.size()) valid_.resize(automaton_.validity_count());
  Known& known = valid_[index(id)];
  if (known == Known::Nothing) known = holds(automaton_.validity(id)) ? Known::Yes : Known::No;
  return known == Known::Yes;
}

// Weights are mostly products of a few factors, so asking factor by factor asks little and keeps faces simple.
bool Face::is_never_zero(const Polynomial& polynomial) {
  if (polynomial.is_constant()) return !polynomial.is_zero();
  for (const auto& [irreducible, exponent] : factor(polynomial).factors) {
    if (std::find(nonzero_factors_.begin(), nonzero_factors_.end(), irreducible) != nonzero_factors_.end()) continue;
    if (!holds(Formula::atom(irreducible, Relation::Unequal))) return false;
    nonzero_factors_.push_back(irreducible);
  }
  return true;
}

bool Face::vanishes(WeightId id) {
  if (index(id) >= vanishes_.size()) vanishes_.resize(automaton_.weight_count());
  Known& known = vanishes_[index(id)];
  if (known == Known::Nothing) known = is_never_zero(weight(id).numerator()) ? Known::No : Known::Yes;
  return known == Known::Yes;
}

RationalFunction Face::weight(WeightId id) const {
  RationalFunction result = automaton_.weight(id);
  for (const Variable variable : result.variables()) {
    const Interval& range = set_.box[variable];
    if (range.lower != range.upper) continue;
    auto fixed = result.substitute(variable, range.lower);
    ensure(fixed.has_value(), "the weights of a valid edge are defined");
    result = std::move(*fixed);
  }
  return result;
}

RealSet only_point(const Point& point) {
  RealSet set;
  for (const Rational& coordinate : point) set.box.push_back({coordinate, coordinate});
  return set;
}

}  // namespace parapet
