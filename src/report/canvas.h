// The parts that curves and maps share: a frame with axes and a title, and a legend beside it.
#pragma once

#include "report/scale.h"

namespace parapet::report {

/// SVG elements, and the room that they take.
struct Drawing {
  std::string markup;
  double width = 0;
  double height = 0;
};

struct Ruler {
  std::string label;
  std::vector<Tick> ticks;
};

/// One `svg` element, with the drawings one below the other.
std::string svg_of(const std::vector<Drawing>& drawings);

/// A colour of the palette of Okabe and Ito, or a pattern.
std::string fill_of(Shade shade);
std::string name_of(Shade shade);
/// The fills for the causes of a verdict: cool colours where it holds, and warm ones where it fails.
std::string fill_of(Shade shade, std::size_t cause);
/// The colour of a curve, or of a front. After so many, they repeat.
constexpr std::size_t kCurveColours = 7;
std::string curve_colour(std::size_t curve);
/// The definitions that `fill_of` refers to.
std::string shade_patterns();

class Canvas {
 public:
  /// Without a vertical ruler, the frame is a low strip.
  Canvas(std::string title, std::string subtitle, Ruler horizontal, std::optional<Ruler> vertical);

  /// From positions between 0 and 1 to pixels.
  double x(double position) const;
  double y(double position) const;
  /// `x,y` in a path.
  std::string point(double across, double up) const;
  /// A rectangle in a path.
  std::string box(double left, double right, double bottom, double top) const;

  void add(const std::string& markup) { content_ += markup; }
  void add_grid();
  /// `symbol` fits a square of 14 pixels around the origin.
  void add_legend(const std::string& symbol, const std::string& label);
  void add_legend(Shade shade);
  /// For an area of this fill.
  void add_area_legend(const std::string& fill, const std::string& label);
  void add_legend_heading(const std::string& heading);
  /// Colours from the lowest value to the highest, at the top of the legend.
  void add_colour_bar(const std::vector<std::string>& colours, const Ruler& ruler);

  Drawing finish() const;

 private:
  std::string rulers() const;
  void add_legend_text(double across, double down, const std::string& text);

  std::string title_;
  std::string subtitle_;
  Ruler horizontal_;
  std::optional<Ruler> vertical_;
  double left_;
  double height_;
  std::string content_;
  std::string legend_;
  double legend_width_ = 0;
  double legend_height_ = 0;
};

}  // namespace parapet::report
