#include "search/gradient_ascent.h"

#include <random>

#include "nra/formulas.h"
#include "nra/satisfiability.h"
#include "nra/short_points.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

/// The gradient of a border at a point, for its own variables.
struct Normal {
  FloatPoint direction;
  double square = 0;
};

Normal normal_of(const mdp::FloatFunction& border, const FloatPoint& point, const std::vector<mdp::Range>& sides) {
  Normal normal;
  for (std::size_t k = 0; k < border.variables().size(); ++k) {
    const mdp::Range& side = sides[border.variables()[k]];
    normal.direction.push_back(side.low < side.high ? border.derivative_at(k, point) : 0);
    normal.square += normal.direction.back() * normal.direction.back();
  }
  return normal;
}

bool is_finite(const Tangent& tangent) {
  return std::isfinite(tangent.value) &&
         std::ranges::all_of(tangent.gradient, [](double x) { return std::isfinite(x); });
}

/// The fractions of `side` that are no further than `reach` from `centre`.
Interval within(const Interval& side, const Rational& centre, const Rational& reach) {
  const Rational inside = std::clamp(centre, side.lower, side.upper);
  return {std::max<Rational>(side.lower, inside - reach), std::min<Rational>(side.upper, inside + reach)};
}

}  // namespace

GradientAscent::GradientAscent(RealSet face, std::vector<Variable> variables, Function function)
    : face_(std::move(face)), variables_(std::move(variables)), function_(std::move(function)) {
  for (const auto& [lower, upper] : face_.box) sides_.emplace_back(lower.get_d(), upper.get_d());
  for (const Formula& part : nra::conjuncts(face_.condition)) {
    if (part.kind() != Formula::Kind::Atom) continue;
    const std::vector<Variable> own = part.variables();
    if (own.size() == 1) {
      const auto& [lower, upper] = face_.box[own.front()];
      const double distance = Rational(upper - lower).get_d() * tuning::kDistanceFromOpenEnd;
      if (part.substitute(own.front(), lower).is_false()) sides_[own.front()].low = lower.get_d() + distance;
      if (part.substitute(own.front(), upper).is_false()) sides_[own.front()].high = upper.get_d() - distance;
      if (part.polynomial().total_degree() == 1) continue;
    }
    if (!satisfies(1, part.relation())) borders_.emplace_back(part.polynomial());
    if (!satisfies(-1, part.relation())) borders_.emplace_back(-part.polynomial());
  }
}

FloatPoint GradientAscent::next_start(const Box& promising) const {
  // Unlike its distributions, this generator is fixed by the standard.
  std::mt19937 random(count_);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  const auto drawn = [&](double low, double high) {
    return low + (high - low) * (static_cast<double>(random()) * 0x1p-32);
  };
  const bool is_near_best = count_ % 2 == 1 && !best_.point.empty();
  FloatPoint start = best_.point;
  for (std::size_t i = start.size(); i < sides_.size(); ++i) start.push_back((sides_[i].low + sides_[i].high) / 2);
  for (const Variable variable : count_ == 0 ? std::vector<Variable>() : variables_) {
    if (!is_near_best) {
      start[variable] = drawn(promising[variable].lower.get_d(), promising[variable].upper.get_d());
    } else if (random() % tuning::kCoordinatesPerRedrawn == 0) {
      start[variable] = drawn(sides_[variable].low, sides_[variable].high);
    }
  }
  return start;
}

/// Projects in turn onto the box, and onto the tangent of each border that is crossed.
void GradientAscent::keep_inside(FloatPoint& point) const {
  for (int round = 0;; ++round) {
    for (const Variable i : variables_) point[i] = std::clamp(point[i], sides_[i].low, sides_[i].high);
    bool has_moved = false;
    for (std::size_t i = 0; i < borders_.size() && round < 4 * tuning::kRoundsOfProjecting; ++i) {
      const double excess = borders_[i].at(point);
      const Normal normal = excess > 0 ? normal_of(borders_[i], point, sides_) : Normal();
      if (normal.square == 0) continue;
      for (std::size_t k = 0; k < normal.direction.size(); ++k) {
        point[borders_[i].variables()[k]] -= excess * normal.direction[k] / normal.square;
      }
      has_moved = true;
    }
    if (!has_moved) return;
  }
}

/// Takes from a direction what would lead out of the face.
void GradientAscent::along_borders(const FloatPoint& point, FloatPoint& direction) const {
  constexpr double kTouching = 1e-9;
  for (int round = 0; round < (borders_.empty() ? 1 : tuning::kRoundsOfProjecting); ++round) {
    for (const mdp::FloatFunction& border : borders_) {
      const Normal normal = border.at(point) > -kTouching ? normal_of(border, point, sides_) : Normal();
      double outwards = 0;
      for (std::size_t k = 0; k < normal.direction.size(); ++k) {
        outwards += normal.direction[k] * direction[border.variables()[k]];
      }
      for (std::size_t k = 0; outwards > 0 && k < normal.direction.size(); ++k) {
        direction[border.variables()[k]] -= outwards * normal.direction[k] / normal.square;
      }
    }
    for (const Variable i : variables_) {
      if (direction[i] > 0 ? point[i] >= sides_[i].high : point[i] <= sides_[i].low) direction[i] = 0;
    }
  }
}

