#include "report/plot.h"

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
  return svg_of(draw(chart_of(results, scope)));
}

}  // namespace parapet::report
