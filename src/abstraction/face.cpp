#include "abstraction/face.h"

#include <algorithm>

#include "arith/bernstein.h"
#include "nra/satisfiability.h"
#include "nra/signs.h"
#include "support/tuning.h"

namespace parapet {

Faces faces_for(const RealSet& region) {
  const std::size_t free = std::ranges::count_if(region.box, [](const auto& side) { return side.lower != side.upper; });
  return free > tuning::kMostParametersOfListedFaces ? Faces::Merged : Faces::Listed;
}

Face::Face(RealSet set, const Automaton& automaton, Decider decider, Faces faces)
    : set_(std::move(set)), automaton_(automaton), decider_(std::move(decider)), faces_(faces) {
  if (automaton.problem().is_filtered() || automaton.problem().query.branches_are_choices) faces_ = Faces::Listed;
}

RealSet Face::generic() const {
  std::vector<Formula> parts;
  parts.reserve(kept_factors_.size());
  for (const Polynomial& kept : kept_factors_) parts.push_back(Formula::atom(kept, Relation::Unequal));
  return set_ & Formula::all_of(parts);
}

Formula Face::with_fixed_values(const Formula& formula) const {
  Formula open = formula;
  for (const Variable variable : formula.variables()) {
    const Interval& range = set_.box[variable];
    if (range.lower == range.upper) open = open.substitute(variable, range.lower);
  }
  return open;
}

/// If so, that valuation is the generic point from now on.
bool Face::holds_at_generic_valuation(const Formula& formula) {
  if (faces_ == Faces::Listed) return !decider_.is_empty(set_ & formula);
  if (generic_point_ && formula.holds_at(*generic_point_)) return true;
  const std::optional<RealPoint> found = nra::find_any_point(generic() & formula, decider_);
  if (found) generic_point_ = rational_point(*found);
  return found.has_value();
}

bool Face::holds(const Formula& formula) {
  const Formula open = with_fixed_values(formula);
  if (open.is_true() || open.is_false()) return open.is_true();
  // A look at the box alone is much cheaper than a decision if there are many parameters.
  if (nra::settled(open, set_.box, decider_.monitor()).is_true() || decider_.implies(set_, open)) return true;
  const bool answer = holds_at_generic_valuation(open);
  if (!answer && (kept_factors_.empty() || decider_.is_empty(set_ & open))) return false;
  split_off_.push_back(set_ & (answer ? !open : open));
  set_ = set_ & (answer ? open : !open);
  std::erase_if(has_zero_, [](const auto& entry) { return entry.second; });
  return answer;
}

bool Face::is_valid(ValidityId id) {
  if (id == ValidityId::Always) return true;
  if (index(id) >= valid_.size()) valid_.resize(automaton_.validity_count());
  Known& known = valid_[index(id)];
  if (known == Known::Nothing) known = holds(automaton_.validity(id)) ? Known::Yes : Known::No;
  return known == Known::Yes;
}

bool Face::has_one_sign(const Polynomial& polynomial) const {
  decider_.monitor().spend(kTicksOfAMicrosecond * polynomial.size());
  const std::optional<Interval> range = bernstein_range(polynomial, set_.box, tuning::kMostCoefficientsOfWeight);
  return range && (range->lower > 0 || range->upper < 0);
}

// Weights are mostly products of a few factors, so asking factor by factor asks little and keeps faces simple.
bool Face::vanishes(const RationalFunction& weight) {
  if (weight.numerator().is_constant()) return weight.is_zero();
  for (const auto& [irreducible, exponent] : factor(weight.numerator()).factors) {
    if (std::ranges::count(nonzero_factors_, irreducible) > 0) continue;
    if (!holds(Formula::atom(irreducible, Relation::Unequal))) return true;
    nonzero_factors_.push_back(irreducible);
    std::erase(kept_factors_, irreducible);
  }
  return false;
}

bool Face::omits(const RationalFunction& weight) {
  if (faces_ == Faces::Listed || weight.numerator().is_constant()) return vanishes(weight);
  if (has_one_sign(weight.numerator())) return false;
  for (const auto& [irreducible, exponent] : factor(weight.numerator()).factors) {
    if (std::ranges::count(nonzero_factors_, irreducible) + std::ranges::count(kept_factors_, irreducible) > 0)
      continue;
    if (!holds_at_generic_valuation(Formula::atom(irreducible, Relation::Unequal))) return vanishes(irreducible);
    kept_factors_.push_back(irreducible);
  }
  return false;
}

Face::Known& Face::knowledge_of(WeightId id) {
  if (index(id) >= vanishes_.size()) vanishes_.resize(automaton_.weight_count());
  return vanishes_[index(id)];
}

bool Face::vanishes(WeightId id) {
  Known& known = knowledge_of(id);
  if (known == Known::Nothing || known == Known::NotEverywhere) known = vanishes(weight(id)) ? Known::Yes : Known::No;
  return known == Known::Yes;
}

bool Face::omits(WeightId id) {
  Known& known = knowledge_of(id);
  if (known == Known::Nothing) known = omits(weight(id)) ? Known::Yes : Known::NotEverywhere;
  return known == Known::Yes;
}

bool Face::has_zero(const RationalFunction& function) {
  const Polynomial& top = function.numerator();
  if (top.is_constant()) return top.is_zero();
  if (const auto known = has_zero_.find(top); known != has_zero_.end()) return known->second;
  const bool has = !has_one_sign(top) && !decider_.is_empty(set_ & Formula::atom(top, Relation::Equal));
  return has_zero_[top] = has;
}

void Face::make_generic() {
  while (!kept_factors_.empty()) {
    const bool is_zero = vanishes(kept_factors_.front());
    ensure(!is_zero, "a face has generic valuations");
  }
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
