// The valuations that a search may choose from.
#pragma once

#include "search/partition.h"
#include "search/requirement.h"

namespace parapet::search {

/// The *admissible* valuations: those at which a requirement is well-formed and holds, whatever the uncontrolled
/// parameters are. They are found bit by bit, since the map of an unbounded region may not end.
class Domain {
 public:
  /// The regions limit the uncontrolled parameters no more than the context's does.
  Domain(Requirement requirement, std::vector<Region> regions)
      : requirement_(std::move(requirement)), pending_(std::move(regions)) {}
  /// Of a region whose valuations are known to be admissible.
  explicit Domain(Region region) : admissible_{std::move(region)} {}

  const Requirement& requirement() const { return requirement_; }
  /// The list only ever grows at its end.
  const std::vector<Region>& admissible() const { return admissible_; }
  const std::vector<IllFormedRegion>& ill_formed() const { return ill_formed_; }
  const std::vector<Region>& pending() const { return pending_; }
  /// Whether it is known that no valuation is well-formed.
  bool is_ill_formed() const { return pending_.empty() && !ill_formed_.empty() && !has_verdicts_; }

  /// The clock valuations that are known to be admissible at these probability parameters.
  IntegerSet admissible_at(const Valuation& valuation) const;

  /// Settles some of what is pending. Throws Undecided at a limit, or if no more can be settled.
  void extend(const Context& context);
  /// Settles all. Throws Undecided likewise.
  void complete(const Context& context);
  /// Forgets all admissible valuations but these, and all that is pending.
  void narrow_to(std::vector<Region> regions);

 private:
  Requirement requirement_;
  std::vector<Region> admissible_;
  std::vector<IllFormedRegion> ill_formed_;
  std::vector<Region> pending_;
  bool has_verdicts_ = false;
  unsigned rounds_ = 0;
};

}  // namespace parapet::search
