// What a claim asks to be proved, whichever command made it, and whether a proof does so.
#pragma once

#include "logic/smtlib.h"
#include "verify/task.h"

namespace parapet::verify {

/// What is to be shown of each valuation of the region that satisfies `where`.
struct Goal {
  enum class Status {
    WellFormed,  ///< It is well-formed for each part, and passes the test.
    IllFormed,   ///< For some part.
    Either,      ///< It is ill-formed, or passes the test.
    Absent,      ///< There is no such valuation.
  };
  /// For which values of the parameters of `--forall`.
  enum class Needs { Every, Some };
  std::string name;
  Formula where;
  Status status = Status::WellFormed;
  Test test;
  Needs needs = Needs::Every;
};

/// Goals that together imply the claim. Checks at once what needs no proof, such as that a witness is in the region.
/// `sample` is a valuation of the region. Where the claim says that the threshold holds nowhere, it is well-formed.
std::vector<Goal> goals_of(const Claim& claim, const Task& task, const Valuation& sample);

/// The proof is complete if this sentence has no solution.
struct SolverStep {
  std::string place;
  Sentence sentence;
};

/// The claim is true if none of the steps that this returns has a solution. Throws Rejected if the proof is wrong, and
/// Undecided at a limit.
std::vector<SolverStep> check_proof(const Certificate& certificate, const Task& task, const Monitor& monitor);

}  // namespace parapet::verify
