#include "regions/floors.h"

#include "support/error.h"
#include "support/tuning.h"

namespace parapet::regions {
namespace {

constexpr Wide kMostPointsTried = 2'000'000;
constexpr Ticks kTicksOfAPoint = 100;

Integer value_at(const LinearTerm& term, const IntegerPoint& point) {
  Integer sum = term.constant;
  for (const Variable i : variables_of(term)) sum += Integer(term.coefficients[i]) * point[i];
  return sum;
}

/// The x with `slope * x + offset >= 0`.
Runs at_least_zero(const Rational& slope, const Rational& offset) {
  if (slope == 0) return offset >= 0 ? Runs{Run{}} : Runs{};
  const Rational root = -offset / slope;
  return {slope > 0 ? Run{narrow(Rational(ceil(root))), kEndless} : Run{-kEndless, narrow(Rational(floor(root)))}};
}

/// The row differs by a bounded amount from the line that it is without rounding. Only the points at which that line is
/// so near 0 are tried one by one.
Runs where_row_holds(const Runs& set, const LinearTerm& row, const std::vector<Quotient>& quotients,
                     const Monitor& monitor) {
  Rational slope = 0;
  Rational least = row.constant;
  Rational greatest = row.constant;
  for (const Variable i : variables_of(row)) {
    const Quotient quotient = i == 0 ? Quotient{{{1}}} : quotients[i - 1];
    const Rational factor = fraction(row.coefficients[i], quotient.divisor);
    slope += factor * quotient.dividend.coefficients[0];
    least += factor * quotient.dividend.constant;
    greatest += factor * quotient.dividend.constant;
    (factor > 0 ? least : greatest) -= factor * (quotient.divisor - 1);
  }
  const Runs sure = intersection(set, at_least_zero(slope, least));
  Runs tried;
  Wide count = 0;
  for (const Run& run : difference(intersection(set, at_least_zero(slope, greatest)), sure)) {
    count += run.upper - run.lower + 1;
    if (count > kMostPointsTried) throw Undecided("a condition with floor or ceil holds on too many intervals to list");
    for (Wide x = run.lower; x <= run.upper; ++x) {
      monitor.spend(kTicksOfAPoint * row.coefficients.size());
      if (value_at(row, with_quotients({narrow(x)}, quotients)) < 0) continue;
      if (tried.empty() || tried.back().upper + 1 < x) tried.push_back({x, x});
      tried.back().upper = x;
    }
  }
  return joined(sure, tried);
}

bool has_few_cases(const Polyhedron& member) {
  Wide cases = 1;
  for (const auto& [dividend, divisor] : member.system().quotients) {
    const std::optional<Wide> high = greatest_on(member.box(), dividend, 1);
    const std::optional<Wide> depth = greatest_on(member.box(), dividend, -1);
    if (!high || !depth || (*high + *depth) / divisor > tuning::kMostCasesOfQuotients) return false;
    cases *= (*high + *depth) / divisor + 2;
    if (cases > tuning::kMostCasesOfQuotients) return false;
  }
  return true;
}

}  // namespace

IntegerPoint with_quotients(IntegerPoint point, const std::vector<Quotient>& quotients) {
  for (const auto& [dividend, divisor] : quotients) {
    point.push_back(narrow(Rational(floor(fraction(value_at(dividend, point), divisor)))));
  }
  return point;
}

Runs where_floors_hold(const Runs& set, const LinearSystem& system, const Monitor& monitor) {
  Runs result = set;
  // The rows without a quotient come first, since they leave fewer points to try.
  for (const bool has_quotient : {false, true}) {
    for (const LinearRow& row : system.rows) {
      const std::vector<Variable> variables = variables_of(row.term);
      if (has_quotient != (!variables.empty() && variables.back() > 0)) continue;
      result = where_row_holds(result, row.term, system.quotients, monitor);
    }
  }
  return result;
}

Polyhedra where_floors_hold(const Polyhedra& set, const LinearSystem& system, const Monitor& monitor) {
  Polyhedra result;
  for (const Polyhedron& member : where(set, system, monitor)) {
    const Polyhedra cases = has_few_cases(member) ? without_quotients({member}, monitor) : Polyhedra{member};
    result = joined(std::move(result), cases, monitor);
  }
  return result;
}

}  // namespace parapet::regions
