// The answers sampled over the axes, ready to be drawn.
#pragma once

#include <set>

#include "report/sampler.h"

namespace parapet::report {

/// What is known at a pixel.
enum class Shade { Outside, Valued, Holds, Fails, IllFormed, Unknown, Region, AsGood, Infinite };

struct Sample {
  Shade shade = Shade::Outside;
  /// The value lies between these. They are equal if the shade is Valued, and may be missing otherwise.
  std::optional<Enclosure> bounds;
  std::size_t piece = 0;             ///< A curve may jump where this changes.
  std::optional<std::size_t> cause;  ///< For a combination, the one of Panel::causes that gives the verdict.
};

/// The answers for one property.
struct Panel {
  std::string title;
  std::vector<Sample> samples;                        ///< Row by row.
  std::set<Shade> shades;                             ///< Also of the parts that are too thin to hold a pixel.
  std::vector<Point> witnesses;                       ///< With a coordinate for each axis.
  std::string witness_meaning;                        ///< What a witness shows, for the legend.
  std::vector<std::pair<Shade, std::string>> causes;  ///< Each way in which a combination gets a verdict, in words.
};

struct Chart {
  std::vector<Axis> axes;
  std::vector<Panel> panels;
  std::string setting;   ///< The constants that are the same throughout.
  std::string quantity;  ///< What the values are. Empty if the chart shows verdicts.

  std::size_t columns() const { return axes.front().stops.size(); }
  std::size_t rows() const { return axes.size() > 1 ? axes.back().stops.size() : 1; }
};

/// For results without a `plot_obstacle`.
Chart chart_of(const std::vector<Result>& results, Scope scope);

}  // namespace parapet::report
