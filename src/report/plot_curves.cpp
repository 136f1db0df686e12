#include <cmath>
#include <map>
#include <span>

#include "report/markup.h"
#include "report/plot.h"
#include "report/words.h"

namespace parapet::report {
namespace {

constexpr std::size_t kMostDottedStops = 80;
constexpr std::array<const char*, 3> kCurveDashes{"none", "7 4", "2 3"};

/// Gives `markup` the colour and dashes of a curve.
std::string in_style(std::size_t curve, const std::string& markup) {
  const std::string colour = curve_colour(curve);
  const char* dashes = kCurveDashes.at(curve / kCurveColours % kCurveDashes.size());
  return element("g", {{"fill", colour}, {"stroke", colour}, {"stroke-dasharray", dashes}}, markup);
}

std::string stroked(const std::string& path, double width, double opacity = 1) {
  return element("path", {{"d", path},
                          {"fill", "none"},
                          {"stroke-width", width},
                          {"stroke-opacity", opacity},
                          {"stroke-linejoin", "round"}});
}

class CurveDrawer {
 public:
  explicit CurveDrawer(const Chart& chart)
      : chart_(chart),
        across_(chart.axes.front()),
        values_(chart),
        canvas_(chart.panels.size() == 1 ? chart.panels.front().title : counted_properties(chart), chart.setting,
                {across_.label(), across_.ticks()}, Ruler{values_.label(), values_.ticks()}) {}

  Drawing draw() {
    canvas_.add_grid();
    std::string curves;
    std::size_t count = 0;
    std::set<Shade> shades;
    for (const Panel& panel : chart_.panels) {
      shades.insert(panel.shades.begin(), panel.shades.end());
      for (std::size_t row = 0; row < chart_.rows(); ++row, ++count) {
        const auto samples = std::span(panel.samples).subspan(row * chart_.columns(), chart_.columns());
        add_gaps(samples);
        curves += in_style(count, curve_through(samples, dot_radius(count)));
        canvas_.add_legend(in_style(count, stroked("M-9,0h18", 2)), legend_of(panel, row));
      }
    }
    canvas_.add(curves);
    shades.erase(Shade::Valued);
    for (const Shade shade : shades) canvas_.add_legend(shade);
    return canvas_.finish();
  }

 private:
  static std::string counted_properties(const Chart& chart) {
    return std::to_string(chart.panels.size()) + " properties";
  }

  std::string legend_of(const Panel& panel, std::size_t row) const {
    std::vector<std::string> parts;
    const Axis& swept = chart_.axes.back();
    if (chart_.rows() > 1) parts.push_back(swept.name + "=" + tick_label(swept, swept.stops[row]));
    if (chart_.panels.size() > 1) parts.push_back(panel.title);
    return parts.empty() ? chart_.quantity : joined(parts, ", ");
  }

  /// Shades the stretches that have no value: between the bounds that are known, else from bottom to top.
  void add_gaps(std::span<const Sample> samples) {
    std::map<Shade, std::string> paths;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const auto& [shade, bounds, piece, cause] = samples[i];
      if (shade == Shade::Outside || shade == Shade::Valued) continue;
      paths[shade] += canvas_.box(across_.edge(i), across_.edge(i + 1), bounds ? values_.position(bounds->lower) : 0,
                                  bounds ? values_.position(bounds->upper) : 1);
    }
    for (const auto& [shade, path] : paths) {
      canvas_.add(element("path", {{"fill", fill_of(shade)}, {"shape-rendering", "crispEdges"}, {"d", path}}));
    }
  }

  /// Later curves get smaller dots, so that curves that coincide all show.
  double dot_radius(std::size_t curve) const {
    const auto last = static_cast<double>(chart_.panels.size() * chart_.rows() - 1);
    return last == 0 ? 3.5 : std::lerp(std::min(3.5 + last, 6.0), 2.5, static_cast<double>(curve) / last);
  }

  /// Whole numbers get dots, which a faint line connects. Over the reals, the line breaks between pieces.
  std::string curve_through(std::span<const Sample> samples, double radius) const {
    const Axis& axis = chart_.axes.front();
    const bool dotted = axis.complete() && samples.size() <= kMostDottedStops;
    const auto joins_next = [&](std::size_t i) {
      return i + 1 < samples.size() && samples[i].shade == Shade::Valued && samples[i + 1].shade == Shade::Valued &&
             (axis.kind != Axis::Kind::Real || samples[i].piece == samples[i + 1].piece);
    };
    std::string path;
    std::string dots;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const auto& [shade, bounds, piece, cause] = samples[i];
      if (shade != Shade::Valued || !bounds) continue;
      const double up = values_.position(bounds->lower);
      const bool continues = i > 0 && joins_next(i - 1);
      path += (continues ? "L" : "M") + canvas_.point(across_.stop(i), up);
      if (dotted || (!continues && !joins_next(i))) {
        dots += element("circle",
                        {{"cx", canvas_.x(across_.stop(i))}, {"cy", canvas_.y(up)}, {"r", radius}, {"stroke", "none"}});
      }
    }
    return (dotted ? stroked(path, 1.2, 0.4) : stroked(path, 2)) + dots;
  }

  const Chart& chart_;
  AxisScale across_;
  ValueScale values_;
  Canvas canvas_;
};

}  // namespace

Drawing draw_curves(const Chart& chart) { return CurveDrawer(chart).draw(); }

}  // namespace parapet::report
