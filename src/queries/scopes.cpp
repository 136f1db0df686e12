#include "queries/scopes.h"

#include <algorithm>

namespace parapet::queries {
namespace {

/// The number of equations that each way to satisfy `formula` has at least.
std::size_t equation_count(const Formula& formula) {
  if (formula.kind() == Formula::Kind::Atom) return formula.relation() == Relation::Equal ? 1 : 0;
  if (formula.is_true() || formula.is_false()) return 0;
  const bool conjunction = formula.kind() == Formula::Kind::And;
  std::size_t count = conjunction ? 0 : SIZE_MAX;
  for (const Formula& part : formula.parts()) {
    count = conjunction ? count + equation_count(part) : std::min(count, equation_count(part));
  }
  return count;
}

std::size_t equation_count(const RealSet& set) {
  const auto is_point = [](const Interval& range) { return range.lower == range.upper; };
  return equation_count(set.condition) + std::count_if(set.box.begin(), set.box.end(), is_point);
}

}  // namespace

bool same_face(const RealSet& a, const RealSet& b) { return a.box == b.box && a.condition == b.condition; }

IntegerSet union_of(std::vector<IntegerSet> sets) {
  // Neighbours first, so that polyhedra merge while the unions are small.
  for (std::size_t step = 1; step < sets.size(); step *= 2) {
    for (std::size_t i = 0; i + step < sets.size(); i += 2 * step) sets[i] = sets[i] | sets[i + step];
  }
  return sets.front();
}

std::vector<IntegerSet> sliced(const std::vector<IntegerSet>& sets, Variable variable, const Monitor& monitor) {
  std::vector<IntegerSet> slices;
  for (IntegerSet rest : sets) {
    while (!rest.is_empty()) {
      monitor.check();
      const std::int64_t value = *rest.range(variable).lower;
      slices.push_back(rest.slice(variable, value));
      rest = rest.where(variable, {value + 1, std::nullopt});
    }
  }
  return slices;
}

std::vector<Scope> merged_by_face(const std::vector<Scope>& scopes) {
  std::vector<std::pair<RealSet, std::vector<IntegerSet>>> faces;
  for (const Scope& scope : scopes) {
    auto face = std::find_if(faces.begin(), faces.end(),
                             [&](const auto& known) { return same_face(known.first, scope.reals); });
    if (face == faces.end()) face = faces.insert(face, {scope.reals, {}});
    face->second.push_back(scope.integers);
  }
  std::vector<Scope> merged;
  merged.reserve(faces.size());
  for (auto& [face, sets] : faces) merged.push_back({union_of(std::move(sets)), face});
  return merged;
}

std::size_t thinness(const RealSet& face, const RealSet& region) {
  const std::size_t own = equation_count(face);
  return own - std::min(own, equation_count(region));
}

Cut cut(const Scope& scope, const Scope& by, const Decider& decider) {
  const IntegerSet common = scope.integers & by.integers;
  if (common.is_empty()) return {.outside = {scope}};
  Cut pieces{.inside = Scope{common, scope.reals}};
  if (!same_face(scope.reals, by.reals)) {
    const RealSet overlap = scope.reals & by.reals.formula();
    if (decider.is_empty(overlap)) return {.outside = {scope}};
    const RealSet beyond = scope.reals & !by.reals.formula();
    if (!decider.is_empty(beyond)) {
      pieces.inside->reals = overlap;
      pieces.outside.push_back({common, beyond});
    }
  }
  const IntegerSet others = scope.integers - by.integers;
  if (!others.is_empty()) pieces.outside.push_back({others, scope.reals});
  return pieces;
}

bool all_bounded(const std::vector<Scope>& scopes) {
  return std::all_of(scopes.begin(), scopes.end(), [](const Scope& scope) { return scope.integers.is_bounded(); });
}

void Patience::check(const Monitor& monitor) const {
  if (monitor.has_time_limit() || clock_.seconds() < kSeconds) return;
  throw Undecided("the region is unbounded, and " + std::to_string(kSeconds) +
                  " seconds did not settle it; bound it, or allow more with --time-limit");
}

bool ends_within(const Job& job, double seconds, const std::function<void(const Job&)>& work) {
  try {
    work(job.under(job.monitor().within(seconds)));
    return true;
  } catch (const Undecided&) {
    job.monitor().check();
    return false;
  }
}

}  // namespace parapet::queries
