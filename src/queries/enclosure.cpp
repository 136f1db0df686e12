#include "queries/enclosure.h"

#include <algorithm>

#include "queries/monotone.h"
#include "queries/scopes.h"

namespace parapet::queries {
namespace {

constexpr std::int64_t kMostRays = 32;

Job with_a_third_of_its_time(const Job& job) {
  return job.under(job.monitor().within(job.monitor().seconds_left().value() / 3));
}

/// Cuts an unbounded set along its bounded parameters while that gives few slices: each has neighbours of its own.
std::vector<IntegerSet> rays_of(const IntegerSet& set, const Monitor& monitor) {
  std::vector<IntegerSet> rays = {set};
  for (Variable variable = 0; variable < set.dimension() && !set.is_bounded(); ++variable) {
    const IntegerRange range = set.range(variable);
    if (range.upper && *range.upper - *range.lower < kMostRays / static_cast<std::int64_t>(rays.size())) {
      rays = sliced(rays, variable, monitor);
    }
  }
  return rays;
}

/// Bounds on `side` for parts of `scope`, the tightest first. The last one covers it all.
std::vector<Exact> bounds_for(const Job& job, const Scope& scope, const std::vector<Exact>& known, Side side) {
  const IntegerSet anchors = dominating(*job.problem, scope.integers, side);
  std::vector<std::pair<Rational, const Exact*>> neighbours;
  for (const Exact& piece : known) {
    job.monitor().check();
    if (!(piece.scope.integers & anchors).is_empty()) neighbours.emplace_back(typical_value(piece), &piece);
  }
  std::stable_sort(neighbours.begin(), neighbours.end(), [&](const auto& a, const auto& b) {
    return side == Side::Upper ? a.first < b.first : a.first > b.first;
  });
  std::vector<Exact> bounds;
  for (const auto& [rank, piece] : neighbours) {
    const RealSet& face = piece->scope.reals;
    const auto covers = [&](const Exact& bound) { return same_face(bound.scope.reals, face); };
    if (std::none_of(bounds.begin(), bounds.end(), covers)) bounds.push_back({{scope.integers, face}, piece->value});
  }
  const std::vector<Variable> infinite = limit_parameters(*job.problem, scope.integers, side);
  if (!infinite.empty()) {
    for (Exact& limit : piecewise_value(with_a_third_of_its_time(job), scope, infinite).exact) {
      bounds.push_back(std::move(limit));
    }
  }
  bounds.push_back({scope, {{side == Side::Upper ? 1 : 0}}});
  return bounds;
}

/// Partitions `scope`, and gives each piece the first of `bounds` that covers it.
std::vector<Exact> covered(const Scope& scope, const std::vector<Exact>& bounds, const Decider& decider) {
  std::vector<Exact> pieces;
  std::vector<Scope> uncovered = {scope};
  for (const Exact& bound : bounds) {
    std::vector<Scope> left;
    for (const Scope& part : uncovered) {
      decider.monitor().check();
      const Cut halves = cut(part, bound.scope, decider);
      if (halves.inside) pieces.push_back({*halves.inside, bound.value});
      left.insert(left.end(), halves.outside.begin(), halves.outside.end());
    }
    uncovered = std::move(left);
  }
  ensure(uncovered.empty(), "the last bound covers the scope");
  return pieces;
}

/// Throws Undecided.
Enclosure enclose_one(const Job& job, const Scope& scope, const std::vector<Exact>& known,
                      Bounded::WellFormedness well_formedness) {
  Enclosure enclosure;
  for (const IntegerSet& integers : rays_of(scope.integers, job.monitor())) {
    const Scope ray{integers, scope.reals};
    const std::vector<Exact> upper_bounds = bounds_for(job, ray, known, Side::Upper);
    for (const Exact& lower : covered(ray, bounds_for(job, ray, known, Side::Lower), job.decider)) {
      for (const Exact& upper : covered(lower.scope, upper_bounds, job.decider)) {
        if (well_formedness == Bounded::WellFormedness::Proved &&
            lower.value.agrees_with(upper.value, upper.scope.reals, job.decider)) {
          enclosure.exact.push_back({upper.scope, lower.value});
        } else {
          enclosure.bounded.push_back({upper.scope, lower.value, upper.value, well_formedness});
        }
      }
    }
  }
  return enclosure;
}

}  // namespace

Enclosure enclose(const Job& job, const std::vector<Scope>& rest, const std::vector<Exact>& known) {
  const std::vector<Scope> merged = merged_by_face(rest);
  const FaultSurvey survey =
      job.has_parameters() ? survey_faults(with_a_third_of_its_time(job), merged) : FaultSurvey{.open = merged};
  Enclosure enclosure{.faulty = survey.faulty};
  const auto add = [&](const Scope& scope, Bounded::WellFormedness well_formedness) {
    try {
      const Enclosure one = enclose_one(job, scope, known, well_formedness);
      enclosure.exact.insert(enclosure.exact.end(), one.exact.begin(), one.exact.end());
      enclosure.bounded.insert(enclosure.bounded.end(), one.bounded.begin(), one.bounded.end());
    } catch (const Undecided&) {
      enclosure.bounded.push_back({scope, {{0}}, {{1}}, well_formedness});
    }
  };
  for (const Scope& scope : survey.well_formed) add(scope, Bounded::WellFormedness::Proved);
  for (const Scope& scope : merged_by_face(survey.open)) add(scope, Bounded::WellFormedness::Open);
  return enclosure;
}

}  // namespace parapet::queries
