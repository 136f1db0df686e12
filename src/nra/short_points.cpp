#include "nra/short_points.h"
#include "nra/cost.h"

#include <algorithm>

#include "support/tuning.h"

namespace parapet::nra {
namespace {

bool is_short(const Rational& number) { return number.get_den() <= tuning::kShortDenominator; }

/// The shortest fraction of `side` that is within about `2^-bits` of its width from `number`.
Rational near(const Algebraic& number, const Interval& side, std::size_t bits) {
  if (side.lower == side.upper) return side.lower;
  const Rational reach = (side.upper - side.lower) >> bits;
  const Interval around = number.refined(reach).interval();
  return simplest_in(
      {std::max<Rational>(side.lower, around.lower - reach), std::min<Rational>(side.upper, around.upper + reach)});
}

/// One bit at a time while fractions are short, and then faster.
std::size_t more_bits(std::size_t bits) { return bits + 1 + bits / 16; }

/// Rounds the coordinates in `chosen` together, ever less coarsely. This ends at a rational `point` at the latest.
std::optional<Point> round_together(const RealSet& set, const RealPoint& point, const std::vector<Variable>& chosen,
                                    std::size_t most_bits, const Monitor& monitor) {
  Point candidate;
  for (const Algebraic& coordinate : point) candidate.push_back(coordinate.interval().lower);
  std::optional<Point> rejected;
  for (std::size_t bits = 1; bits <= most_bits; bits = more_bits(bits)) {
    monitor.spend(chosen.size() * 10 * kTicksOfAMicrosecond + cost_of_evaluating(set.condition));
    for (const Variable i : chosen) candidate[i] = near(point[i], set.box[i], bits);
    if (candidate != rejected && set.contains(candidate)) return candidate;
    rejected = candidate;
  }
  return std::nullopt;
}

}  // namespace

Rational simplest_inside(const Interval& side) {
  return side.lower == side.upper ? side.lower : simplest_between(side.lower, side.upper);
}

Point simplest_inside(const Box& box) {
  Point point;
  for (const Interval& side : box) point.push_back(simplest_inside(side));
  return point;
}

std::optional<Point> rounded(const RealSet& set, const RealPoint& point, std::size_t most_bits,
                             const Monitor& monitor) {
  std::vector<Variable> long_ones;
  for (Variable i = 0; i < point.size(); ++i) {
    if (!point[i].is_rational() || !is_short(point[i].rational())) long_ones.push_back(i);
  }
  auto result = round_together(set, point, long_ones, rational_point(point) ? SIZE_MAX : most_bits, monitor);
  // One coordinate may have needed all those bits, and not the others.
  for (const Variable i : long_ones) {
    if (result && !is_short((*result)[i])) result = round_together(set, real_point(*result), {i}, SIZE_MAX, monitor);
  }
  return result;
}

}  // namespace parapet::nra
