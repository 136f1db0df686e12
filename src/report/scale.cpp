#include "report/scale.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "report/words.h"

namespace parapet::report {
namespace {

constexpr long kMostTickSteps = 10;
constexpr std::size_t kTickCharactersInARow = 66;
/// Positive values span decades if the greatest is so many times the least, or so many times their median.
constexpr double kLogarithmicRatio = 1e4;
constexpr double kLogarithmicMedianRatio = 100;
/// The share of a logarithmic axis that lies between 0 and the least positive stop.
constexpr double kRoomForZero = 0.07;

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
  std::string brief = short_decimal(value, 7);
  if (parse_rational(brief) == value) return brief;
  const std::string full = decimal(value, 24);
  return parse_rational(full) == value ? full : to_string(value);
}

bool labels_fit(const std::vector<Tick>& ticks) {
  std::size_t longest = 0;
  for (const Tick& tick : ticks) longest = std::max(longest, tick.label.size());
  return ticks.size() <= 2 || ticks.size() * (longest + 2) <= kTickCharactersInARow;
}

std::string decade_label(long exponent) {
  return exponent < -2 ? "1e" + std::to_string(exponent) : short_decimal(power(Rational(10), exponent), 1);
}

std::vector<double> values_in(const Chart& chart) {
  std::vector<double> values;
  for (const Panel& panel : chart.panels) {
    for (const Sample& sample : panel.samples) {
      if (sample.bounds) values.insert(values.end(), {sample.bounds->lower, sample.bounds->upper});
    }
  }
  return values;
}

/// `values` ascend. A smooth curve from 0 has tiny values too, but few.
bool span_decades(const std::vector<double>& values) {
  if (values.front() < 0 || values.back() == 0) return false;
  const auto positive = std::ranges::upper_bound(values, 0.0);
  const double median = positive[(values.end() - positive - 1) / 2];
  return values.back() >= median * kLogarithmicMedianRatio ||
         (values.front() > 0 && values.back() >= values.front() * kLogarithmicRatio);
}

}  // namespace

std::string tick_label(const Axis& axis, const Rational& value) {
  if (axis.is_boolean) return value == 0 ? "false" : "true";
  return round_label(value);
}

AxisScale::AxisScale(const Axis& axis) : axis_(axis), start_(axis.stops.front()), end_(axis.stops.back()) {
  const std::vector<Rational>& stops = axis.stops;
  if (axis.is_logarithmic && start_ == 0) start_ = stops[1];
  if (axis.complete()) {
    start_ -= (stops[1] - stops[0]) / 2;
    end_ += (stops.back() - stops[stops.size() - 2]) / 2;
  }
  edges_.push_back(0);
  for (std::size_t i = 1; i < stops.size(); ++i) edges_.push_back((stop(i - 1) + stop(i)) / 2);
  edges_.push_back(1);
}

double AxisScale::position(const Rational& value) const {
  if (!axis_.is_logarithmic) return Rational((value - start_) / (end_ - start_)).get_d();
  const double first = axis_.stops.front() == 0 ? kRoomForZero : 0;
  if (value < start_) return first * Rational(value / start_).get_d();
  return std::lerp(first, 1.0, log10_of(value / start_) / log10_of(end_ / start_));
}

std::vector<Tick> AxisScale::decade_ticks() const {
  for (long step = 1;; ++step) {
    std::vector<Tick> ticks;
    for (long exponent = decimal_exponent(end_); power(Rational(10), exponent) >= start_; exponent -= step) {
      ticks.insert(ticks.begin(), {position(power(Rational(10), exponent)), decade_label(exponent)});
    }
    if (axis_.stops.front() == 0) ticks.insert(ticks.begin(), {0, "0"});
    if (labels_fit(ticks)) return ticks;
  }
}

std::vector<Tick> AxisScale::ticks() const {
  if (axis_.is_logarithmic) return decade_ticks();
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

std::string AxisScale::label() const {
  return axis_.name + (axis_.is_logarithmic ? " (logarithmic)" : axis_.endless ? " (no upper end)" : "");
}

ValueScale::ValueScale(const Chart& chart) : ValueScale(chart.quantity, values_in(chart)) {}

ValueScale::ValueScale(std::string quantity, std::vector<double> values, const Rational& least_step)
    : quantity_(std::move(quantity)) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  if (values.empty()) values = {0};
  std::ranges::sort(values);
  logarithmic_ = span_decades(values);
  double least = logarithmic_ ? *std::ranges::upper_bound(values, 0.0) : values.front();
  double greatest = values.back();
  if (greatest - least <= std::abs(greatest) * 1e-12) {
    least = std::min(least, 0.0);
    greatest = greatest > 0 && greatest < 1 / kLogarithmicMedianRatio ? 2 * greatest : std::max(greatest, 1.0);
  }
  const Rational low(logarithmic_ ? std::log10(least) : least);
  const Rational high(logarithmic_ ? std::log10(greatest) : greatest);
  const Rational step = std::max(round_step(high - low, kMostTickSteps - 2), logarithmic_ ? Rational(1) : least_step);
  // A float just beyond a round number should not cost a whole step.
  const Rational tolerance = fraction(1, 1000);
  const bool has_zero = logarithmic_ && values.front() == 0;
  const Rational first = (floor(Rational(low / step + tolerance)) - (has_zero ? 1 : 0)) * step;
  const Rational last = std::max<Rational>(ceil(Rational(high / step - tolerance)) * step, first + step);
  start_ = first.get_d();
  end_ = last.get_d();
  for (Rational value = first; value <= last; value += step) {
    const std::string label = logarithmic_ ? decade_label(value.get_num().get_si()) : round_label(value);
    ticks_.push_back({Rational((value - first) / (last - first)).get_d(), has_zero && value == first ? "0" : label});
  }
}

double ValueScale::position(double value) const {
  if (logarithmic_ && value <= 0) return 0;
  return std::clamp(((logarithmic_ ? std::log10(value) : value) - start_) / (end_ - start_), 0.0, 1.0);
}

}  // namespace parapet::report
