#include "pmdp/lifted_weights.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "arith/bernstein.h"
#include "support/tuning.h"

namespace parapet::mdp {
namespace {

Interval times(const Interval& a, const Interval& b) {
  const auto [least, greatest] =
      std::minmax<Rational>({a.lower * b.lower, a.lower * b.upper, a.upper * b.lower, a.upper * b.upper});
  return {least, greatest};
}

Interval enclose(const Polynomial& polynomial, const Box& box) {
  if (const auto range = bernstein_range(polynomial, box, tuning::kMostCoefficientsOfWeight)) return *range;
  Interval sum;
  for (const Monomial& monomial : polynomial.monomials()) {
    Interval product{monomial.coefficient, monomial.coefficient};
    for (const auto& [variable, exponent] : monomial.powers) {
      for (unsigned i = 0; i < exponent; ++i) product = times(product, box[variable]);
    }
    sum = {sum.lower + product.lower, sum.upper + product.upper};
  }
  return sum;
}

/// Bounds on `weight` at the points of `box` where it is a probability.
Interval enclose_weight(const RationalFunction& weight, const Box& box) {
  const Interval below = enclose(weight.denominator(), box);
  if (below.lower <= 0 && below.upper >= 0) return {0, 1};
  const Interval range = times(enclose(weight.numerator(), box), {1 / below.upper, 1 / below.lower});
  return {std::clamp<Rational>(range.lower, 0, 1), std::clamp<Rational>(range.upper, 0, 1)};
}

}  // namespace

// The best distribution gives the greatest values all that they may have. For any pivot, the mean is the pivot plus
// the mean of the differences from it, and each difference can be bounded by itself. That is sharp at the value where
// the weight runs out, and for the pivot 0 it keeps the digits of a tiny mean.
template <class Float>
auto LiftedWeights<Float>::best_within_intervals(const Entry& entry) -> Best {
  const Float* lower = &numbers_[entry.first];
  const Float* upper = lower + entry.width;
  ranking_.resize(entry.width);
  std::iota(ranking_.begin(), ranking_.end(), 0);
  std::sort(ranking_.begin(), ranking_.end(),
            [&](auto a, auto b) { return values_[a] != values_[b] ? values_[a] > values_[b] : a < b; });

  filled_.assign(lower, upper);
  Float left = 1;
  for (const Float& weight : filled_) left = left - weight;
  Float pivot = values_[ranking_.front()];
  for (const std::uint32_t i : ranking_) {
    if (left <= 0) break;
    const Float more = std::min(upper[i] - lower[i], left);
    filled_[i] = filled_[i] + more;
    left = left - more;
    pivot = values_[i];
  }

  const auto mean_around = [&](const Float& centre) {
    Float sum = 0;
    for (std::uint32_t i = 0; i < entry.width; ++i) {
      sum = sum + (values_[i] > centre ? upper[i] : lower[i]) * (values_[i] - centre);
    }
    return centre + sum;
  };
  // If the intervals admit no distribution, the box misses the face, and any answer in range will do.
  const Float mean = std::min(mean_around(pivot), mean_around(0));
  return {std::clamp(mean, values_[ranking_.back()], values_[ranking_.front()]), filled_.data()};
}

std::uint32_t ShapeTable::add_function(FunctionId id, const Weights& weights) {
  const auto [entry, is_new] = function_numbers_.try_emplace(id, functions_.size());
  if (!is_new) return entry->second;
  Function& added = functions_.emplace_back(Function{weights[id], weights.constant(id), weights[id].variables()});
  if (added.function.is_polynomial() && added.function.numerator().is_multi_affine() &&
      added.variables.size() <= tuning::kMostCornerVariables) {
    added.first_corner = corner_count_;
    corner_count_ += std::size_t{1} << added.variables.size();
  }
  return entry->second;
}

/// Bit i of a corner's number tells whether variable i, of the shape or of the function, is at its upper end.
std::vector<std::uint32_t> ShapeTable::corner_sources(const std::vector<std::uint32_t>& functions) const {
  std::set<Variable> variables;
  for (const std::uint32_t function : functions) {
    if (!functions_[function].first_corner) return {};
    variables.insert(functions_[function].variables.begin(), functions_[function].variables.end());
  }
  if (variables.size() > tuning::kMostCornerVariables) return {};
  std::vector<std::uint32_t> sources;
  for (std::size_t corner = 0; corner < std::size_t{1} << variables.size(); ++corner) {
    for (const std::uint32_t number : functions) {
      const Function& function = functions_[number];
      std::size_t own_corner = 0;
      for (std::size_t i = 0; i < function.variables.size(); ++i) {
        own_corner |= (corner >> std::distance(variables.begin(), variables.find(function.variables[i])) & 1U) << i;
      }
      sources.push_back(*function.first_corner + own_corner);
    }
  }
  return sources;
}

std::uint32_t ShapeTable::add(const std::vector<FunctionId>& shape, Weights& weights) {
  const auto [entry, is_new] = shape_numbers_.try_emplace(shape, shapes_.size());
  if (!is_new) return entry->second;
  Shape& added = shapes_.emplace_back();
  for (const FunctionId id : shape) added.functions.push_back(add_function(id, weights));
  // On a face such as p+q=1, the weights p and q are no distribution at the corners of a box.
  FunctionId total = shape.front();
  for (const FunctionId id : std::span(shape).subspan(1)) total = weights.sum(total, id);
  if (total == FunctionId::One) added.sources = corner_sources(added.functions);
  return entry->second;
}

std::optional<std::vector<std::vector<Rational>>> ShapeTable::constants() const {
  std::vector<std::vector<Rational>> result;
  for (const Shape& shape : shapes_) {
    std::vector<Rational>& weights = result.emplace_back();
    for (const std::uint32_t function : shape.functions) {
      if (!functions_[function].constant) return std::nullopt;
      weights.push_back(*functions_[function].constant);
    }
  }
  return result;
}

template <class Float>
std::vector<std::optional<Float>> ShapeTable::corner_values(const Box& box, Orientation orientation,
                                                            const Monitor& monitor) const {
  std::vector<std::optional<Float>> values(corner_count_);
  Point point(box.size());
  for (const auto& [function, constant, variables, first_corner] : functions_) {
    if (!first_corner) continue;
    monitor.spend(kTicksOfAMicrosecond << variables.size());
    for (std::size_t corner = 0; corner < std::size_t{1} << variables.size(); ++corner) {
      for (std::size_t i = 0; i < variables.size(); ++i) {
        const Interval& range = box.at(variables[i]);
        point[variables[i]] = (corner >> i & 1U) != 0 ? range.upper : range.lower;
      }
      const Rational value = constant ? *constant : function.numerator().at(point);
      if (value < 0 || value > 1) continue;
      values[*first_corner + corner] = orientation.is_negative() ? round_down<Float>(value) : round_up<Float>(value);
    }
  }
  return values;
}

template <class Float>
LiftedWeights<Float> ShapeTable::on(const Box& box, Orientation orientation, const Monitor& monitor) const {
  const std::vector<std::optional<Float>> at_corners = corner_values<Float>(box, orientation, monitor);
  std::unordered_map<std::uint32_t, Interval> ranges;
  LiftedWeights<Float> result;
  std::vector<Float>& numbers = result.numbers_;
  for (const Shape& shape : shapes_) {
    const std::uint32_t first = numbers.size();
    const std::uint32_t width = shape.functions.size();
    const bool has_corners = std::ranges::all_of(shape.sources, [&](auto i) { return at_corners[i].has_value(); });
    const std::uint32_t corners = has_corners ? shape.sources.size() / width : 0;
    result.entries_.push_back({first, width, corners, static_cast<std::uint32_t>(result.pairs_.size())});
    if (corners > 0) {
      for (const std::uint32_t source : shape.sources) numbers.push_back(*at_corners[source]);
      if constexpr (kWeighsTwoCorners<Float>) {
        for (std::size_t row = first; row + width < numbers.size(); row += 2 * std::size_t{width}) {
          for (std::size_t i = row; i < row + width; ++i)
            result.pairs_.push_back(TwoCorners{numbers[i], numbers[i + width]});
        }
      }
      continue;
    }
    numbers.resize(first + 2 * width);
    for (std::size_t i = 0; i < width; ++i) {
      const auto [range, is_new] = ranges.try_emplace(shape.functions[i]);
      monitor.spend((is_new ? 10 : 1) * kTicksOfAMicrosecond);
      if (is_new) range->second = enclose_weight(functions_[shape.functions[i]].function, box);
      numbers[first + i] = round_down<Float>(range->second.lower);
      numbers[first + width + i] = round_up<Float>(range->second.upper);
    }
  }
  result.has_zero_ = std::ranges::find(numbers, Float(0)) != numbers.end();
  return result;
}

template class LiftedWeights<double>;
template class LiftedWeights<WideFloat>;
template LiftedWeights<double> ShapeTable::on(const Box&, Orientation, const Monitor&) const;
template LiftedWeights<WideFloat> ShapeTable::on(const Box&, Orientation, const Monitor&) const;

}  // namespace parapet::mdp
