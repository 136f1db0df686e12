#include "nra/real_set.h"

#include <algorithm>
#include <set>

#include "nra/formulas.h"
#include "nra/short_points.h"
#include "support/tuning.h"

namespace parapet {
namespace {

bool is_void(const Interval& side) { return side.lower > side.upper; }

/// Shrinks `box` to the closure of `part`, if that is a bound on one variable.
void shrink(Box& box, const Formula& part) {
  if (part.kind() != Formula::Kind::Atom || part.polynomial().total_degree() != 1) return;
  const std::vector<Variable> variables = part.polynomial().variables();
  if (variables.size() != 1) return;
  const Rational slope = part.polynomial().derivative(variables[0]).constant_term();
  const Rational root = -part.polynomial().constant_term() / slope;
  Interval& side = box.at(variables[0]);
  if (!satisfies(-sgn(slope), part.relation())) side.lower = std::max(side.lower, root);
  if (!satisfies(sgn(slope), part.relation())) side.upper = std::min(side.upper, root);
}

/// The digits of `number` in `base`, mirrored behind the point: a coordinate of Halton's sequence.
Rational mirrored(std::size_t number, const Integer& base) {
  Integer digits = 0;
  Integer scale = 1;
  for (Integer rest = number; rest > 0; rest /= base) {
    digits = digits * base + rest % base;
    scale *= base;
  }
  return fraction(digits, scale);
}

/// Point `number` of an even spread, moved to short fractions nearby.
Point spread_point(const Box& box, std::size_t number) {
  Point point;
  Integer base = 1;
  for (const Interval& side : box) {
    if (side.lower == side.upper) {
      point.push_back(side.lower);
      continue;
    }
    mpz_nextprime(base.get_mpz_t(), base.get_mpz_t());
    const Rational width = side.upper - side.lower;
    const Rational centre = side.lower + width * mirrored(number, base);
    const Rational reach = width / (2 * number + 6);
    point.push_back(nra::simplest_inside(
        {std::max<Rational>(side.lower, centre - reach), std::min<Rational>(side.upper, centre + reach)}));
  }
  return point;
}

}  // namespace

std::optional<Point> corner_of(const Box& box, std::size_t number) {
  Point point;
  for (const auto& [lower, upper] : box) {
    point.push_back(number % 2 == 0 ? lower : upper);
    if (lower != upper) number /= 2;
  }
  return number == 0 ? std::optional(point) : std::nullopt;
}

bool RealSet::contains(const Point& point) const {
  for (Variable i = 0; i < box.size(); ++i) {
    if (point[i] < box[i].lower || point[i] > box[i].upper) return false;
  }
  return condition.holds_at(point);
}

RealSet operator&(const RealSet& set, const Formula& formula) {
  Box box = set.box;
  for (const Formula& part : nra::conjuncts(formula)) shrink(box, part);
  if (std::ranges::any_of(box, is_void)) return {set.box, Formula::constant(false)};
  return {std::move(box), set.condition & formula};
}

std::vector<Point> sample_points(const RealSet& set, std::size_t count) {
  const RealSet tight = RealSet{set.box, {}} & set.condition;
  if (tight.condition.is_false() || count == 0) return {};
  std::vector<Point> samples;
  std::set<Point> tried;
  const auto offer = [&](const Point& point) {
    if (tried.insert(point).second && tight.condition.holds_at(point)) samples.push_back(point);
  };
  offer(nra::simplest_inside(tight.box));
  for (std::size_t i = 0; i < tuning::kMostCornersToSample && samples.size() < count; ++i) {
    const auto point = corner_of(tight.box, i);
    if (!point) break;
    offer(*point);
  }
  if (tried.size() == 1) return samples;
  for (std::size_t i = 0; i / tuning::kTriesForEachSample < count && samples.size() < count; ++i) {
    offer(spread_point(tight.box, i + 1));
  }
  return samples;
}

}  // namespace parapet
