// The picture of a Pareto front.
#include <cmath>

#include "report/markup.h"
#include "report/plot.h"
#include "report/words.h"

namespace parapet::report {
namespace {

constexpr std::size_t kLongestWitnessLabel = 32;
constexpr int kDigitsInALabel = 3;
/// The frame reaches a little beyond the outer ticks, so that no point lies on it.
constexpr double kInset = 0.04;

ValueScale objective_scale(const std::vector<ParetoResult>& results, std::size_t objective) {
  std::vector<double> values;
  for (const ParetoResult& result : results) {
    for (const Front::Point& point : points_of(result)) values.push_back(point.values.at(objective).approx);
  }
  const ParetoResult::Axis& axis = results.front().axes.at(objective);
  const bool is_whole = axis.is_parameter && std::ranges::all_of(values, [](double v) { return v == std::floor(v); });
  return {title_of(axis), values, is_whole ? 1 : 0};
}

double inset(double position) { return std::lerp(kInset, 1 - kInset, position); }

Ruler ruler_of(const ValueScale& scale) {
  Ruler ruler{scale.label(), scale.ticks()};
  for (Tick& tick : ruler.ticks) tick.position = inset(tick.position);
  return ruler;
}

std::string label_of(const Witness& witness) {
  std::vector<std::string> settings;
  for (const auto& [name, coordinate] : witness) {
    const std::optional<Rational> value = coordinate_of(witness, name);
    settings.push_back(name + "=" + (value ? briefly(*value, kDigitsInALabel) : "inf"));
  }
  return abridge(joined(settings, ", "), kLongestWitnessLabel);
}

class FrontDrawer {
 public:
  explicit FrontDrawer(const std::vector<ParetoResult>& results)
      : results_(results),
        settings_(settings_of(results)),
        scales_{objective_scale(results, 0), objective_scale(results, 1)},
        canvas_(title(), describe_fixed_constants(settings_), ruler_of(scales_[0]), ruler_of(scales_[1])) {}

  Drawing draw() {
    canvas_.add_grid();
    if (results_.size() == 1 && !points_of(results_.front()).empty()) {
      canvas_.add(element(
          "path",
          {{"d", beaten_area(points_of(results_.front()))}, {"fill", fill_of(Shade::Region)}, {"fill-opacity", 0.7}}));
      canvas_.add_legend_heading("areas");
      canvas_.add_area_legend(fill_of(Shade::Region), "no better than a point");
    }
    canvas_.add_legend_heading("single valuations");
    const std::vector<std::string> swept = swept_constants(settings_);
    for (std::size_t i = 0; i < results_.size(); ++i) {
      for (const Front::Point& point : points_of(results_[i])) {
        const auto [across, up] = place_of(point);
        canvas_.add(dot(canvas_.x(across), canvas_.y(up), i, describe(point.witness, results_[i].parameters)));
      }
      const std::string setting = describe_constants(settings_[i], swept);
      canvas_.add_legend(dot(0, 0, i, ""), (setting.empty() ? "" : setting + ": ") + meaning_of(results_[i]));
    }
    if (results_.size() == 1) name_witnesses(points_of(results_.front()));
    return canvas_.finish();
  }

 private:
  std::string title() const {
    const std::vector<std::string>& requirements = results_.front().subject_to;
    return "Pareto front" + (requirements.empty() ? "" : ", subject to " + joined(requirements, " and "));
  }

  static std::string meaning_of(const ParetoResult& result) {
    const auto* front = std::get_if<Front>(&result.answer);
    if (front == nullptr || front->points.empty()) return "no point";
    if (front->verdict != Verdict::Holds) return "found so far; others may be better";
    return front->tolerance ? "samples of the front" : "all of the front";
  }

  static std::string dot(double x, double y, std::size_t front, const std::string& tooltip) {
    return element("circle", {{"cx", x}, {"cy", y}, {"r", 4}, {"fill", curve_colour(front)}, {"stroke", "#fff"}},
                   tooltip.empty() ? "" : element("title", {}, escape(tooltip)));
  }

  /// An infinite value lies on the frame.
  std::array<double, 2> place_of(const Front::Point& point) const {
    const auto along = [&](std::size_t i) {
      const double value = point.values.at(i).approx;
      return std::isfinite(value) ? inset(scales_.at(i).position(value)) : 1;
    };
    return {along(0), along(1)};
  }

  /// The edge of the frame at which an objective is worst.
  double worst(std::size_t objective) const { return results_.front().axes.at(objective).is_maximized ? 0 : 1; }

  std::string beaten_area(std::span<const Front::Point> points) const {
    std::string path;
    for (const Front::Point& point : points) {
      const auto [across, up] = place_of(point);
      path += canvas_.box(across, worst(0), up, worst(1));
    }
    return path;
  }

  /// Each label stands on the side where no other point can lie, unless it would leave the frame or meet another.
  void name_witnesses(std::span<const Front::Point> points) {
    constexpr double kLineHeight = 15;
    constexpr double kLetterWidth = 7.5;
    constexpr double kGap = 8;
    std::vector<std::array<double, 3>> taken;  // The left and right end of a label, and its baseline.
    for (const Front::Point& point : points) {
      const std::string label = label_of(point.witness);
      const auto [across, up] = place_of(point);
      const double width = kLetterWidth * static_cast<double>(label.size());
      const double x = canvas_.x(across);
      const bool is_right = worst(0) == 1 ? x + kGap + width <= canvas_.x(1) : x - kGap - width < canvas_.x(0);
      const double left = is_right ? x + kGap : x - kGap - width;
      const double baseline = canvas_.y(up) + (worst(1) == 1 ? -3 : kLineHeight - 3);
      const auto meets = [&](const std::array<double, 3>& other) {
        return left < other[1] && other[0] < left + width && std::abs(baseline - other[2]) < 1.5 * kLineHeight;
      };
      if (std::ranges::any_of(taken, meets)) continue;
      taken.push_back({left, left + width, baseline});
      canvas_.add(element("text",
                          {{"x", is_right ? left : left + width},
                           {"y", baseline},
                           {"font-size", 12},
                           {"text-anchor", is_right ? "start" : "end"}},
                          escape(label)));
    }
  }

  const std::vector<ParetoResult>& results_;
  std::vector<Result> settings_;
  std::array<ValueScale, 2> scales_;
  Canvas canvas_;
};

}  // namespace

std::string fronts_to_svg(const std::vector<ParetoResult>& results) { return svg_of({FrontDrawer(results).draw()}); }

}  // namespace parapet::report
