#include "pmdp/expansion.h"

#include "pmdp/graph.h"
#include "support/tuning.h"

namespace parapet::mdp {
namespace {

constexpr Ticks kTicksOfRangeProduct = 5;
/// The earning of a choice that is not to be taken.
constexpr double kBarred = -HUGE_VAL;

Range either_sign(double magnitude) { return {-magnitude, magnitude}; }

}  // namespace

Expansion::Expansion(const FloatPmdp& pmdp, const Box& box, const Monitor& monitor) : pmdp_(pmdp), monitor_(monitor) {
  std::vector<bool> is_read(box.size());
  for (const FloatFunction& function : pmdp.functions) {
    for (const Variable variable : function.variables()) is_read[variable] = true;
  }
  std::vector<Range> sides;
  FloatPoint middle;
  for (Variable variable = 0; variable < box.size(); ++variable) {
    sides.push_back(Range::around(box[variable]));
    middle.push_back(std::clamp((sides.back().low + sides.back().high) / 2, sides.back().low, sides.back().high));
    if (is_read[variable] && box[variable].lower != box[variable].upper) axes_.push_back(variable);
  }
  if (pmdp.payments.size() * axes_.size() > tuning::kMostSlopesOfExpansion) return;
  std::vector<Range> centre = sides;
  {
    const RoundingUp rounding;
    for (const Variable variable : axes_) {
      centre[variable] = middle[variable];
      radii_.push_back((sides[variable] - centre[variable]).magnitude());
    }
    if (!enclose_weights(centre, sides)) return;
  }
  if (!guess_planes(middle)) return;
  const RoundingUp rounding;
  drifts_.resize(pmdp.payments.size() * axes_.size());
  for (std::uint32_t state = kFirstInner; state < pmdp.state_count(); ++state) enclose_residuals(state);
}

// By the mean value theorem, a weight is its value at the centre plus the sum of some partials times the coordinates.
bool Expansion::enclose_weights(const std::vector<Range>& centre, const std::vector<Range>& sides) {
  for (const FloatFunction& function : pmdp_.functions) {
    monitor_.spend(8 * kTicksOfRangeProduct * function.size());
    Weight& weight = weights_.emplace_back(Weight{function.at(centre), function.at(sides), {}});
    if (!weight.at_centre.is_moderate() || !weight.on_box.is_moderate()) return false;
    Range spread = weight.at_centre;
    for (std::size_t k = 0; k < function.variables().size(); ++k) {
      const std::size_t axis = std::ranges::find(axes_, function.variables()[k]) - axes_.begin();
      if (axis == axes_.size()) continue;
      const Range derivative = function.derivative_at(k, sides);
      if (!derivative.is_moderate()) return false;
      weight.partials.push_back({axis, derivative * radii_[axis]});
      if (!weight.partials.back().range.is_moderate()) return false;
      spread = spread + either_sign(weight.partials.back().range.magnitude());
    }
    // This is read only of probabilities, and not of payments.
    weight.on_box = {std::clamp(std::max(spread.low, weight.on_box.low), 0.0, 1.0),
                     std::clamp(std::min(spread.high, weight.on_box.high), 0.0, 1.0)};
  }
  return true;
}

bool Expansion::guess_planes(const FloatPoint& centre) {
  const FloatSolution solution(pmdp_, centre, monitor_);
  const std::size_t width = axes_.size() + 1;
  planes_.resize(pmdp_.state_count() * width);
  for (std::size_t axis = 0; axis < width; ++axis) {
    const bool is_height = axis == axes_.size();
    const std::vector<double> numbers = is_height ? solution.values() : solution.derivatives(axes_[axis]);
    for (std::uint32_t state = kFirstInner; state < pmdp_.state_count(); ++state) {
      planes_[state * width + axis] = is_height ? numbers[state] : numbers[state] * radii_[axis];
    }
  }
  planes_[index(StateId::Goal) * width + axes_.size()] = 1;
  return std::ranges::all_of(planes_, [](double number) { return Range(number).is_moderate(); });
}

// The weights sum to 1, so the residual is the payment plus the mean of the successors' planes less the state's own.
// That is a polynomial of degree 2 in the coordinates, whose coefficients are enclosed one by one.
void Expansion::enclose_residuals(std::uint32_t state) {
  const std::size_t count = axes_.size();
  std::vector<Range> gap(count + 1);
  std::vector<Range> flat;  // The weights at the centre times the gaps: the linear terms, and then the constant.
  std::vector<Range> bent;  // The same for the partials along each of `moved`.
  std::vector<std::size_t> moved;
  const auto row_of = [&](std::size_t axis) {
    const std::size_t row = std::ranges::find(moved, axis) - moved.begin();
    if (row == moved.size()) moved.push_back(axis);
    bent.resize(moved.size() * (count + 1));
    return &bent[row * (count + 1)];
  };
  for (std::uint32_t choice = pmdp_.first_choice[state]; choice < pmdp_.first_choice[state + 1]; ++choice) {
    flat.assign(count + 1, 0);
    bent.clear();
    moved.clear();
    const Weight& payment = weights_[pmdp_.payments[choice]];
    flat[count] = payment.at_centre;
    for (const auto& [axis, range] : payment.partials) row_of(axis)[count] = range;
    for (const auto& [target, function] : pmdp_.steps_of(choice)) {
      for (std::size_t i = 0; i <= count; ++i) {
        gap[i] = Range(plane(target)[i]) - plane(state)[i];
        flat[i] = flat[i] + weights_[function].at_centre * gap[i];
      }
      for (const auto& [axis, range] : weights_[function].partials) {
        Range* row = row_of(axis);
        for (std::size_t i = 0; i <= count; ++i) row[i] = row[i] + range * gap[i];
      }
    }
    monitor_.spend(kTicksOfRangeProduct * (count + 1) * (moved.size() + 2) * pmdp_.steps_of(choice).size());
    Range residual = flat[count];
    for (const std::size_t axis : moved) {
      const Range* row = row_of(axis);
      flat[axis] = flat[axis] + row[count];
      Range& drift = drifts_[choice * count + axis] = row[count];
      for (std::size_t i = 0; i < count; ++i) {
        drift = drift + either_sign(row[i].magnitude());
        residual = residual + (i == axis ? row[i] * Range(0, 1) : either_sign(row[i].magnitude()));
      }
    }
    for (std::size_t i = 0; i < count; ++i) residual = residual + either_sign(flat[i].magnitude());
    residuals_.push_back(residual);
  }
}

/// An upper bound on the mean of `numbers` after a choice. That is any pivot plus the mean of the differences from it.
double Expansion::mean(std::uint32_t choice, const std::vector<double>& numbers) const {
  const std::span<const FloatPmdp::Step> steps = pmdp_.steps_of(choice);
  double pivot = 0;
  double greatest = -HUGE_VAL;
  for (const auto& [target, function] : steps) {
    pivot += weights_[function].at_centre.high * numbers[target];
    greatest = std::max(greatest, numbers[target]);
  }
  double sum = 0;
  for (const auto& [target, function] : steps) {
    const double difference = numbers[target] - pivot;
    sum += (difference > 0 ? weights_[function].on_box.high : weights_[function].on_box.low) * difference;
  }
  return std::min(pivot + sum, greatest);
}

/// Numbers that no step raises, where each choice earns something of either sign. They bound the expected sums.
std::optional<std::vector<double>> Expansion::expected_sum(const std::vector<double>& earnings,
                                                           Scheduler scheduler) const {
  const auto best_of = [&](std::uint32_t state, const auto& worth) {
    double best = worth(pmdp_.first_choice[state]);
    for (std::uint32_t choice = pmdp_.first_choice[state] + 1; choice < pmdp_.first_choice[state + 1]; ++choice) {
      best = scheduler == Scheduler::Maximises ? std::max(best, worth(choice)) : std::min(best, worth(choice));
    }
    return best;
  };
  std::vector<double> numbers(pmdp_.state_count());
  const auto after = [&](std::uint32_t choice) { return earnings[choice] + mean(choice, numbers); };
  for (const FloatPmdp::Stage& stage : pmdp_.stages) {
    double slack = 0;
    for (std::uint32_t state = stage.first; stage.is_cyclic && state < stage.end; ++state) {
      const double earning = best_of(state, [&](std::uint32_t choice) { return earnings[choice]; });
      slack = std::max(slack, tuning::kSlackOfExpansion * std::abs(earning));
    }
    // Sweeps with slack come close to numbers that a sweep without it would lower. That one changes nothing, and
    // proves.
    for (int sweep = 0;; ++sweep) {
      if (sweep == tuning::kMostSweepsOfExpansion) return std::nullopt;
      pmdp_.spend(stage, kTicksOfRangeProduct, monitor_);
      double change = 0;
      double size = 0;
      for (std::uint32_t state = stage.first; state < stage.end; ++state) {
        const double next = best_of(state, after) + slack;
        if (!Range(next).is_moderate()) return std::nullopt;
        change = std::max(change, std::abs(next - std::exchange(numbers[state], next)));
        size = std::max(size, std::abs(next));
      }
      if (!stage.is_cyclic) break;
      bool is_proved = change <= slack;
      for (std::uint32_t state = stage.first; is_proved && state < stage.end; ++state) {
        is_proved = best_of(state, after) <= numbers[state];
      }
      if (is_proved) break;
      slack = std::max(slack, 0x1p-30 * size);
    }
  }
  return numbers;
}

/// By how much each state's value may lie on `side` of its plane.
const std::optional<std::vector<double>>& Expansion::errors(Side side) {
  auto& known = errors_[side == Side::Upper ? 1 : 0];
  if (known) return *known;
  if (residuals_.empty()) return known.emplace();
  std::vector<double> earnings;
  earnings.reserve(residuals_.size());
  for (const Range& residual : residuals_) earnings.push_back(side == Side::Upper ? residual.high : -residual.low);
  return known.emplace(expected_sum(earnings, side == Side::Upper ? Scheduler::Maximises : Scheduler::Minimises));
}

std::optional<Rational> Expansion::bound(Side side) {
  const RoundingUp rounding;
  if (!errors(side)) return std::nullopt;
  double reach = (*errors(side))[pmdp_.root];
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) reach += std::abs(plane(pmdp_.root)[axis]);
  return to_rational(plane(pmdp_.root)[axes_.size()]) + to_rational(side == Side::Upper ? reach : -reach);
}

