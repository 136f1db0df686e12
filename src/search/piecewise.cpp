#include "search/piecewise.h"

#include "checkers/linear_class.h"

#include <map>
#include <utility>

#include "abstraction/wording.h"
#include "search/regions.h"
#include "search/well_formedness.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

void add_part(const Context& context, const Part& part, Piecewise& result) {
  const Region whole{part.settled, part.face};
  if (const Fault* fault = std::get_if<Fault>(&part.content)) return result.ill_formed.push_back({whole, *fault});
  std::vector<Enclosure> values;
  if (const Numbers* numbers = std::get_if<Numbers>(&part.content)) {
    for (const auto& [lower, upper] : *numbers) values.push_back({{{lower}}, {{upper}}});
  } else if (std::holds_alternative<Infinite>(part.content)) {
    values.emplace_back();
  } else {
    try {
      if (LinearClass::is_one(part)) {
        for (const auto& [integers, function] : LinearClass(part).pieces(context)) {
          result.decided.push_back({{integers, part.face}, {function, function}});
        }
        return;
      }
      for (const auto& function : solution_functions(std::get<System>(part.content), part.face, context.decider)) {
        values.push_back({function, function});
      }
    } catch (const Undecided& limit) {
      result.leave_open({whole}, WellFormedness::Proved, limit.what());
    } catch (const std::bad_alloc&) {
      result.leave_open({whole}, WellFormedness::Proved, kOutOfMemory);
    }
  }
  for (std::size_t i = 0; i < values.size(); ++i)
    result.decided.push_back({{part.classes[i], part.face}, std::move(values[i])});
}

/// Adds `rest` to the result, if bounds from both sides meet all over it. Throws Undecided.
bool squeeze(const Context& context, const std::vector<Region>& rest, Piecewise& result) {
  const Partition<WellFormed> checked = check_well_formedness(context, merged_by_face(rest, context.monitor()));
  if (!checked.open.empty()) return false;
  Piecewise found{.ill_formed = checked.ill_formed};
  for (const Region& region : regions_of(checked.decided)) {
    for (const auto& [piece, value] : enclose(context, region, result.decided)) {
      if (!value.lower.agrees_with(value.upper, piece.reals, context.decider)) return false;
      found.decided.push_back({piece, {value.lower, value.lower}});
    }
  }
  result.add(found);
  return true;
}

/// Cuts an unbounded set along its bounded parameters while that gives few slices: each has neighbours of its own.
std::vector<IntegerSet> rays_of(const IntegerSet& set, const Monitor& monitor) {
  std::vector<Variable> narrow;
  std::int64_t count = 1;
  for (Variable variable = 0; variable < set.dimension() && !set.is_bounded(); ++variable) {
    const IntegerRange range = set.range(variable);
    if (!range.upper || *range.upper - *range.lower >= tuning::kMostRays / count) continue;
    narrow.push_back(variable);
    count *= *range.upper - *range.lower + 1;
  }
  return sliced(set, narrow, monitor);
}

using Bound = Partition<SolutionFunction>::Cell;

/// Bounds on `side` for parts of `region`, the tightest first. The last one covers it all.
std::vector<Bound> bounds_for(const Context& context, const Region& region, const std::vector<Piecewise::Cell>& known,
                              Side side) {
  const IntegerSet anchors = dominating(*context.problem, region.integers, side);
  std::multimap<Rational, const Piecewise::Cell*> neighbours;
  for (const Piecewise::Cell& piece : known) {
    if (piece.label.on(side).reads_clocks(piece.region.reals)) continue;
    if (piece.region.integers.intersected(anchors, context.monitor()).is_empty()) continue;
    const Rational typical = typical_value(piece.label.on(side), piece.region.reals);
    neighbours.emplace(side == Side::Upper ? typical : Rational(-typical), &piece);
  }
  std::vector<Bound> bounds;
  for (const auto& [rank, piece] : neighbours) {
    const RealSet& face = piece->region.reals;
    if (std::ranges::any_of(bounds, [&](const Bound& bound) { return same_face(bound.region.reals, face); })) continue;
    bounds.push_back({{region.integers, face}, piece->label.on(side)});
  }
  const std::vector<Variable> infinite = limit_parameters(*context.problem, region.integers, side);
  if (!infinite.empty()) {
    const Context brief = context.under(context.monitor().slice(context.monitor().ticks_left() / 3));
    for (const auto& [piece, limit] : piecewise_value(brief, region, {}, infinite).decided)
      bounds.push_back({piece, limit.on(side)});
  }
  bounds.push_back({region, trivial_enclosure(*context.problem).on(side)});
  return bounds;
}

