#include "report/axes.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "report/words.h"
#include "support/error.h"

namespace parapet::report {
namespace {

/// Products of numbers that a picture may cost: about a second's worth.
constexpr double kAffordableProducts = 4e6;
constexpr long kMostSteps = 400;
constexpr long kFewestSteps = 24;
constexpr long kLeastEndlessRange = 10;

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
void for_each_formula(const std::vector<Result>& results, OnCondition on_condition, OnValue on_value) {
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
Rational horizon(const Parameter& parameter, const std::vector<Result>& results) {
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

Axis parameter_axis(const Parameter& parameter, const std::vector<Result>& results, long steps) {
  const bool whole = parameter.kind != ParameterKind::Probability && !parameter.is_real;
  Axis axis{parameter.name, whole ? Axis::Kind::Integer : Axis::Kind::Real, parameter.is_boolean, !parameter.upper, {}};
  const Rational lower = exact(parameter.lower);
  const Rational width = (parameter.upper ? exact(*parameter.upper) : horizon(parameter, results)) - lower;
  if (whole && width < steps) steps = floor(width).get_si();
  for (long i = 0; i <= steps; ++i) {
    const Rational stop = lower + width * i / steps;
    axis.stops.push_back(whole ? Rational(floor(stop)) : stop);
  }
  return axis;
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
