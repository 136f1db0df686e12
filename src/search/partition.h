// A region, split by what is known of its valuations. It is plain data.
#pragma once

#include "search/regions.h"

namespace parapet::search {

/// Valuations that are all ill-formed. The fault is shown at one of them.
struct IllFormedRegion {
  Region region;
  Fault fault;
};

enum class WellFormedness { Proved, Open };

struct OpenRegion {
  Region region;
  WellFormedness well_formedness = WellFormedness::Open;
};

/// The regions of any list whose items have one.
template <class Item>
std::vector<Region> regions_of(const std::vector<Item>& items) {
  std::vector<Region> regions;
  regions.reserve(items.size());
  for (const Item& item : items) regions.push_back(item.region);
  return regions;
}

/// The regions of the three lists are disjoint, and none is empty. They may be unbounded, and are not merged.
template <class Label>
struct Partition {
  struct Cell {
    Region region;
    Label label;
  };

  std::vector<Cell> decided;                ///< These are well-formed.
  std::vector<IllFormedRegion> ill_formed;  ///< The simplest first.
  std::vector<OpenRegion> open;
  std::string reason;  ///< Why some are open.

  void leave_open(const std::vector<Region>& regions, WellFormedness well_formedness, const std::string& why) {
    for (const Region& region : regions) open.push_back({region, well_formedness});
    if (!regions.empty()) reason = why;
  }

  /// Takes in the partition of another region.
  void add(const Partition& other) {
    append(decided, other.decided);
    append(ill_formed, other.ill_formed);
    append(open, other.open);
    if (!other.open.empty()) reason = other.reason;
  }

  std::vector<Region> with(const Label& label) const {
    std::vector<Region> regions;
    for (const Cell& cell : decided) {
      if (cell.label == label) regions.push_back(cell.region);
    }
    return regions;
  }
};

}  // namespace parapet::search
