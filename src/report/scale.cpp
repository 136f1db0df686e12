#include "report/scale.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "report/words.h"

namespace parapet::report {
namespace {

constexpr long kMostTickSteps = 10;
constexpr std::size_t kTickCharactersInARow = 66;
constexpr double kLogarithmicRatio = 1e4;

/// The least of 1, 2 and 5 times a power of ten that cuts `width` into at most `steps` steps.
Rational round_step(const Rational& width, long steps) {
  Rational decade = 1;
  while (decade * steps > width) decade /= 10;
  for (;; decade *= 10) {
    for (const int factor : {1, 2, 5}) {
      if (decade * factor * steps >= width) return decade * factor;
    }
  }
}

/// In full, but with an exponent where that is exact.
std::string round_label(const Rational& value) {
  std::string brief = decimal(value, 7);
  if (parse_rational(brief) == value) return brief;
  const std::string full = decimal(value, 24);
  return parse_rational(full) == value ? full : to_string(value);
}

bool labels_fit(const std::vector<Tick>& ticks) {
  std::size_t longest = 0;
  for (const Tick& tick : ticks) longest = std::max(longest, tick.label.size());
  return ticks.size() <= 2 || ticks.size() * (longest + 2) <= kTickCharactersInARow;
}

}  // namespace

std::string tick_label(const Axis& axis, const Rational& value) {
  if (axis.is_boolean) return value == 0 ? "false" : "true";
  return round_label(value);
}

AxisScale::AxisScale(const Axis& axis) : axis_(axis), start_(axis.stops.front()), end_(axis.stops.back()) {
  const std::vector<Rational>& stops = axis.stops;
  if (axis.complete()) {
    start_ -= (stops[1] - stops[0]) / 2;
    end_ += (stops.back() - stops[stops.size() - 2]) / 2;
  }
  edges_.push_back(0);
  for (std::size_t i = 1; i < stops.size(); ++i) edges_.push_back((stop(i - 1) + stop(i)) / 2);
  edges_.push_back(1);
}

double AxisScale::position(const Rational& value) const { return Rational((value - start_) / (end_ - start_)).get_d(); }

std::vector<Tick> AxisScale::ticks() const {
  const std::vector<Rational>& stops = axis_.stops;
  std::vector<Tick> ticks;
  const auto add = [&](const Rational& value) { ticks.push_back({position(value), tick_label(axis_, value)}); };
  if (axis_.complete()) {
    std::for_each(stops.begin(), stops.end(), add);
    if (labels_fit(ticks)) return ticks;
  }
  for (long steps = kMostTickSteps;; --steps) {
    Rational step = round_step(stops.back() - stops.front(), steps);
    if (axis_.kind == Axis::Kind::Integer && step < 1) step = 1;
    ticks.clear();
    for (Rational value = ceil(Rational(stops.front() / step)) * step; value <= stops.back(); value += step) add(value);
    if (labels_fit(ticks)) return ticks;
  }
}

std::string AxisScale::label() const { return axis_.endless ? axis_.name + " (no upper end)" : axis_.name; }

ValueScale::ValueScale(const Chart& chart) : quantity_(chart.quantity) {
  double least = std::numeric_limits<double>::max();
  double greatest = -least;
  for (const Panel& panel : chart.panels) {
    for (const Sample& sample : panel.samples) {
      if (!sample.bounds) continue;
      least = std::min(least, sample.bounds->lower);
      greatest = std::max(greatest, sample.bounds->upper);
    }
  }
  if (least > greatest) least = greatest = 0;
  if (greatest - least <= std::abs(greatest) * 1e-12) {
    least = std::min(least, 0.0);
    greatest = std::max(greatest, 1.0);
  }
  logarithmic_ = least > 0 && greatest / least >= kLogarithmicRatio;
  const Rational low(logarithmic_ ? std::log10(least) : least);
  const Rational high(logarithmic_ ? std::log10(greatest) : greatest);
  Rational step = round_step(high - low, kMostTickSteps - 2);
  if (logarithmic_ && step < 1) step = 1;
  // A float just beyond a round number should not cost a whole step.
  const Rational tolerance = fraction(1, 1000);
  const Rational first = floor(Rational(low / step + tolerance)) * step;
  const Rational last = ceil(Rational(high / step - tolerance)) * step;
  start_ = first.get_d();
  end_ = last.get_d();
  for (Rational value = first; value <= last; value += step) {
    const std::string label =
        logarithmic_ && value != 0 ? "1e" + to_string(value) : round_label(logarithmic_ ? 1 : value);
    ticks_.push_back({Rational((value - first) / (last - first)).get_d(), label});
  }
}

double ValueScale::position(double value) const {
  return std::clamp(((logarithmic_ ? std::log10(value) : value) - start_) / (end_ - start_), 0.0, 1.0);
}

}  // namespace parapet::report
