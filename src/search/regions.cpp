#include "search/regions.h"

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

}  // namespace parapet::search
