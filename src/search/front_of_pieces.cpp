// With no probability parameter left, the criteria are constant on pieces, and the front is found by sorting those.
#include "regions/set_operations.h"
#include "search/front.h"
#include "search/piecewise.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

/// Clock valuations that share the values of the criteria so far.
struct Tie {
  IntegerSet integers;
  std::array<ValueBounds, 2> values;
};
using Ties = std::vector<Tie>;

bool can_be_listed(const Context& context, const IntegerSet& integers) {
  return integers.is_bounded() && integers.count(context.monitor()) <= tuning::kMostValuationsOnFront;
}

/// The values of a property. If some are left open, `reason` says why.
std::optional<Ties> pieces_of(const Context& context, const Region& region, std::size_t criterion,
                              const Accuracy& accuracy, std::string& reason) {
  const Point reals = only_point_of(region.reals.box).value();
  const Piecewise value = piecewise_value(context, region, reals.empty() ? accuracy : Accuracy());
  if (!value.open.empty()) reason = value.reason;
  Ties pieces;
  for (const auto& [piece, enclosure] : value.decided) {
    const auto add = [&, &bounds = enclosure](const IntegerSet& integers, const Point& point) {
      const auto at = [&](const SolutionFunction& function) {
        return function.is_infinite() ? function.number() : Extended(function.at(point));
      };
      pieces.emplace_back(Tie{integers}).values.at(criterion) = {at(bounds.lower), at(bounds.upper)};
    };
    if (!enclosure.lower.reads_clocks(piece.reals)) {
      add(piece.integers, reals);
      continue;
    }
    if (!can_be_listed(context, piece.integers)) return std::nullopt;
    for (const IntegerPoint& integers : piece.integers.points()) {
      Point point = reals;
      point.insert(point.end(), integers.begin(), integers.end());
      add(IntegerSet::only(integers), point);
    }
  }
  return pieces;
}

Ties cut_by(const Context& context, const Ties& ties, const Ties& pieces, std::size_t criterion) {
  Ties finer;
  for (const Tie& piece : pieces) {
    const bool is_single = piece.integers == IntegerSet::only(*piece.integers.simplest());
    const IntegerPoint simplest = *piece.integers.simplest();
    for (const Tie& tie : ties) {
      context.monitor().check();
      if (is_single && !tie.integers.contains(simplest)) continue;
      const IntegerSet both = is_single ? piece.integers : tie.integers.intersected(piece.integers, context.monitor());
      if (both.is_empty()) continue;
      finer.emplace_back(Tie{both, tie.values}).values.at(criterion) = piece.values.at(criterion);
    }
  }
  return finer;
}

/// Keeps of each tie the valuations with the best value of a parameter.
void push_parameter(const Context& context, Ties& ties, const Criterion& sought, std::size_t criterion) {
  for (Tie& tie : ties) {
    const Extended best = sought.range_in({tie.integers, context.region.reals}).on(sought.side);
    if (!best.is_finite()) throw Undecided("a parameter that is to be greatest has no upper end; give it one");
    tie.values.at(criterion) = {best, best};
    if (!sought.is_probability()) tie.integers = tie.integers.slice(sought.variable(), *to_int64(best.finite()));
  }
}

/// Bounds that overlap count as a tie, and what that may lose goes into the tolerance.
ParetoFront undominated(const Criteria& criteria, std::vector<FrontPoint> points) {
  const auto worst = [&](const FrontPoint& point, std::size_t i) {
    return point.values.at(i).on(opposite(criteria.at(i).side));
  };
  const auto best = [&](const FrontPoint& point, std::size_t i) { return point.values.at(i).on(criteria.at(i).side); };
  std::ranges::stable_sort(points, [&](const FrontPoint& a, const FrontPoint& b) {
    for (const std::size_t i : {0, 1}) {
      if (worst(a, i) != worst(b, i)) return criteria.at(i).beats(worst(a, i), worst(b, i));
    }
    return size_of(a.valuation.integers) < size_of(b.valuation.integers);
  });
  ParetoFront front;
  std::vector<const FrontPoint*> dropped;  // Those that the last point of the front stands for.
  const auto close_last = [&] {
    for (const FrontPoint* point : std::exchange(dropped, {})) {
      for (const std::size_t i : {0, 1}) {
        const Extended matched = worst(front.points.back(), i);
        if (!criteria.at(i).beats(best(*point, i), matched)) continue;
        front.tolerance.at(i) =
            std::max<Rational>(front.tolerance.at(i), abs(best(*point, i).finite() - matched.finite()));
      }
    }
  };
  const FrontPoint* last = nullptr;
  for (const FrontPoint& point : points) {
    if (last != nullptr && !criteria[1].beats(worst(point, 1), best(*last, 1))) {
      dropped.push_back(&point);
      continue;
    }
    if (last != nullptr && !criteria[0].beats(worst(*last, 0), best(point, 0))) {
      dropped.push_back(last);
      front.points.pop_back();
    } else {
      close_last();
    }
    front.points.push_back(point);
    last = &point;
  }
  close_last();
  std::ranges::reverse(front.points);
  return front;
}

}  // namespace

std::optional<ParetoFront> front_of_pieces(const Context& context, const Criteria& criteria,
                                           const std::vector<Region>& regions, const Accuracy& accuracy) {
  const std::optional<Point> reals = only_point_of(context.region.reals.box);
  const auto is_dense = [](const Criterion& one) { return !one.subject && !one.is_probability() && !one.is_integer(); };
  if (!reals || std::ranges::any_of(criteria, is_dense)) return std::nullopt;
  if (regions.empty()) return ParetoFront();
  std::vector<IntegerSet> sets;
  sets.reserve(regions.size());
  for (const Region& region : regions) sets.push_back(region.integers);
  const Region all{union_of(std::move(sets), context.monitor()), context.region.reals};

  Ties ties = {{all.integers}};
  std::string reason;
  for (const std::size_t i : {0, 1}) {
    if (!criteria.at(i).subject) continue;
    const std::optional<Ties> pieces = pieces_of(context.about(*criteria.at(i).subject), all, i, accuracy, reason);
    if (!pieces) return std::nullopt;
    ties = cut_by(context.with_grace_period(tuning::kGraceForWitness), ties, *pieces, i);
  }
  // Two parameters can pull against each other within one piece.
  if (!criteria[0].subject && !criteria[1].subject && criteria[0].is_integer()) {
    const IntegerRange range = all.integers.range(criteria[0].variable());
    if (!range.upper || *range.upper - *range.lower > tuning::kMostValuationsOnFront) return std::nullopt;
    ties.clear();
    for (const IntegerSet& slice : sliced(all.integers, {criteria[0].variable()}, context.monitor()))
      ties.push_back({slice});
  }
  for (const std::size_t i : {0, 1}) {
    if (!criteria.at(i).subject) push_parameter(context, ties, criteria.at(i), i);
  }

  std::vector<FrontPoint> points;
  for (const Tie& tie : ties) points.push_back({{*tie.integers.simplest(), real_point(*reals)}, tie.values});
  ParetoFront front = undominated(criteria, std::move(points));
  front.reason = reason;
  return front;
}

}  // namespace parapet::search
