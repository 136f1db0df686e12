#include "report/canvas.h"

#include <algorithm>

#include "report/markup.h"
#include "report/words.h"

namespace parapet::report {
namespace {

constexpr double kFrameWidth = 540;
constexpr double kFrameHeight = 380;
constexpr double kStripHeight = 56;
constexpr double kAboveFrame = 52;
constexpr double kBelowFrame = 56;
constexpr double kBeforeLegend = 26;
constexpr double kLegendRow = 22;
constexpr double kColourBarHeight = 240;
constexpr double kTickLength = 5;
constexpr double kCharacterWidth = 8;
constexpr double kBaseline = 4.5;  // From the middle of a line of text.
constexpr std::size_t kLongestTitle = 90;
constexpr std::size_t kLongestLegend = 60;
constexpr std::size_t kLongestRulerLabel = 60;
constexpr const char* kInk = "#222";

double width_of(const std::string& text) { return kCharacterWidth * static_cast<double>(text.size()); }

double left_margin(const std::optional<Ruler>& vertical) {
  double widest = 0;
  for (const Tick& tick : vertical.value_or(Ruler{}).ticks) widest = std::max(widest, width_of(tick.label));
  return widest + 44;
}

std::string text_at(double x, double y, const char* anchor, const std::string& text) {
  return element("text", {{"x", x}, {"y", y + kBaseline}, {"text-anchor", anchor}}, escape(text));
}

std::string moved(double x, double y, const std::string& markup, const std::string& then = "") {
  return element("g", {{"transform", "translate(" + pixels(x) + " " + pixels(y) + ")" + then}}, markup);
}

std::string filled_rectangle(double x, double y, double width, double height, const std::string& fill) {
  return element("rect", {{"x", x}, {"y", y}, {"width", width}, {"height", height}, {"fill", fill}});
}

}  // namespace

std::string fill_of(Shade shade) {
  switch (shade) {
    case Shade::Holds:
      return "#0072b2";
    case Shade::Fails:
      return "#e69f00";
    case Shade::IllFormed:
      return "url(#hatched)";
    case Shade::AsGood:
      return "#56b4e9";
    case Shade::Region:
      return "#e3edf3";
    case Shade::Infinite:
      return "#cc79a7";
    default:
      return "#cfcfcf";
  }
}

std::string fill_of(Shade shade, std::size_t cause) {
  constexpr std::array kCool{"#56b4e9", "#009e73", "#332288", "#99ddcc", "#0072b2"};
  constexpr std::array kWarm{"#e69f00", "#cc79a7", "#882211", "#f0e442", "#d55e00", "#ffccbb", "#996633"};
  return shade == Shade::Holds ? kCool.at(cause % kCool.size()) : kWarm.at(cause % kWarm.size());
}

std::string curve_colour(std::size_t curve) {
  constexpr std::array kColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"};
  static_assert(kColours.size() == kCurveColours);
  return kColours.at(curve % kColours.size());
}

std::string name_of(Shade shade) {
  switch (shade) {
    case Shade::Holds:
      return name_of(Verdict::Holds);
    case Shade::Fails:
      return name_of(Verdict::Fails);
    case Shade::IllFormed:
      return name_of(Verdict::IllFormed);
    case Shade::AsGood:
      return "clock values as good";
    case Shade::Region:
      return "rest of the region";
    case Shade::Infinite:
      return "infinite";
    default:
      return name_of(Verdict::Unknown);
  }
}

std::string shade_patterns() {
  return element("pattern",
                 {{"id", "hatched"},
                  {"width", 6},
                  {"height", 6},
                  {"patternUnits", "userSpaceOnUse"},
                  {"patternTransform", "rotate(45)"}},
                 filled_rectangle(0, 0, 6, 6, "#444") + filled_rectangle(0, 0, 1.5, 6, "#bbb"));
}

std::string svg_of(const std::vector<Drawing>& drawings) {
  Drawing all;
  for (const Drawing& drawing : drawings) {
    all.markup += moved(0, all.height, drawing.markup);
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

Canvas::Canvas(std::string title, std::string subtitle, Ruler horizontal, std::optional<Ruler> vertical)
    : title_(std::move(title)),
      subtitle_(std::move(subtitle)),
      horizontal_(std::move(horizontal)),
      vertical_(std::move(vertical)),
      left_(left_margin(vertical_)),
      height_(vertical_ ? kFrameHeight : kStripHeight) {}

double Canvas::x(double position) const { return left_ + position * kFrameWidth; }
double Canvas::y(double position) const { return kAboveFrame + (1 - position) * height_; }

std::string Canvas::point(double across, double up) const { return pixels(x(across)) + "," + pixels(y(up)); }

std::string Canvas::box(double left, double right, double bottom, double top) const {
  return "M" + point(left, bottom) + "H" + pixels(x(right)) + "V" + pixels(y(top)) + "H" + pixels(x(left)) + "z";
}

void Canvas::add_grid() {
  std::string path;
  for (const Tick& tick : horizontal_.ticks) path += "M" + point(tick.position, 0) + "V" + pixels(y(1));
  for (const Tick& tick : vertical_.value_or(Ruler{}).ticks) path += "M" + point(0, tick.position) + "H" + pixels(x(1));
  add(element("path", {{"d", path}, {"stroke", "#e6e6e6"}}));
}

void Canvas::add_legend_text(double across, double down, const std::string& text) {
  const std::string shown = abridge(text, kLongestLegend);
  legend_ += text_at(across, down, "start", shown);
  legend_width_ = std::max(legend_width_, across + width_of(shown));
}

void Canvas::add_legend(const std::string& symbol, const std::string& label) {
  legend_ += moved(7, legend_height_ + 7, symbol);
  add_legend_text(22, legend_height_ + 7, label);
  legend_height_ += kLegendRow;
}

void Canvas::add_legend(Shade shade) { add_area_legend(fill_of(shade), name_of(shade)); }

void Canvas::add_area_legend(const std::string& fill, const std::string& label) {
  add_legend(filled_rectangle(-7, -7, 14, 14, fill), label);
}

void Canvas::add_legend_heading(const std::string& heading) {
  if (legend_height_ > 0) legend_height_ += kLegendRow / 3;
  legend_ += element("g", {{"font-weight", "bold"}}, text_at(0, legend_height_ + 7, "start", heading));
  legend_width_ = std::max(legend_width_, width_of(heading));
  legend_height_ += kLegendRow;
}

void Canvas::add_colour_bar(const std::vector<std::string>& colours, const Ruler& ruler) {
  add_legend_text(0, legend_height_ + 7, ruler.label);
  const double bottom = legend_height_ + kLegendRow + 6 + kColourBarHeight;
  const double band = kColourBarHeight / static_cast<double>(colours.size());
  std::string bar;
  for (std::size_t i = 0; i < colours.size(); ++i) {
    bar += filled_rectangle(0, bottom - band * static_cast<double>(i + 1), 14, band, colours[i]);
  }
  legend_ += element("g", {{"shape-rendering", "crispEdges"}}, bar);
  for (const Tick& tick : ruler.ticks) add_legend_text(22, bottom - tick.position * kColourBarHeight, tick.label);
  legend_height_ = bottom + kLegendRow;
}

std::string Canvas::rulers() const {
  std::string path = box(0, 1, 0, 1);
  std::string labels = text_at(x(0.5), y(0) + 38, "middle", abridge(horizontal_.label, kLongestRulerLabel));
  for (const Tick& tick : horizontal_.ticks) {
    path += "M" + point(tick.position, 0) + "v" + pixels(kTickLength);
    labels += text_at(x(tick.position), y(0) + 16, "middle", tick.label);
  }
  if (vertical_) {
    labels += moved(16, y(0.5), text_at(0, 0, "middle", abridge(vertical_->label, kLongestRulerLabel)), " rotate(-90)");
    for (const Tick& tick : vertical_->ticks) {
      path += "M" + point(0, tick.position) + "h" + pixels(-kTickLength);
      labels += text_at(x(0) - 9, y(tick.position), "end", tick.label);
    }
  }
  return element("path", {{"d", path}, {"fill", "none"}, {"stroke", kInk}}) + labels;
}

Drawing Canvas::finish() const {
  const std::string title = abridge(title_, kLongestTitle);
  const std::string subtitle = abridge(subtitle_, kLongestTitle);
  std::string heading =
      element("g", {{"font-weight", "bold"}}, text_at(left_, subtitle.empty() ? 28 : 18, "start", title));
  if (!subtitle.empty()) heading += text_at(left_, 36, "start", subtitle);
  return {element("g", {{"fill", kInk}}, heading + rulers() + content_ + moved(x(1) + kBeforeLegend, y(1), legend_)),
          std::max(x(1) + kBeforeLegend + legend_width_, left_ + std::max(width_of(title), width_of(subtitle))) + 12,
          kAboveFrame + std::max(height_ + kBelowFrame, legend_height_)};
}

}  // namespace parapet::report
