// Lists of scopes, and the walk over the parts of one.
#pragma once

#include "queries/job.h"

namespace parapet::queries {

/// Equality as written, not equivalence.
bool same_face(const RealSet& a, const RealSet& b);

/// The union of sets of one dimension, of which there is at least one.
IntegerSet union_of(std::vector<IntegerSet> sets);

/// The non-empty slices of `sets`, none of which is empty, at each value of `variable`, which is bounded in them.
std::vector<IntegerSet> sliced(const std::vector<IntegerSet>& sets, Variable variable, const Monitor& monitor);

/// The same valuations, with one scope for each face.
std::vector<Scope> merged_by_face(const std::vector<Scope>& scopes);

/// How many equations a face has beyond those of `region`: 0 for one that is likely to have an interior there.
std::size_t thinness(const RealSet& face, const RealSet& region);

/// A scope, cut by another. No piece is empty.
struct Cut {
  std::optional<Scope> inside;
  std::vector<Scope> outside;
};
Cut cut(const Scope& scope, const Scope& by, const Decider& decider);

bool all_bounded(const std::vector<Scope>& scopes);

/// A walk over an unbounded set may never end. Where the user has set no time limit, this sets one.
class Patience {
 public:
  static constexpr int kSeconds = 120;

  /// Call it between two steps of such a walk. Throws Undecided after kSeconds, unless `monitor` has a time limit.
  void check(const Monitor& monitor) const;

 private:
  Stopwatch clock_;
};

/// Runs `work` on `job` for at most `seconds`, and says whether it ended. The job's own limits throw Undecided.
bool ends_within(const Job& job, double seconds, const std::function<void(const Job&)>& work);

}  // namespace parapet::queries
