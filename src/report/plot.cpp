#include "report/plot.h"

#include <algorithm>

#include "report/markup.h"

namespace parapet::report {
namespace {

constexpr std::size_t kMostCurvesOfASweep = 7;

std::vector<Drawing> draw(const Chart& chart) {
  const bool few_rows =
      chart.rows() == 1 || (chart.axes.back().kind == Axis::Kind::Sweep && chart.rows() <= kMostCurvesOfASweep);
  if (!chart.quantity.empty() && few_rows) return {draw_curves(chart)};
  std::vector<Drawing> maps;
  maps.reserve(chart.panels.size());
  for (const Panel& panel : chart.panels) maps.push_back(draw_map(chart, panel));
  return maps;
}

}  // namespace

std::string to_svg(const std::vector<Result>& results, Scope scope) {
  if (const auto obstacle = plot_obstacle(results, scope)) throw InputError("--plot: " + *obstacle);
  Drawing all;
  for (const Drawing& drawing : draw(chart_of(results, scope))) {
    all.markup += element("g", {{"transform", "translate(0 " + pixels(all.height) + ")"}}, drawing.markup);
    all.width = std::max(all.width, drawing.width);
    all.height += drawing.height;
  }
  return element("svg",
                 {{"xmlns", "http://www.w3.org/2000/svg"},
                  {"width", all.width},
                  {"height", all.height},
                  {"viewBox", "0 0 " + pixels(all.width) + " " + pixels(all.height)},
                  {"font-family", "sans-serif"},
                  {"font-size", 13}},
                 element("defs", {}, shade_patterns()) +
                     element("rect", {{"width", "100%"}, {"height", "100%"}, {"fill", "#fff"}}) + all.markup);
}

}  // namespace parapet::report