/// Partitions `region`, and gives each piece the first of `bounds` that covers it.
std::vector<Bound> covered(const Region& region, const std::vector<Bound>& bounds, const Decider& decider) {
  std::vector<Bound> pieces;
  std::vector<Region> uncovered = {region};
  for (const Bound& bound : bounds) {
    for (const Region& part : std::exchange(uncovered, {})) {
      const Cut halves = cut(part, bound.region, decider);
      if (halves.inside) pieces.push_back({*halves.inside, bound.label});
      append(uncovered, halves.outside);
    }
  }
  ensure(uncovered.empty(), "the last bound covers the region");
  return pieces;
}

}  // namespace

Piecewise piecewise_value(const Context& context, const Region& region, const Accuracy& accuracy,
                          const std::vector<Variable>& infinite) {
  const Stopwatch clock;
  const bool may_not_end = !region.integers.is_bounded();
  // Only exact values can show that the rest of an unbounded region has reached its limit.
  Abstraction abstraction(context.automata(), region,
                          {.engine = context.engine,
                           .infinite = infinite,
                           .accuracy = may_not_end ? Accuracy() : accuracy,
                           .faces = faces_for(context.region.reals),
                           .linear_payments = true});
  Piecewise result;
  std::size_t parts = 0;
  std::size_t length = 0;
  try {
    for (std::size_t next_squeeze = 2 * tuning::kPartsBeforeInference;
         const auto part = abstraction.next(context.decider);) {
      const std::size_t known = result.decided.size();
      add_part(context, *part, result);
      ++parts;
      const std::string reached =
          may_not_end ? describe_valuation(*context.problem, *part->classes.back().simplest(), {}) : "";
      context.monitor().progress(
          {}, counted(result.decided.size(), "piece") + (may_not_end ? ", as far as " + reached : ""));
      if (!may_not_end || all_bounded(abstraction.remaining())) continue;

      length += tuning::kCharactersAroundFormula;
      for (std::size_t i = known; i < result.decided.size(); ++i) {
        length += tuning::kCharactersAroundFormula +
                  result.decided[i].label.lower.to_string(context.problem->joint_names()).size();
      }
      if (length > tuning::kMostCharactersOfPieces) {
        throw Undecided("the region is unbounded, and its pieces do not come to an end; bound it to see more of them");
      }
      if (parts < next_squeeze || !infinite.empty()) continue;
      next_squeeze *= 2;
      bool has_ended = false;
      context.attempt(context.spare_work(),
                      [&](const Context& turn) { has_ended = squeeze(turn, abstraction.remaining(), result); });
      if (has_ended) break;
    }
  } catch (const Undecided& limit) {
    result.leave_open(abstraction.remaining(), WellFormedness::Open, limit.what());
  }
  log_stage(context.monitor(), clock,
            "value: " + counted(parts, "part") + ", " + counted(result.decided.size(), "class"));
  return result;
}

std::vector<Piecewise::Cell> enclose(const Context& context, const Region& region,
                                     const std::vector<Piecewise::Cell>& known) {
  std::vector<Piecewise::Cell> pieces;
  try {
    context.monitor().check();
    for (const IntegerSet& integers : rays_of(region.integers, context.monitor())) {
      const Region ray{integers, region.reals};
      const std::vector<Bound> upper_bounds = bounds_for(context, ray, known, Side::Upper);
      for (const Bound& lower : covered(ray, bounds_for(context, ray, known, Side::Lower), context.decider)) {
        for (const Bound& upper : covered(lower.region, upper_bounds, context.decider)) {
          pieces.push_back({upper.region, {lower.label, upper.label}});
        }
      }
    }
  } catch (const Undecided&) {
    pieces = {{region, trivial_enclosure(*context.problem)}};
  }
  return pieces;
}

Enclosure trivial_enclosure(const Problem& problem) {
  const ValueBounds range = value_range(problem);
  return {SolutionFunction::of(range.lower), SolutionFunction::of(range.upper)};
}

Rational typical_value(const SolutionFunction& function, const RealSet& face) {
  if (function.is_infinite() || function.reads_clocks(face)) return power(2, function.is_infinite() ? 1000 : 999);
  if (const auto number = function.constant()) return *number;
  const std::vector<Point> points = sample_points(face, tuning::kPointsToRankBy);
  Rational sum = 0;
  for (const Point& point : points) sum += function.at(point);
  return points.empty() ? sum : Rational(sum / static_cast<long>(points.size()));
}

}  // namespace parapet::search
