// Which valuations are well-formed. Only those have a value, and only between those is it monotone.
#pragma once

#include "search/partition.h"

namespace parapet::search {

enum class CheckUntil { FirstFault, End };

/// At a limit or the end of a slice, the rest is left open: it does not throw Undecided.
Partition<WellFormed> check_well_formedness(const Context& context, const std::vector<Region>& regions,
                                            CheckUntil until = CheckUntil::End);

/// The valuations of the context's region to choose from: those that are well-formed whatever the uncontrolled
/// parameters are. They are found bit by bit, since the check of an unbounded region may not end.
class Domain {
 public:
  explicit Domain(const Context& context) : unchecked_{context.region}, pending_{context.region} {}
  /// Of a region that is known to be well-formed.
  explicit Domain(Region region) : well_formed_{std::move(region)} {}

  /// The list only ever grows at its end.
  const std::vector<Region>& well_formed() const { return well_formed_; }
  const std::vector<IllFormedRegion>& ill_formed() const { return ill_formed_; }
  const std::vector<Region>& pending() const { return pending_; }
  /// The clock valuations that are known to be well-formed at these probability parameters.
  IntegerSet well_formed_at(const Valuation& valuation) const;

  /// Settles some of what is pending. Throws Undecided at a limit, or if no more can be settled.
  void extend(const Context& context);

 private:
  std::vector<Region> well_formed_;
  std::vector<IllFormedRegion> ill_formed_;
  std::vector<IllFormedRegion> faults_;  ///< Before the uncontrolled parameters are eliminated.
  std::vector<Region> unchecked_;
  std::vector<Region> pending_;  ///< Unchecked for some value of the uncontrolled parameters.
  unsigned rounds_ = 0;
};

}  // namespace parapet::search
