#include "regions/volume.h"

#include <algorithm>
#include <deque>

#include "arith/decimal.h"
#include "nra/formulas.h"
#include "nra/signs.h"
#include "support/error.h"
#include "support/tuning.h"

namespace parapet::regions {
namespace {

/// The zeros of a polynomial have no volume.
Formula almost_everywhere(const Formula& formula) {
  return formula.map_atoms([](const Polynomial& polynomial, Relation relation) {
    if (relation == Relation::Equal || relation == Relation::Unequal) {
      return Formula::constant(relation == Relation::Unequal);
    }
    return Formula::atom(polynomial, relation);
  });
}

}  // namespace

Measure::Measure(const RealSet& whole, const Monitor& monitor, std::vector<bool> is_logarithmic)
    : box_((RealSet{whole.box, {}} & whole.condition).box), is_logarithmic_(std::move(is_logarithmic)) {
  is_logarithmic_.resize(box_.size());
  Formula rest = RealSet{box_, whole.condition}.formula();
  for (Variable variable = box_.size(); variable-- > 0;) {
    const std::vector<Formula> parts = nra::conjuncts(rest);
    const auto equation = std::ranges::find_if(parts, [&](const Formula& part) {
      return part.kind() == Formula::Kind::Atom && part.relation() == Relation::Equal &&
             part.polynomial().total_degree() == 1 && nra::mentions(part, variable);
    });
    if (equation == parts.end()) {
      free_.push_back(variable);
      continue;
    }
    const std::vector<Polynomial> coefficients = equation->polynomial().coefficients(variable);
    solved_.emplace_back(variable, coefficients[0] * Rational(-1 / coefficients[1].constant_term()));
    rest = rest.substitute(variable, solved_.back().second);
  }
  Volume volume = volume_of(whole, tuning::kBoxesToMeasureRegion, monitor);
  if (volume.lower == 0) volume = volume_of(whole, tuning::kBoxesToMeasureSliver, monitor);
  if (volume.lower > 0) whole_ = volume.lower;
  if (volume.lower == 0) extent_ = volume.upper == 0 ? Extent::Null : Extent::Unknown;
}

/// The share of the whole's side that the side of `box` spans.
double Measure::span_of(const Box& box, Variable variable) const {
  const Interval& part = box[variable];
  const Interval& whole = box_[variable];
  if (is_logarithmic_[variable]) return decades_of(part) / decades_of(whole);
  return Rational((part.upper - part.lower) / (whole.upper - whole.lower)).get_d();
}

double Measure::volume_of(const Box& box) const {
  double volume = 1;
  for (const Variable variable : free_) volume *= span_of(box, variable);
  return volume;
}

Measure::Volume Measure::volume_of(const RealSet& set, std::size_t most_boxes, const Monitor& monitor) const {
  RealSet flat = set;
  if (!solved_.empty()) {
    flat.condition = set.formula();
    for (const auto& [variable, value] : solved_) flat.condition = flat.condition.substitute(variable, value);
  }
  std::deque<RealSet> open{RealSet{flat.box, {}} & almost_everywhere(flat.condition)};
  Volume volume;
  try {
    for (std::size_t count = 0; count < most_boxes && !open.empty(); ++count, open.pop_front()) {
      const Box& box = open.front().box;
      const Formula condition = almost_everywhere(nra::settled(open.front().condition, box, monitor));
      if (condition.is_true()) volume.lower += volume_of(box);
      if (condition.is_true() || condition.is_false()) continue;
      const Variable widest = std::ranges::max(condition.variables(), {}, [&](Variable i) { return span_of(box, i); });
      const Rational middle = is_logarithmic_[widest] && box[widest].upper > 3 * box[widest].lower
                                  ? logarithmic_middle(box[widest])
                                  : Rational((box[widest].lower + box[widest].upper) / 2);
      open.emplace_back(RealSet{box, condition}).box[widest].upper = middle;
      open.emplace_back(RealSet{box, condition}).box[widest].lower = middle;
    }
  } catch (const Undecided&) {
    monitor.log("volume: it is left coarse");
  }
  volume.upper = volume.lower;
  for (const RealSet& part : open) volume.upper += part.condition.is_false() ? 0 : volume_of(part.box);
  return volume;
}

double Measure::share_of(const RealSet& part, std::size_t most_boxes, const Monitor& monitor) const {
  return std::min(
      1.0, extent_ == Extent::Positive ? volume_of(part, most_boxes, monitor).upper / whole_ : volume_of(part.box));
}

}  // namespace parapet::regions
