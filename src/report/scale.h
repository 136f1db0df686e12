// From numbers to positions between 0 and 1, with round ticks.
#pragma once

#include "report/chart.h"

namespace parapet::report {

struct Tick {
  double position;
  std::string label;
};

/// Along an axis. Each stop owns the stretch up to halfway to its neighbours, and an integer as much beyond the ends.
class AxisScale {
 public:
  explicit AxisScale(const Axis& axis);

  double position(const Rational& value) const;
  double stop(std::size_t number) const { return position(axis_.stops[number]); }
  /// Where the stretch of a stop begins, which is where that of the one before it ends.
  double edge(std::size_t number) const { return edges_[number]; }
  std::vector<Tick> ticks() const;
  std::string label() const;

 private:
  std::vector<Tick> decade_ticks() const;

  const Axis& axis_;
  Rational start_;
  Rational end_;
  std::vector<double> edges_;
};

/// For the values of a chart. It is logarithmic if they span decades, and then 0 has a tick of its own below the
/// others.
class ValueScale {
 public:
  explicit ValueScale(const Chart& chart);
  /// No two ticks are closer than `least_step`.
  ValueScale(std::string quantity, std::vector<double> values, const Rational& least_step = 0);

  double position(double value) const;
  const std::vector<Tick>& ticks() const { return ticks_; }
  std::string label() const { return logarithmic_ ? quantity_ + " (logarithmic)" : quantity_; }

 private:
  std::string quantity_;
  bool logarithmic_ = false;
  double start_ = 0;
  double end_ = 1;
  std::vector<Tick> ticks_;
};

/// A value of an axis, as it is written at a tick.
std::string tick_label(const Axis& axis, const Rational& value);

}  // namespace parapet::report
