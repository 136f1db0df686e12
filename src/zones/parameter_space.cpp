#include "zones/parameter_space.h"

#include <algorithm>

#include "support/id.h"
#include "zones/rows.h"

namespace parapet {

ParameterSpace::ParameterSpace(std::vector<Variable> variables, IntegerPoint least, std::vector<HalfSpace> context,
                               Monitor monitor)
    : variables_(std::move(variables)),
      least_(std::move(least)),
      context_(std::move(context)),
      monitor_(std::move(monitor)),
      named_(1, std::vector<std::int64_t>(variables_.size())) {}

std::vector<std::int64_t> ParameterSpace::own_coefficients(const std::vector<std::int64_t>& by_variable) const {
  std::vector<std::int64_t> result;
  result.reserve(variables_.size());
  for (const Variable i : variables_)
    result.push_back(polyhedral::entry_of(i < by_variable.size() ? by_variable[i] : 0));
  return result;
}

const std::shared_ptr<polyhedral::Polyhedron>& ParameterSpace::universe(std::size_t clocks) {
  if (universe_) return universe_;
  IntegerPoint corner(clocks);
  corner.insert(corner.end(), least_.begin(), least_.end());
  auto all = std::make_shared<polyhedral::Polyhedron>(corner);
  for (const HalfSpace& half : context_) {
    std::vector<std::int64_t> row(clocks + 1);
    std::ranges::copy(own_coefficients(half.coefficients), std::back_inserter(row));
    // Whole numbers are at least 1 where they are positive. The strict form keeps a cone a cone, with few vertices.
    const bool is_strict = half.constant == -1;
    row[0] = is_strict ? 0 : polyhedral::entry_of(half.constant);
    ensure(all->constrain({row, is_strict ? Relation::Greater : Relation::AtLeast}), "some valuation is in question");
  }
  return universe_ = std::move(all);
}

Slope ParameterSpace::name(const std::vector<std::int64_t>& coefficients, std::size_t parameters) {
  if (coefficients.size() > std::max(parameters, variables_.back() + 1)) throw UnknownRounding();
  std::vector<std::int64_t> own = own_coefficients(coefficients);
  const auto number = std::ranges::find(named_, own) - named_.begin();
  if (number == std::ssize(named_)) named_.push_back(std::move(own));
  return {static_cast<std::int32_t>(number)};
}

std::vector<std::int64_t> ParameterSpace::row(ClockId left, ClockId right, const Bound& bound) const {
  std::vector<std::int64_t> result(universe_->width() - variables_.size());
  --result[index(left)];
  ++result[index(right)];
  result[0] = polyhedral::entry_of(value_of(bound.raw));
  const std::int32_t number = bound.slope[0];
  for (const std::int64_t entry : named_[std::abs(number)]) result.push_back(number < 0 ? -entry : entry);
  return result;
}

}  // namespace parapet
