#pragma once

#include "regions/integer_set.h"
#include "support/monitor.h"
#include "zones/bound.h"
#include "zones/double_description.h"

namespace parapet {

/// A term has a `floor` for which a ParameterSpace has no variable.
struct UnknownRounding : std::exception {};

/// The valuations of the clock parameters that polyhedral zones range over. In a row of such a zone, the clocks come
/// first, each at its ClockId, and then the parameters.
class ParameterSpace {
 public:
  /// There is at least one variable, and they rise. `variables[i]` is at least `least[i]`, and they all satisfy
  /// `context`, which names no others. `monitor` counts the work of the zones.
  ParameterSpace(std::vector<Variable> variables, IntegerPoint least, std::vector<HalfSpace> context, Monitor monitor);

  const std::vector<Variable>& variables() const { return variables_; }
  const Monitor& monitor() const { return monitor_; }
  /// All clock values at all valuations. Every call names the same number of clocks.
  const std::shared_ptr<polyhedral::Polyhedron>& universe(std::size_t clocks);

  /// A Bound has no room for any number of coefficients, so here its slope only names them: the first entry is their
  /// number in a table, and is negative for their opposites. The problem has so many `parameters`, and any further
  /// coefficients are those of roundings.
  Slope name(const std::vector<std::int64_t>& coefficients, std::size_t parameters);
  /// The row that is not negative where `left - right` is at most the value of `bound`.
  std::vector<std::int64_t> row(ClockId left, ClockId right, const Bound& bound) const;

 private:
  std::vector<std::int64_t> own_coefficients(const std::vector<std::int64_t>& by_variable) const;

  std::vector<Variable> variables_;
  IntegerPoint least_;
  std::vector<HalfSpace> context_;
  Monitor monitor_;
  std::shared_ptr<polyhedral::Polyhedron> universe_;
  std::vector<std::vector<std::int64_t>> named_;  ///< Over `variables_`. The first is all 0.
};

}  // namespace parapet
