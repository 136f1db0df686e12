// The question behind every verdict: is there a valuation at which the value meets a target?
#pragma once

#include "checkers/class_checker.h"

namespace parapet::search {

/// Well-formed valuations, and what is sought among them. The region may be empty or unbounded.
struct FeasibilityQuery {
  Region region;
  Target target;
  const Context* subject = nullptr;  ///< If the target is for another property than that of the search's context.
};

using FeasibilityQueries = std::vector<FeasibilityQuery>;

/// Valuations that share a threshold, with the target of those at which it holds.
struct ThresholdClass {
  IntegerSet integers;
  Target holding;
};

/// They partition the region's integers. There are several only if the threshold uses a structural parameter.
using Thresholds = std::vector<ThresholdClass>;

/// The target at a valuation of the region.
const Target& holding_at(const Thresholds& thresholds, const IntegerPoint& integers);
/// Side::Upper if high values meet them.
inline Side side_of(const Thresholds& thresholds) { return thresholds.front().holding.side(); }

/// Seeks the valuations of `region` that have the verdict Holds or Fails.
FeasibilityQueries queries_for(Verdict verdict, const Region& region, const Thresholds& thresholds);

/// A valuation that meets the target of its query in all scenarios, or nothing if it is proved that there is none.
/// Throws Undecided. The valuation may have large clock values: see `simplified`.
std::optional<Valuation> find_witness(const Context& context, const FeasibilityQueries& queries,
                                      const Scenarios& scenarios = {});
/// Whether the value of one class meets `target` anywhere on its face.
bool is_feasible(const Context& context, const ClassChecker& checker, const Target& target);

/// A simple valuation in one of `regions`, if one is found within the limits.
std::optional<Valuation> simple_valuation(const Context& context, const std::vector<Region>& regions);

/// Likewise, for regions of which there is at least one. Throws Undecided.
Valuation some_valuation(const Context& context, const std::vector<Region>& regions);

}  // namespace parapet::search
