#include "search/regions.h"
#include "nra/formulas.h"
#include "regions/set_operations.h"

namespace parapet::search {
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

std::size_t thinness(const RealSet& face, const RealSet& region) {
  const std::size_t own = equation_count(face);
  return own - std::min(own, equation_count(region));
}

bool all_bounded(const std::vector<Region>& regions) {
  return std::ranges::all_of(regions, [](const Region& region) { return region.integers.is_bounded(); });
}

std::vector<Region> merged_by_face(const std::vector<Region>& regions, const Monitor& monitor) {
  std::vector<std::pair<RealSet, std::vector<IntegerSet>>> faces;
  for (const Region& region : regions) {
    auto face = std::ranges::find_if(faces, [&](const auto& known) { return same_face(known.first, region.reals); });
    if (face == faces.end()) face = faces.insert(face, {region.reals, {}});
    face->second.push_back(region.integers);
  }
  std::vector<Region> merged;
  const bool has_ended = attempt(monitor, [&](const Monitor&) {
    for (auto& [face, sets] : faces) merged.push_back({union_of(std::move(sets), monitor), face});
  });
  return has_ended ? merged : regions;
}

Cut cut(const Region& region, const Region& by, const Decider& decider) {
  const IntegerSet common = region.integers.intersected(by.integers, decider.monitor());
  if (common.is_empty()) return {.outside = {region}};
  Cut pieces{.inside = Region{common, region.reals}};
  if (!same_face(region.reals, by.reals)) {
    const RealSet overlap = region.reals & by.reals.formula();
    if (decider.is_empty(overlap)) return {.outside = {region}};
    const RealSet beyond = region.reals & !by.reals.formula();
    if (!decider.is_empty(beyond)) {
      pieces.inside->reals = overlap;
      pieces.outside.push_back({common, beyond});
    }
  }
  const IntegerSet others = region.integers.without(by.integers, decider.monitor());
  if (!others.is_empty()) pieces.outside.push_back({others, region.reals});
  return pieces;
}

std::vector<Region> intersections(const std::vector<Region>& a, const std::vector<Region>& b, const RealSet& whole,
                                  const Decider& decider) {
  std::vector<Region> common;
  for (const Region& one : a) {
    for (const Region& other : b) {
      const IntegerSet integers = one.integers.intersected(other.integers, decider.monitor());
      if (integers.is_empty()) continue;
      if (same_face(one.reals, other.reals) || same_face(other.reals, whole)) {
        common.push_back({integers, one.reals});
      } else if (same_face(one.reals, whole)) {
        common.push_back({integers, other.reals});
      } else if (RealSet both = one.reals & other.reals.formula(); !decider.is_empty(both)) {
        common.push_back({integers, std::move(both)});
      }
    }
  }
  return common;
}

std::vector<Region> as_products(const Problem& problem, const Region& hull, const Decider& decider) {
  if (problem.mixed_condition.is_true()) return {hull};
  std::vector<IntegerSet> sets;
  for (const Formula& atom : nra::atoms_of(problem.mixed_condition)) {
    sets.emplace_back(hull.integers.dimension(), about_integers(problem, atom));
  }
  std::vector<Region> products;
  for (const Overlap& overlap : overlay(hull.integers, sets, decider.monitor())) {
    const IntegerPoint any = overlap.integers.simplest().value();
    Formula over_reals = problem.mixed_condition;
    for (Variable i = 0; i < any.size(); ++i)
      over_reals = over_reals.substitute(problem.reals.size() + i, Rational(any[i]));
    const RealSet reals = hull.reals & over_reals;
    if (!decider.is_empty(reals)) products.push_back({overlap.integers, reals});
  }
  return merged_by_face(products, decider.monitor());
}

}  // namespace parapet::search
