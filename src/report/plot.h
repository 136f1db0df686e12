// Pictures of answers.
#pragma once

#include "report/canvas.h"

namespace parapet::report {

/// A curve for each panel and each stop of the second axis, if there is one.
Drawing draw_curves(const Chart& chart);
/// Colours for the verdicts or values of one panel. Over one axis, it is a strip.
Drawing draw_map(const Chart& chart, const Panel& panel);

/// One `svg` element, which also serves as a file. Throws InputError if there is a `plot_obstacle`.
std::string to_svg(const std::vector<Result>& results, Scope scope);
/// The points of each front, in the plane of the two objectives.
std::string fronts_to_svg(const std::vector<ParetoResult>& results);

}  // namespace parapet::report
