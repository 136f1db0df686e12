// One answer for a region, from the answers for its parts.
#pragma once

#include "cli/options.h"

namespace parapet::python {

/// Fragment::boxes and Fragment::clock_cuts.
using Halvings = std::pair<std::vector<std::string>, std::size_t>;

/// A part of a region that was halved some times, with its answer.
struct Fragment {
  /// A formula for the box of each halving that led to it, the largest first and its own last. Within the region, two
  /// boxes that have the same predecessor make up that one.
  std::vector<std::string> boxes;
  std::size_t clock_cuts = 0;  ///< So many of the first boxes name no probability parameter. The rest cut only those.
  Result result;
  double share = 1;  ///< At least its share of the region. It is read only for a map that is not wholly decided.
};

/// `whole` with the answer that the fragments add up to. They cover its region, and come in the order of the halving.
/// For `synth` they are disjoint; else their probability parameters may overlap.
Result merged(Result whole, const std::vector<Fragment>& fragments, const cli::Options& options);

/// Whether the optimum of `loser`'s region is proved to be worse than the witness of `winner`, whose answer is
/// complete.
bool is_beaten(const Result& loser, const Result& winner, const cli::Options& options);

}  // namespace parapet::python
