// The clock valuations that do as well as the witness's (after Corollary 6.11).
#pragma once

#include "queries/optimum/domain.h"

namespace parapet::queries {

struct Peers {
  IntegerSet integers;  ///< It does not limit the parameters of Job::forall more than the region does.
  bool are_all = false;
};

/// The points of `among` that meet the target of their quest at the controlled probability parameters of `witness`, for
/// all values of Job::forall. The witness is one of them, and `among` is sound there. The quests cover it. It takes up
/// to `seconds`, and does not throw Undecided.
Peers find_peers(const Job& job, const IntegerSet& among, const std::vector<Quest>& quests, const Valuation& witness,
                 double seconds);

}  // namespace parapet::queries
