// Ways to prove that all valuations of a box have one verdict.
#pragma once

#include "abstraction/box_bounds.h"
#include "queries/search.h"

namespace parapet::queries {

struct Evidence {
  bool is_proof = false;
  double margin = 0;  ///< A guess at how far the probability is on the right side of the threshold.
};

/// Tries to prove Holds or Fails at `integers`, for all points of a closed box that are in its face, which is
/// well-formed. It may be called from several threads at once; `worker` is that of `parallel_for`. Throws Undecided at
/// the limits of its job.
using Prover = std::function<Evidence(Verdict, const IntegerPoint& integers, const Box&, unsigned worker)>;

/// For a class of a part that has Numbers or a System, by Job::method. It does not read the integers.
Prover class_prover(const Job& job, const Part& part, std::size_t position, const Target& holding);

/// For the union of some faces, from a prover for each.
Prover joint_prover(const Job& job, std::vector<std::pair<RealSet, Prover>> faces);

/// Lifting straight on the zones of a pta, for one face.
class ZoneLifting {
 public:
  ZoneLifting(const Job& job, const RealSet& face);

  /// Whether the job allows it at all, on a bounded set of clock values.
  static bool applies(const Job& job);
  /// Whether the weights can be lifted, and the system at the extremes of `integers` is so large that its pMDP would
  /// cost more. No clock decides this, so that answers can be repeated.
  bool pays(const IntegerSet& integers) const;
  /// It takes the integers of Job::forall from `uncontrolled`.
  Prover prover(const Target& holding, const IntegerPoint& uncontrolled) const;

 private:
  struct Worker {
    Worker(Job own, const RealSet& face) : job(std::move(own)), bounds(*job.automata, face) {}
    Job job;
    BoxBounds bounds;
  };

  RealSet face_;
  std::vector<std::shared_ptr<Worker>> workers_;
};

}  // namespace parapet::queries
