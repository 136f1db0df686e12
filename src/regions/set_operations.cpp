#include "regions/set_operations.h"

#include <algorithm>
#include <utility>

namespace parapet {

Integer size_of(const IntegerPoint& point) {
  Integer size = 0;
  for (const std::int64_t coordinate : point) size += abs(Integer(coordinate));
  return size;
}

IntegerSet union_of(std::vector<IntegerSet> sets, const Monitor& monitor) {
  // Neighbours first, so that polyhedra merge while the unions are small.
  for (std::size_t step = 1; step < sets.size(); step *= 2) {
    for (std::size_t i = 0; i + step < sets.size(); i += 2 * step) sets[i] = sets[i].united(sets[i + step], monitor);
  }
  return sets.front();
}

std::vector<IntegerSet> sliced(const IntegerSet& set, const std::vector<Variable>& variables, const Monitor& monitor) {
  std::vector<IntegerSet> slices = {set};
  for (const Variable variable : variables) {
    for (IntegerSet rest : std::exchange(slices, {})) {
      while (!rest.is_empty()) {
        monitor.check();
        const std::int64_t value = *rest.range(variable).lower;
        slices.push_back(rest.slice(variable, value));
        rest = rest.where(variable, {value + 1, std::nullopt});
      }
    }
  }
  return slices;
}

IntegerSet through(IntegerSet set, const IntegerPoint& base, const std::vector<Variable>& variables) {
  for (Variable variable = 0; variable < set.dimension(); ++variable) {
    if (std::ranges::count(variables, variable) == 0) set = set.slice(variable, base[variable]);
  }
  return set;
}

std::optional<IntegerPoint> far_point(IntegerSet set, const std::vector<Variable>& variables, std::int64_t least) {
  for (const Variable variable : variables) set = set.where(variable, {least, std::nullopt});
  return set.simplest();
}

std::vector<Overlap> overlay(const IntegerSet& whole, const std::vector<IntegerSet>& sets, const Monitor& monitor) {
  if (whole.is_empty()) return {};
  std::vector<Overlap> overlaps = {{whole, {}}};
  for (std::size_t member = 0; member < sets.size(); ++member) {
    IntegerSet left = sets[member] & whole;
    for (std::size_t i = 0; i < overlaps.size() && !left.is_empty(); ++i) {
      const IntegerSet common = overlaps[i].integers.intersected(left, monitor);
      if (common.is_empty()) continue;
      left = left.without(common, monitor);
      const IntegerSet outside = overlaps[i].integers.without(common, monitor);
      if (!outside.is_empty()) overlaps.push_back({outside, overlaps[i].members});
      overlaps[i].integers = common;
      overlaps[i].members.push_back(member);
    }
  }
  return overlaps;
}

}  // namespace parapet
