#include "pmdp/lifted_weights.h"

#include <algorithm>
#include <set>

#include "arith/bernstein.h"

namespace parapet::mdp {
namespace {

/// Shapes in more variables have too many corners, and get intervals.
constexpr std::size_t kMostCornerVariables = 8;
constexpr std::size_t kMostBernsteinCoefficients = 4096;
constexpr Fixed kNoProbability = UINT64_MAX;

static_assert(sizeof(unsigned long) == sizeof(Fixed), "GMP converts to and from unsigned long");

Fixed round_up_probability(const Rational& number) {
  return number < 0 || number > 1 ? kNoProbability : round_up(number);
}

Interval times(const Interval& a, const Interval& b) {
  const auto [least, greatest] =
      std::minmax<Rational>({a.lower * b.lower, a.lower * b.upper, a.upper * b.lower, a.upper * b.upper});
  return {least, greatest};
}

Interval enclose(const Polynomial& polynomial, const Box& box) {
  if (const auto range = bernstein_range(polynomial, box, kMostBernsteinCoefficients)) return *range;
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
std::pair<Fixed, Fixed> enclose_weight(const RationalFunction& weight, const Box& box) {
  const Interval below = enclose(weight.denominator(), box);
  if (below.lower <= 0 && below.upper >= 0) return {0, kFixedOne};
  const Interval range = times(enclose(weight.numerator(), box), {1 / below.upper, 1 / below.lower});
  return {round_down(std::clamp<Rational>(range.lower, 0, 1)), round_up(std::clamp<Rational>(range.upper, 0, 1))};
}

}  // namespace

Fixed round_down(const Rational& number) {
  return Integer((number.get_num() << kFixedBits) / number.get_den()).get_ui();
}
Fixed round_up(const Rational& number) { return kFixedOne - round_down(1 - number); }

Rational to_rational(Fixed number) { return fraction(Integer(number), Integer(kFixedOne)); }

std::uint32_t ShapeTable::add_function(FunctionId id, const Weights& weights) {
  const auto [entry, is_new] = function_numbers_.try_emplace(id, functions_.size());
  if (!is_new) return entry->second;
  Function& added = functions_.emplace_back(Function{weights[id], weights[id].variables(), std::nullopt});
  if (added.function.is_polynomial() && added.function.numerator().is_multi_affine() &&
      added.variables.size() <= kMostCornerVariables) {
    added.first_corner = corner_values_.size();
    const Fixed value = weights.constant(id) ? round_up_probability(*weights.constant(id)) : kNoProbability;
    corner_values_.insert(corner_values_.end(), std::size_t{1} << added.variables.size(), value);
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
  if (variables.size() > kMostCornerVariables) return {};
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

std::uint32_t ShapeTable::add(const std::vector<FunctionId>& shape, const Weights& weights) {
  const auto [entry, is_new] = shape_numbers_.try_emplace(shape, lifted_.entries.size());
  if (!is_new) return entry->second;
  Shape added{entry->second, {}, {}};
  for (const FunctionId id : shape) added.functions.push_back(add_function(id, weights));
  added.sources = corner_sources(added.functions);

  const std::uint32_t first = lifted_.numbers.size();
  const std::uint32_t width = shape.size();
  const std::uint32_t corners = added.sources.size() / width;
  lifted_.entries.push_back({first, width, corners});
  const auto is_filled_in = [&](std::uint32_t source) { return corner_values_[source] != kNoProbability; };
  if (corners == 1 && std::all_of(added.sources.begin(), added.sources.end(), is_filled_in)) {
    for (const std::uint32_t source : added.sources) lifted_.numbers.push_back(corner_values_[source]);
  } else {
    lifted_.numbers.resize(first + std::max<std::size_t>(corners, 2) * width);
    varying_.push_back(std::move(added));
  }
  return entry->second;
}

std::vector<Fixed> ShapeTable::corner_values_on(const Box& box, const Monitor& monitor) const {
  std::vector<Fixed> values = corner_values_;
  Point point(box.size());
  for (const auto& [function, variables, first_corner] : functions_) {
    if (!first_corner || variables.empty()) continue;
    monitor.check();
    for (std::size_t corner = 0; corner < std::size_t{1} << variables.size(); ++corner) {
      for (std::size_t i = 0; i < variables.size(); ++i) {
        const Interval& range = box.at(variables[i]);
        point[variables[i]] = (corner >> i & 1U) != 0 ? range.upper : range.lower;
      }
      values[*first_corner + corner] = round_up_probability(function.numerator().at(point));
    }
  }
  return values;
}

LiftedWeights ShapeTable::on(const Box& box, const Monitor& monitor) const {
  const std::vector<Fixed> corner_values = corner_values_on(box, monitor);
  std::unordered_map<std::uint32_t, std::pair<Fixed, Fixed>> ranges;
  LiftedWeights result = lifted_;
  for (const Shape& shape : varying_) {
    LiftedWeights::Entry& entry = result.entries[shape.number];
    const std::span<Fixed> numbers = std::span(result.numbers).subspan(entry.first);
    for (std::size_t i = 0; i < shape.sources.size(); ++i) {
      numbers[i] = corner_values[shape.sources[i]];
      if (numbers[i] == kNoProbability) entry.corners = 0;
      if (numbers[i] == 0) result.has_zero = true;
    }
    if (entry.corners > 0) continue;
    monitor.check();
    for (std::size_t i = 0; i < entry.width; ++i) {
      const auto [range, is_new] = ranges.try_emplace(shape.functions[i]);
      if (is_new) range->second = enclose_weight(functions_[shape.functions[i]].function, box);
      std::tie(numbers[i], numbers[entry.width + i]) = range->second;
      if (numbers[i] == 0) result.has_zero = true;
    }
  }
  return result;
}

}  // namespace parapet::mdp
