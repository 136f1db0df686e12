#include "report/sampler.h"

#include <algorithm>
#include <cmath>

#include "language/question.h"
#include "report/condition.h"
#include "report/words.h"

namespace parapet::report {
namespace {

constexpr double kRelativeError = 1e-6;

}  // namespace

Sampler::Sampler(const Result& result, const std::vector<Axis>& axes)
    : axes_(axes), declarations_(declarations_of(result.parameters)) {
  for (const Parameter& parameter : result.parameters) {
    fixed_.push_back(exact(parameter.lower));
    const auto axis = std::find_if(axes.begin(), axes.end(), [&](const Axis& a) { return a.name == parameter.name; });
    axis_of_.push_back(axis == axes.end() ? std::nullopt : std::optional<std::size_t>(axis - axes.begin()));
  }
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const std::vector<Rational>& stops = axes[i].stops;
    all_.last.at(i) = stops.size() - 1;
    if (axes[i].kind != Axis::Kind::Sweep) continue;
    const auto stop = std::lower_bound(stops.begin(), stops.end(), swept_value(result, axes[i].name));
    all_.first.at(i) = all_.last.at(i) = stop - stops.begin();
  }
}

Expression Sampler::parse(const std::string& formula) const {
  // Most values are plain numbers, and some of those are longer than the reader allows.
  if (const auto number = parse_rational(formula)) return literal(Type::Real, *number);
  if (formula.empty() || formula == "true") return literal(Type::Bool, 1);
  return parse_expression(formula, declarations_);
}

void Sampler::for_each_pixel(const Expression& condition, const std::function<void(Pixel)>& visit) const {
  search(condition, all_, visit);
}

/// Halves the window until intervals decide the condition, so the work follows the boundaries and not the area.
void Sampler::search(const Expression& condition, const Window& window, const std::function<void(Pixel)>& visit) const {
  const Expression rest = specialise(condition, enclosures_in(window));
  if (rest->op == Op::Literal) {
    if (rest->value == 0) return;
    for (std::size_t y = window.first[1]; y <= window.last[1]; ++y) {
      for (std::size_t x = window.first[0]; x <= window.last[0]; ++x) visit({x, y});
    }
  } else if (window.first == window.last) {
    if (exact_at(rest, window.first).value_or(0) != 0) visit(window.first);
  } else {
    const std::size_t longer = window.last[0] - window.first[0] >= window.last[1] - window.first[1] ? 0 : 1;
    Window low = window;
    Window high = window;
    low.last.at(longer) = (window.first.at(longer) + window.last.at(longer)) / 2;
    high.first.at(longer) = low.last.at(longer) + 1;
    search(rest, low, visit);
    search(rest, high, visit);
  }
}

std::optional<double> Sampler::value_at(const Expression& formula, Pixel pixel) const {
  const auto [lower, upper] = enclose(formula, enclosures_in({pixel, pixel}));
  const double scale = std::min(std::abs(lower), std::abs(1 - lower));
  if (std::isfinite(scale) && upper - lower <= kRelativeError * scale) return (lower + upper) / 2;
  const auto value = exact_at(formula, pixel);
  return value ? std::optional(value->get_d()) : std::nullopt;
}

std::vector<Enclosure> Sampler::enclosures_in(const Window& window) const {
  std::vector<Enclosure> enclosures;
  for (std::size_t i = 0; i < fixed_.size(); ++i) {
    if (const auto axis = axis_of_[i]) {
      const std::vector<Rational>& stops = axes_[*axis].stops;
      enclosures.push_back({enclose(stops[window.first.at(*axis)]).lower, enclose(stops[window.last.at(*axis)]).upper});
    } else {
      enclosures.push_back(enclose(fixed_[i]));
    }
  }
  return enclosures;
}

std::optional<Rational> Sampler::exact_at(const Expression& formula, Pixel pixel) const {
  Point point = fixed_;
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (const auto axis = axis_of_[i]) point[i] = axes_[*axis].stops[pixel.at(*axis)];
  }
  return evaluate(formula, {.parameters = point.data()});
}

}  // namespace parapet::report
