#include "checkers/checker.h"

#include <cmath>

namespace parapet::search {

Evidence Checker::prove(const Context& context, const IntegerPoint& integers, const Box& box,
                        const Target& claim) const {
  return evidence_of(context, box, claim,
                     bound(context, integers, box, opposite(claim.side()), claim.bound.constant()));
}

Evidence Checker::prove_narrowly(const Context& context, const Box& box, const Target& claim) const {
  return evidence_of(context, box, claim, narrow(context, box, opposite(claim.side()), {}, {}).bound);
}

Evidence Checker::evidence_of(const Context& context, const Box& box, const Target& claim,
                              const Extended& worst) const {
  const std::optional<Rational> level = claim.bound.constant();
  const Formula holds = claim.where(worst);
  const bool is_proof =
      holds.is_true() || (!holds.is_false() && context.decider.implies({box, face_.condition}, holds));
  Evidence evidence{is_proof ? Evidence::Kind::Proof : Evidence::Kind::None};
  if (!worst.is_finite()) return evidence;

  const auto margin_over = [&](const Rational& threshold) {
    return Rational(worst.finite() - threshold).get_d() * (claim.side() == Side::Upper ? 1 : -1);
  };
  evidence.margin = level ? margin_over(*level) : HUGE_VAL;
  // A threshold that has parameters is read in the middle of each side of the box.
  for (const Variable variable : claim.bound.variables()) {
    Point point;
    for (const auto& [lower, upper] : box) point.emplace_back((lower + upper) / 2);
    for (const Rational& end : {box[variable].lower, box[variable].upper}) {
      point[variable] = end;
      evidence.margin = std::min(evidence.margin, margin_over(claim.bound.at(point).value_or(worst.finite())));
    }
  }
  return evidence;
}

}  // namespace parapet::search
