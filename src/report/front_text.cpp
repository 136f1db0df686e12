#include "report/front_text.h"

#include <algorithm>
#include <utility>

#include "report/words.h"

namespace parapet::report {
namespace {

constexpr std::size_t kMostPointsListed = 40;
constexpr std::size_t kLongestColumnTitle = 30;
constexpr int kLeastDigitsOfAPoint = 6;
constexpr int kDigitsOfATolerance = 3;

std::string value_of_point(const Front::Point& point, std::size_t objective, int digits) {
  const std::optional<Bounds>& bounds = point.bounds.at(objective);
  if (bounds && bounds->lower.exact != bounds->upper.exact) {
    std::string rounded = rounded_alike(*bounds, digits);
    return rounded.empty() ? readable(*bounds) : rounded.erase(1, 1);
  }
  const std::string& text = point.values.at(objective).exact;
  const std::optional<Rational> number = parse_rational(text);
  return number ? briefly(*number, digits) : text;
}

Lines values_of_points(const std::vector<const Front::Point*>& points, std::size_t objective) {
  Lines column(points.size());
  for (int digits = kLeastDigitsOfAPoint; digits <= kDigitsShown; ++digits) {
    for (std::size_t i = 0; i < points.size(); ++i) column[i] = value_of_point(*points[i], objective, digits);
    if (std::ranges::adjacent_find(column) == column.end()) break;
  }
  return column;
}

/// All points, or as many as are listed, evenly spread from the first to the last.
std::vector<const Front::Point*> listed_points(const Front& front) {
  const std::size_t count = std::min(front.points.size(), kMostPointsListed);
  std::vector<const Front::Point*> points(count);
  for (std::size_t i = 0; i < count; ++i)
    points[i] = &front.points[i == 0 ? 0 : i * (front.points.size() - 1) / (count - 1)];
  return points;
}

Lines heading_of_front(const Front& front) {
  const std::string points = counted(front.points.size(), "point");
  if (front.verdict == Verdict::Fails) return {"fails", "  no valuation of the region meets the requirements"};
  if (front.verdict != Verdict::Holds) {
    return {name_of(front.verdict) + (front.points.empty() ? "" : "; " + points + " so far, which others may beat")};
  }
  if (!front.tolerance) return {"front of " + points};
  const auto amount = [&](std::size_t i) {
    return short_decimal(exact(front.tolerance->at(i)), kDigitsOfATolerance, Round::Up);
  };
  return {"front sampled at " + points,
          "  each valuation is matched by one of them, to within " + amount(0) + " and " + amount(1)};
}

}  // namespace

Lines front_lines(const Front& front, const ParetoResult& result) {
  Lines lines = heading_of_front(front);
  add_field(lines, "reason", split_lines(front.reason));
  if (front.points.empty()) return lines;

  std::vector<Lines> rows{{title_of(result.axes[0]), title_of(result.axes[1]), "witness"}};
  if (std::max(rows[0][0].size(), rows[0][1].size()) > kLongestColumnTitle) {
    add_field(lines, "first", {std::exchange(rows[0][0], "first")});
    add_field(lines, "second", {std::exchange(rows[0][1], "second")});
  }
  const std::vector<const Front::Point*> points = listed_points(front);
  const std::array columns{values_of_points(points, 0), values_of_points(points, 1)};
  for (std::size_t i = 0; i < points.size(); ++i) {
    rows.push_back({columns[0][i], columns[1][i], describe(points[i]->witness, result.parameters)});
  }
  if (result.parameters.empty()) {
    for (Lines& row : rows) row.pop_back();
  }
  append_indented(lines, in_columns(rows));
  if (const std::size_t omitted = front.points.size() - points.size(); omitted > 0) {
    lines.push_back("  (" + counted(omitted, "more point") + " between these; --json and --csv have all)");
  }
  return lines;
}

}  // namespace parapet::report
