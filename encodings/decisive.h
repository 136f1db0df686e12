// The schedulers that decide a threshold. They are often far fewer than those that are optimal somewhere.
#pragma once

#include "nra/real_set.h"
#include "pmdp/pmdp.h"

namespace parapet {

class DecisiveSchedulers {
 public:
  /// The pMDP is contracting, `relation` is `>` or `>=`, and `bound` is defined on the face.
  DecisiveSchedulers(const Pmdp& pmdp, RealSet face, Relation relation, RationalFunction bound);
  ~DecisiveSchedulers();

  /// A formula for the points of the face where the value of the first root is in `relation` to `bound`. After
  /// Undecided, at the limits of `decider`, another call goes on from there.
  Formula where_met(const Decider& decider);

 private:
  class Search;
  std::unique_ptr<Search> search_;
};

}  // namespace parapet
