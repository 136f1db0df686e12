#pragma once

#include <array>
#include <functional>

#include "language/program.h"
#include "report/axes.h"
#include "report/enclosure.h"

namespace parapet::report {

/// A stop of each axis, by its number. The second is 0 if there is one axis.
using Pixel = std::array<std::size_t, 2>;

/// Evaluates the formulas of one result at the stops of the axes.
class Sampler {
 public:
  Sampler(const Result& result, const std::vector<Axis>& axes);

  Expression parse(const std::string& formula) const;
  /// Calls `visit` with each pixel of the result's point of the sweep at which `condition` is true, exactly.
  void for_each_pixel(const Expression& condition, const std::function<void(Pixel)>& visit) const;
  /// Right to about six digits, also for its distance from 1. Nothing where the formula is undefined.
  std::optional<double> value_at(const Expression& formula, Pixel pixel) const;

 private:
  /// The pixels from `first` to `last`, both included.
  struct Window {
    Pixel first{};
    Pixel last{};
  };

  void search(const Expression& condition, const Window& window, const std::function<void(Pixel)>& visit) const;
  std::vector<Enclosure> enclosures_in(const Window& window) const;
  std::optional<Rational> exact_at(const Expression& formula, Pixel pixel) const;

  const std::vector<Axis>& axes_;
  std::vector<OpenConstant> declarations_;
  Point fixed_;  ///< The values of the parameters that are no axis.
  std::vector<std::optional<std::size_t>> axis_of_;
  Window all_;
};

}  // namespace parapet::report
