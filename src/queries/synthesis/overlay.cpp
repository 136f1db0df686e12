#include "queries/synthesis/overlay.h"

namespace parapet::queries {

std::vector<Overlap> overlay(const IntegerSet& whole, const std::vector<IntegerSet>& sets, const Monitor& monitor) {
  if (whole.is_empty()) return {};
  std::vector<Overlap> overlaps = {{whole, {}}};
  for (std::size_t member = 0; member < sets.size(); ++member) {
    IntegerSet left = sets[member] & whole;
    for (std::size_t i = 0; i < overlaps.size() && !left.is_empty(); ++i) {
      monitor.check();
      const IntegerSet common = overlaps[i].integers & left;
      if (common.is_empty()) continue;
      left = left - common;
      const IntegerSet outside = overlaps[i].integers - common;
      if (!outside.is_empty()) overlaps.push_back({outside, overlaps[i].members});
      overlaps[i].integers = common;
      overlaps[i].members.push_back(member);
    }
  }
  return overlaps;
}

}  // namespace parapet::queries