// The value is continuous, and piece by piece that of an optimal scheduler. The derivative of that is the expected sum
// of the derivatives of its choices, which are the drifts but for the errors of the planes. So it is enough to bound
// that sum for all schedulers whose choices may be optimal somewhere in the box.
bool Expansion::rises_towards(Variable variable, Side end) {
  const RoundingUp rounding;
  const std::size_t axis = std::ranges::find(axes_, variable) - axes_.begin();
  if (axis == axes_.size()) return true;
  if (residuals_.empty() || (plane(pmdp_.root)[axis] > 0) != (end == Side::Upper)) return false;
  if (!errors(Side::Upper) || !errors(Side::Lower)) return false;
  const std::vector<double>& above = *errors(Side::Upper);
  const std::vector<double>& below = *errors(Side::Lower);
  monitor_.spend(2 * kTicksOfRangeProduct * pmdp_.steps.size());
  std::vector<double> losses(residuals_.size(), kBarred);
  for (std::uint32_t state = kFirstInner; state < pmdp_.state_count(); ++state) {
    for (std::uint32_t choice = pmdp_.first_choice[state]; choice < pmdp_.first_choice[state + 1]; ++choice) {
      if (residuals_[choice].high + mean(choice, above) < -below[state]) continue;
      Range derivative = drifts_[choice * axes_.size() + axis];
      for (const auto& [target, function] : pmdp_.steps_of(choice)) {
        for (const Partial& partial : weights_[function].partials) {
          if (partial.axis == axis) derivative = derivative + partial.range * Range(-below[target], above[target]);
        }
      }
      losses[choice] = end == Side::Upper ? -derivative.low : derivative.high;
    }
  }
  const std::optional<std::vector<double>> total = expected_sum(losses, Scheduler::Maximises);
  return total && (*total)[pmdp_.root] <= 0;
}

}  // namespace parapet::mdp
