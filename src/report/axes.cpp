#include "report/axes.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "report/borders.h"
#include "report/words.h"
#include "support/error.h"

namespace parapet::report {
namespace {

/// Products of numbers that a picture may cost: about a second's worth.
constexpr double kAffordableProducts = 4e6;
constexpr long kMostSteps = 400;
constexpr long kFewestSteps = 24;
constexpr long kLeastEndlessRange = 10;
/// A range is drawn on a logarithmic scale if the ratio of its ends is above this.
constexpr long kWidestLinearReals = 100;
constexpr long kWidestLinearIntegers = 1000;
constexpr int kDigitsOfAStop = 5;
constexpr std::size_t kLongestConditionSearched = 1'000'000;

/// The parameters that can take several values, each with the hull of its ranges.
std::vector<Parameter> varying_parameters(const std::vector<Result>& results, Scope scope) {
  std::vector<Parameter> hulls;
  if (scope == Scope::WholeRegion && !swept_constants(results).empty()) return hulls;
  for (const Result& result : results) {
    for (const Parameter& parameter : result.parameters) {
      if (parameter.upper && parameter.upper->exact == parameter.lower.exact) continue;
      auto hull =
          std::find_if(hulls.begin(), hulls.end(), [&](const Parameter& p) { return p.name == parameter.name; });
      if (hull == hulls.end()) hull = hulls.insert(hull, parameter);
      if (exact(parameter.lower) < exact(hull->lower)) hull->lower = parameter.lower;
      if (hull->upper && (!parameter.upper || exact(*parameter.upper) > exact(*hull->upper)))
        hull->upper = parameter.upper;
    }
  }
  return hulls;
}

template <typename OnCondition, typename OnValue>
void for_each_formula(std::span<const Result> results, OnCondition on_condition, OnValue on_value) {
  for (const Result& result : results) {
    on_condition(result.region);
    if (const auto* value = std::get_if<Value>(&result.answer)) {
      for (const Piece& piece : value->pieces) {
        on_condition(piece.where);
        on_value(piece.value);
      }
    } else if (const auto* synthesis = std::get_if<Synthesis>(&result.answer)) {
      for (const Cell& cell : synthesis->cells) on_condition(cell.where);
    } else if (const auto* optimum = std::get_if<Optimum>(&result.answer)) {
      on_condition(optimum->where);
    }
  }
}

/// The comparisons of a condition; or a value formula, whole.
std::vector<std::string_view> comparisons(std::string_view formula) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start < formula.size();) {
    const std::size_t end = std::min(formula.find_first_of("&|", start), formula.size());
    parts.push_back(formula.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

/// How many steps an axis may have, so that sampling the costliest formula everywhere stays affordable.
long affordable_steps(const std::vector<Result>& results, std::size_t sampled_axes) {
  long products = 1;
  const auto weigh = [&](const std::string& formula) {
    for (const std::string_view part : comparisons(formula)) {
      products =
          std::max(products, std::count_if(part.begin(), part.end(), [](char c) { return c == '*' || c == ','; }));
    }
  };
  for_each_formula(results, weigh, weigh);
  const double samples = kAffordableProducts / static_cast<double>(products);
  return std::lround(std::clamp<double>(sampled_axes > 1 ? std::sqrt(samples) : samples / 8, kFewestSteps, kMostSteps));
}

/// The words and numbers of a comparison.
std::vector<std::string_view> tokens_of(std::string_view comparison) {
  constexpr const char* kOperators = " <>=!+-*/(),";
  std::vector<std::string_view> tokens;
  for (std::size_t at = comparison.find_first_not_of(kOperators); at != std::string_view::npos;) {
    const std::size_t end = comparison.find_first_of(kOperators, at);
    tokens.push_back(comparison.substr(at, end - at));
    at = comparison.find_first_not_of(kOperators, end);
  }
  return tokens;
}

/// Where to stop drawing a parameter with no upper end: well beyond its witnesses and all that it is compared with.
Rational horizon(const Parameter& parameter, std::span<const Result> results) {
  const Rational lower = exact(parameter.lower);
  Rational largest = lower;
  const auto scan = [&](const std::string& condition) {
    for (const std::string_view comparison : comparisons(condition)) {
      const auto tokens = tokens_of(comparison);
      if (std::find(tokens.begin(), tokens.end(), parameter.name) == tokens.end()) continue;
      for (const std::string_view token : tokens) largest = std::max(largest, parse_rational(token).value_or(lower));
    }
  };
  for_each_formula(results, scan, [](const std::string& /*value*/) {});
  for (const Result& result : results) {
    for (const Witness& witness : witnesses_of(result)) {
      largest = std::max(largest, coordinate_of(witness, parameter.name).value_or(lower));
    }
  }
  return std::max<Rational>(lower + kLeastEndlessRange, ceil(Rational(largest + (largest - lower) / 3)));
}

/// The least positive value of a probability parameter at which a cell of the results begins or ends.
std::optional<Rational> least_border_of(const Parameter& parameter, std::span<const Result> results) {
  std::optional<Rational> least;
  for (const Result& result : results) {
    const auto* synthesis = std::get_if<Synthesis>(&result.answer);
    const auto own = std::ranges::find(result.parameters, parameter.name, &Parameter::name);
    if (synthesis == nullptr || own == result.parameters.end()) continue;
    Borders borders(result);
    for (const Cell& cell : synthesis->cells) {
      // Boxes close in on a border that touches 0, and leave a sliver undecided there, which is no reason to zoom in.
      if (cell.verdict == Verdict::Unknown && result.parameters.size() > 1) return std::nullopt;
      if (cell.where.size() > kLongestConditionSearched) continue;
      const auto border =
          borders.least_border(read_condition(cell.where, result.parameters), own - result.parameters.begin());
      if (border) least = std::min(least.value_or(*border), *border);
    }
  }
  return least;
}

/// The least positive number on the axis of a parameter, if that axis is to be logarithmic.
std::optional<Rational> logarithmic_start(const Parameter& parameter, std::span<const Result> results) {
  if (!parameter.upper) return std::nullopt;
  const Rational lower = exact(parameter.lower);
  const Rational upper = exact(*parameter.upper);
  if (lower > 0) {
    return upper > lower * (is_whole(parameter) ? kWidestLinearIntegers : kWidestLinearReals) ? std::optional(lower)
                                                                                              : std::nullopt;
  }
  if (lower < 0 || upper == 0 || parameter.kind != ParameterKind::Probability) return std::nullopt;
  const std::optional<Rational> border = least_border_of(parameter, results);
  if (!border || upper <= *border * kWidestLinearReals) return std::nullopt;
  return power(Rational(10), decimal_exponent(*border) - 2);
}

/// The number that is a share `i/steps` of the way from `first` to `last` on a logarithmic scale, with a few digits.
Rational logarithmic_stop(const Rational& first, const Rational& last, long i, long steps) {
  const double exponent =
      std::lerp(log10_of(first), log10_of(last), static_cast<double>(i) / static_cast<double>(steps));
  const double whole = std::floor(exponent);
  const long figures = std::lround(std::pow(10.0, exponent - whole + kDigitsOfAStop - 1));
  const Rational stop = figures * power(Rational(10), std::lround(whole) + 1 - kDigitsOfAStop);
  return i == 0 ? first : i == steps ? last : std::clamp(stop, first, last);
}

Axis sweep_axis(const std::string& name, const std::vector<Result>& results) {
  std::set<Rational> values;
  for (const Result& result : results) values.insert(swept_value(result, name));
  const bool is_boolean = !parse_rational(constant_of(results.front(), name));
  return {name, Axis::Kind::Sweep, is_boolean, false, {values.begin(), values.end()}};
}

}  // namespace

bool Axis::complete() const {
  return kind == Kind::Sweep || (kind == Kind::Integer && stops.back() - stops.front() + 1 == stops.size());
}

std::optional<std::string> plot_obstacle(const std::vector<Result>& results, Scope scope) {
  std::vector<std::string> names = swept_constants(results);
  for (const Parameter& parameter : varying_parameters(results, scope)) names.push_back(parameter.name);
  if (names.empty()) return "nothing varies: leave a parameter open, or sweep a constant as in --const T=0:10:100";
  if (names.size() <= 2) return std::nullopt;
  return "a picture has at most two axes, and " + std::to_string(names.size()) + " values vary: fix " +
         std::to_string(names.size() - 2) + " of " + joined(names, ", ") + " with --const";
}

Axis parameter_axis(const Parameter& parameter, std::span<const Result> results, long steps) {
  const bool whole = is_whole(parameter) || parameter.is_boolean;
  const std::optional<Rational> start = logarithmic_start(parameter, results);
  const Rational lower = exact(parameter.lower);
  Axis axis{
      parameter.name,   whole ? Axis::Kind::Integer : Axis::Kind::Real, parameter.is_boolean, !parameter.upper, {lower},
      start.has_value()};
  const Rational upper = parameter.upper ? exact(*parameter.upper) : horizon(parameter, results);
  if (whole && upper - lower < steps) steps = std::max(1L, floor(Rational(upper - lower)).get_si());
  for (long i = 0; i <= steps; ++i) {
    Rational stop = start ? logarithmic_stop(*start, upper, i, steps) : Rational(lower + (upper - lower) * i / steps);
    if (whole) stop = floor(stop);
    if (stop > axis.stops.back()) axis.stops.push_back(stop);
  }
  return axis;
}

double log10_of(const Rational& number) {
  const long exponent = decimal_exponent(number);
  return static_cast<double>(exponent) + std::log10(Rational(number * power(Rational(10), -exponent)).get_d());
}

std::vector<Axis> choose_axes(const std::vector<Result>& results, Scope scope) {
  const std::vector<Parameter> parameters = varying_parameters(results, scope);
  const long steps = affordable_steps(results, parameters.size());
  std::vector<Axis> axes;
  axes.reserve(2);
  for (const Parameter& parameter : parameters) axes.push_back(parameter_axis(parameter, results, steps));
  for (const std::string& name : swept_constants(results)) axes.push_back(sweep_axis(name, results));
  ensure(axes.size() == 1 || axes.size() == 2, "a picture has one or two axes");
  // Of two sweeps, the shorter may become a family of curves.
  if (parameters.empty() && axes.front().stops.size() < axes.back().stops.size()) std::swap(axes.front(), axes.back());
  return axes;
}

Rational swept_value(const Result& result, const std::string& name) {
  const std::string text = constant_of(result, name);
  return parse_rational(text).value_or(Rational(text == "true" ? 1 : 0));
}

}  // namespace parapet::report