/// The highest point on the way.
GradientAscent::End GradientAscent::ascend(const Context& context, FloatPoint point, double level, Aim aim) const {
  End end;
  FloatPoint steps(point.size(), tuning::kFirstStepOfAscent);
  FloatPoint last(point.size());  // The sign of each parameter's last step, or 0 if it has just turned.
  int steps_past_level = 0;
  for (int count = 0; count < tuning::kMostStepsOfAscent; ++count) {
    keep_inside(point);
    context.monitor().spend(kTicksOfAMicrosecond + 20 * point.size() + 100 * borders_.size());
    Tangent tangent = function_(context, point, Derivatives::All);
    if (!is_finite(tangent)) break;
    if (tangent.value > end.height) end = {point, tangent.value};
    if (aim == Aim::ReachLevel && end.height > level && ++steps_past_level > tuning::kStepsPastLevel) break;

    along_borders(point, tangent.gradient);
    double gain = 0;
    for (const Variable i : variables_) {
      const double derivative = tangent.gradient[i];
      const double sign = derivative > 0 ? 1 : derivative < 0 ? -1 : 0;
      const double agreement = sign * last[i];
      if (agreement > 0) steps[i] = std::min(steps[i] * tuning::kGrowthOfStep, tuning::kLongestStepOfAscent);
      if (agreement < 0) steps[i] *= tuning::kShrinkingOfStep;
      last[i] = agreement < 0 ? 0 : sign;
      const double step = sign * steps[i] * (sides_[i].high - sides_[i].low);
      point[i] += step;
      gain += step * derivative;
    }
    const double size = std::abs(tangent.value);
    const bool is_stuck =
        gain <= tuning::kSmallGainOfStep * size && tangent.value + tuning::kStepsToReachLevel * gain < level;
    if (is_stuck || gain <= tuning::kLeastGainOfStep * size) break;
  }
  return end;
}

/// The shortest fractions within `2^-bits` of each range, moved along an axis where they fall outside the face.
std::optional<Point> GradientAscent::rounded(const Context& context, const FloatPoint& point, long bits) const {
  context.monitor().spend(5 * kTicksOfAMicrosecond * point.size());
  const auto around = [&](Variable i, long fewer_bits) {
    return within(face_.box[i], point[i], (face_.box[i].upper - face_.box[i].lower) * power(2, fewer_bits - bits));
  };
  Point result = nra::simplest_inside(face_.box);
  for (const Variable i : variables_) result[i] = simplest_in(around(i, 0));
  const std::vector<Formula> parts = nra::conjuncts(face_.condition);
  for (const Formula& part : parts) {
    for (const Variable i : part.variables()) {
      if (part.holds_at(result)) break;
      RealSet line = only_point(result);
      line.box[i] = around(i, 2);
      for (const Formula& other : parts) {
        if (nra::mentions(other, i) && (&other == &part || other.holds_at(result)))
          line.condition = line.condition & other;
      }
      const std::optional<RealPoint> moved = nra::search_line(line, real_point(result), i, context.monitor()).point;
      if (moved && (*moved)[i].is_rational()) result[i] = (*moved)[i].rational();
    }
  }
  return face_.contains(result) ? std::optional(result) : std::nullopt;
}

GradientAscent::End GradientAscent::climb(const Context& context, const Box& promising, double level, Aim aim) {
  End end = ascend(context, next_start(promising), level, aim);
  if (end.height > best_.height) best_ = end;
  ++count_;
  return end;
}

void GradientAscent::round(const Context& context, const End& end, double least,
                           const std::function<bool(const Point&)>& accepts) const {
  if (end.point.empty() || end.height < least) return;
  std::optional<Point> last;
  for (long bits = 1; bits <= tuning::kMostBitsOfWitness; ++bits) {
    const std::optional<Point> point = rounded(context, end.point, bits);
    if (!point || std::exchange(last, point) == point) continue;
    if (function_(context, float_point(*point), Derivatives::None).value >= least && accepts(*point)) return;
  }
}

GradientAscent::Function margin_over(GradientAscent::Function value, Side side, const RationalFunction& threshold) {
  return [value = std::move(value), sign = side == Side::Upper ? 1.0 : -1.0, bound = mdp::FloatFunction(threshold)](
             const Context& context, const FloatPoint& point, Derivatives derivatives) {
    Tangent tangent = value(context, point, derivatives);
    tangent.value = sign * (tangent.value - bound.at(point));
    if (!tangent.gradient.empty()) bound.add_gradient(-1, point, tangent.gradient);
    for (double& derivative : tangent.gradient) derivative *= sign;
    return tangent;
  };
}

GradientAscent::Function margin_over(const Checker& checker, Side side, const RationalFunction& threshold) {
  return margin_over(std::bind_front(&Checker::tangent, &checker), side, threshold);
}

}  // namespace parapet::search
