#include <algorithm>
#include <cmath>
#include <map>

#include "report/markup.h"
#include "report/plot.h"

namespace parapet::report {
namespace {

constexpr std::size_t kMostSeparatedStops = 50;
constexpr std::size_t kBandsBetweenTicks = 4;

/// From dark blue through green to yellow, ever lighter, so that the order shows without any sense of hue.
std::vector<std::string> value_colours(std::size_t count) {
  constexpr std::array<std::array<double, 3>, 5> kAnchors{
      {{48, 18, 96}, {52, 84, 144}, {32, 144, 140}, {104, 200, 96}, {250, 232, 56}}};
  std::vector<std::string> colours;
  for (std::size_t i = 0; i < count; ++i) {
    const double along = (static_cast<double>(i) + 0.5) / static_cast<double>(count) * (kAnchors.size() - 1);
    const auto below = static_cast<std::size_t>(along);
    const auto channel = [&](std::size_t c) {
      return std::to_string(
          std::lround(std::lerp(kAnchors.at(below).at(c), kAnchors.at(below + 1).at(c), along - std::floor(along))));
    };
    colours.push_back("rgb(" + channel(0) + "," + channel(1) + "," + channel(2) + ")");
  }
  return colours;
}

std::string witness_mark(double x, double y) {
  return element("circle",
                 {{"cx", x}, {"cy", y}, {"r", 4.5}, {"fill", "#fff"}, {"stroke", "#000"}, {"stroke-width", 1.5}});
}

class MapDrawer {
 public:
  MapDrawer(const Chart& chart, const Panel& panel)
      : chart_(chart),
        panel_(panel),
        across_(chart.axes.front()),
        up_(chart.axes.size() > 1 ? std::optional<AxisScale>(chart.axes.back()) : std::nullopt),
        values_(chart),
        colours_(value_colours((values_.ticks().size() - 1) * kBandsBetweenTicks)),
        canvas_(panel.title, chart.setting, {across_.label(), across_.ticks()},
                up_ ? std::optional<Ruler>({up_->label(), up_->ticks()}) : std::nullopt) {}

  Drawing draw() {
    add_areas();
    add_separators();
    for (const Point& witness : panel_.witnesses) {
      canvas_.add(witness_mark(canvas_.x(across_.position(witness.front())),
                               canvas_.y(up_ ? up_->position(witness.back()) : 0.5)));
    }
    add_legends();
    return canvas_.finish();
  }

 private:
  std::string fill_of_cause(std::size_t cause) const {
    const Shade shade = panel_.causes[cause].first;
    const auto first = panel_.causes.begin();
    return fill_of(shade, std::count_if(first, first + cause, [&](const auto& other) { return other.first == shade; }));
  }

  void add_legends() {
    if (!panel_.witnesses.empty()) canvas_.add_legend_heading("areas");
    for (const Shade shade : panel_.shades) {
      if (shade == Shade::Valued) {
        canvas_.add_colour_bar(colours_, {values_.label(), values_.ticks()});
      } else {
        canvas_.add_legend(shade);
      }
    }
    for (std::size_t i = 0; i < panel_.causes.size(); ++i) {
      const auto& [shade, words] = panel_.causes[i];
      canvas_.add_area_legend(fill_of_cause(i), name_of(shade) + ", since " + words);
    }
    if (panel_.witnesses.empty()) return;
    canvas_.add_legend_heading("single valuations");
    canvas_.add_legend(witness_mark(0, 0), "witness: " + panel_.witness_meaning);
  }

  /// Pixels of one fill side by side.
  struct Run {
    std::size_t begin;
    std::size_t end;
    std::string fill;
    bool operator<(const Run& other) const {
      return std::tie(begin, end, fill) < std::tie(other.begin, other.end, other.fill);
    }
  };

  std::string fill_at(std::size_t column, std::size_t row) const {
    const Sample& sample = panel_.samples[row * chart_.columns() + column];
    if (sample.shade == Shade::Outside) return "";
    if (sample.cause) return fill_of_cause(*sample.cause);
    if (sample.shade != Shade::Valued || !sample.bounds) return fill_of(sample.shade);
    const auto band =
        static_cast<std::size_t>(values_.position(sample.bounds->lower) * static_cast<double>(colours_.size()));
    return colours_[std::min(band, colours_.size() - 1)];
  }

  std::vector<Run> runs_in(std::size_t row) const {
    std::vector<Run> runs;
    for (std::size_t column = 0; row < chart_.rows() && column < chart_.columns(); ++column) {
      std::string fill = fill_at(column, row);
      if (runs.empty() || runs.back().fill != fill) runs.push_back({column, column, std::move(fill)});
      ++runs.back().end;
    }
    return runs;
  }

  double row_edge(std::size_t row) const { return up_ ? up_->edge(row) : static_cast<double>(row); }

  /// One path for each fill, of runs that are merged with the like ones above them.
  void add_areas() {
    std::map<std::string, std::string> paths;
    std::map<Run, std::size_t> first_rows;
    for (std::size_t row = 0; row <= chart_.rows(); ++row) {
      std::map<Run, std::size_t> continued;
      for (const Run& run : runs_in(row)) {
        const auto below = first_rows.extract(run);
        continued[run] = below ? below.mapped() : row;
      }
      for (const auto& [run, first] : first_rows) {
        paths[run.fill] += canvas_.box(across_.edge(run.begin), across_.edge(run.end), row_edge(first), row_edge(row));
      }
      first_rows = std::move(continued);
    }
    paths.erase("");
    for (const auto& [fill, path] : paths) {
      canvas_.add(element("path", {{"fill", fill}, {"shape-rendering", "crispEdges"}, {"d", path}}));
    }
  }

  /// Gaps between whole numbers, since nothing is claimed between them.
  void add_separators() {
    const auto is_separated = [](const Axis& axis) {
      return axis.complete() && axis.stops.size() <= kMostSeparatedStops;
    };
    std::string path;
    for (std::size_t i = 1; is_separated(chart_.axes.front()) && i < chart_.columns(); ++i) {
      path += "M" + canvas_.point(across_.edge(i), 0) + "V" + pixels(canvas_.y(1));
    }
    for (std::size_t i = 1; is_separated(chart_.axes.back()) && i < chart_.rows(); ++i) {
      path += "M" + canvas_.point(0, row_edge(i)) + "H" + pixels(canvas_.x(1));
    }
    if (!path.empty()) canvas_.add(element("path", {{"d", path}, {"stroke", "#fff"}, {"stroke-width", 2}}));
  }

  const Chart& chart_;
  const Panel& panel_;
  AxisScale across_;
  std::optional<AxisScale> up_;
  ValueScale values_;
  std::vector<std::string> colours_;
  Canvas canvas_;
};

}  // namespace

Drawing draw_map(const Chart& chart, const Panel& panel) { return MapDrawer(chart, panel).draw(); }

}  // namespace parapet::report
