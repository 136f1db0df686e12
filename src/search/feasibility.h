// The question behind every verdict: is there a valuation at which the value meets a target?
#pragma once

#include "checkers/class_checker.h"

namespace parapet::search {

/// Well-formed valuations, and what is sought among them. The region may be empty or unbounded.
struct FeasibilityQuery {
  Region region;
  Target target;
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
/// Seeks the valuations of `region` that have the verdict Holds or Fails.
FeasibilityQueries queries_for(Verdict verdict, const Region& region, const Thresholds& thresholds);

/// A valuation that meets the target of its query in all scenarios, or nothing if it is proved that there is none.
/// Throws Undecided. The valuation may have large clock values: see `simplified`.
std::optional<Valuation> find_witness(const Context& context, const FeasibilityQueries& queries,
                                      const Scenarios& scenarios = {});
/// Whether the value of one class meets `target` anywhere on its face.
bool is_feasible(const Context& context, const ClassChecker& checker, const Target& target);

/// Lowers the clock values of a witness within the context's region, as far as it keeps its verdict and as some work
/// achieves. It throws no Undecided.
Valuation simplified(const Context& context, const Thresholds& thresholds, Verdict verdict, Valuation witness);

/// The verdict of one valuation of the controlled parameters, computed afresh. Throws Undecided.
Verdict verdict_at(const Context& context, const Thresholds& thresholds, const Valuation& valuation);

}  // namespace parapet::search
