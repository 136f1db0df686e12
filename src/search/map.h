// The region, split by the verdict of a requirement: exactly, or into boxes until a share of it is decided.
#pragma once

#include <map>

#include "search/map_refinement.h"
#include "search/partition.h"

namespace parapet::search {

/// The map of the context's region, which the caller may have narrowed in the controlled parameters. The uncontrolled
/// ones are eliminated. At a limit or the end of a slice, the rest is left open: it does not throw Undecided.
Partition<Verdict> exact_map(const Context& context, const Thresholds& thresholds);

struct RequirementMap : Partition<Verdict> {
  /// The decided valuations once more, by how the parts fare there. With uncontrolled parameters it is empty
  /// unless the requirement is a conjunction.
  std::map<Verdicts, std::vector<Region>> by_parts;

  void add(const RequirementMap& other);
};

/// Likewise, for disjoint regions that are narrowed in that way.
RequirementMap exact_map(const Context& context, const Requirement& requirement, const std::vector<Region>& regions);

/// The boxes of one face of one class. The uncontrolled parameters are pinned.
struct BoxedRegion {
  Region region;
  std::vector<VerdictBox> boxes;  ///< Their shares are of the whole region.
  double open_share = 0;          ///< Of this region.
  bool is_covered = false;
  std::string reason;  ///< Why some boxes are unknown.
};

/// The two partition the context's region, with the uncontrolled parameters eliminated.
struct BoxMap {
  std::vector<BoxedRegion> boxed;
  RequirementMap exact;  ///< The ill-formed valuations, those that boxes cannot settle, and those not reached.

  /// Whether each part has the coverage that was asked for.
  bool is_covered() const { return exact.open.empty() && std::ranges::all_of(boxed, &BoxedRegion::is_covered); }
};

/// Why the region cannot be split into boxes, if it cannot.
std::optional<std::string> objection_to_boxes(const Context& context, const Requirement& requirement);

/// Each face of each class is decided to `coverage` by itself, so a thin one such as p=0 is too. They take turns, so an
/// unfinished map is coarse everywhere. At a limit the rest is left open: it does not throw Undecided.
BoxMap box_map(const Context& context, const Requirement& requirement, double coverage);

/// Seeks a valuation of the context's region at which the requirement holds: in the first box that does, or along a
/// gradient. It gives nothing if all boxes fail, and throws Undecided. After Paused it goes on from there.
std::function<std::optional<Valuation>(const Context&)> search_in_boxes(const Context& context,
                                                                        const Requirement& requirement);

/// Whether so few probability parameters vary in the context's region that an exact map is worth a try beside boxes.
bool has_few_reals(const Context& context);

}  // namespace parapet::search
