// What a picture is drawn over.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "arith/number.h"
#include "parapet/result.h"

namespace parapet::report {

/// `value` and `synth` answer for each valuation, `check` and `optimize` once for a region. So the parameters are axes
/// for the former always, and for the latter only if no constant is swept.
enum class Scope { EachValuation, WholeRegion };

struct Axis {
  enum class Kind { Real, Integer, Sweep };
  std::string name;
  Kind kind = Kind::Real;
  bool is_boolean = false;
  bool endless = false;  ///< The parameter goes on beyond the last stop.
  /// The values at which the answer is sampled, ascending. There are two or more, and the range's ends are among them.
  std::vector<Rational> stops;
  bool is_logarithmic = false;  ///< Then the stops are positive, but the first may be 0.

  /// Whether the stops are all the values that there are between the ends.
  bool complete() const;
};

/// Why there is no picture, and what to do about it. The results need no answers yet.
std::optional<std::string> plot_obstacle(const std::vector<Result>& results, Scope scope);

/// One or two axes, for results without an obstacle. They have fewer stops where the formulas are costly.
std::vector<Axis> choose_axes(const std::vector<Result>& results, Scope scope);

/// The axis of one parameter, with up to so many steps. It is logarithmic if its range spans decades, or starts at 0
/// and has a border close to that.
Axis parameter_axis(const Parameter& parameter, std::span<const Result> results, long steps);

/// The logarithm of a positive number, which may be beyond the range of floats.
double log10_of(const Rational& number);

/// The value of a swept constant. A Boolean is 0 or 1.
Rational swept_value(const Result& result, const std::string& name);

}  // namespace parapet::report
