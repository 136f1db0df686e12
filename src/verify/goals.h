// What a claim asks to be proved, whichever command made it, and whether a proof does so.
#pragma once

#include "logic/smtlib.h"
#include "model/automaton.h"
#include "verify/task.h"

namespace parapet::verify {

/// What is to be shown of one valuation.
struct Demand {
  enum class Status {
    WellFormed,  ///< It is well-formed, and passes the test.
    IllFormed,
    Either,  ///< It is ill-formed, or passes the test.
    Absent,  ///< There is no such valuation.
  };
  enum class Test { None, Holds, Fails, Bound };
  Status status = Status::WellFormed;
  Test test = Test::None;
  Relation relation = Relation::Equal;  ///< Of the probability to `bound`, for Test::Bound.
  RationalFunction bound;
};

/// The demand is met at the valuations of the region that satisfy `where`.
struct Goal {
  /// For which values of the parameters of `--forall`.
  enum class Needs { Every, Some };
  std::string name;
  Formula where;
  Demand demand;
  Needs needs = Needs::Every;
};

/// Goals that together imply the claim. Checks at once what needs no proof, such as that a witness is in the region.
/// `sample` is a valuation of the region. Where the claim says that the threshold holds nowhere, it is well-formed.
std::vector<Goal> goals_of(const Claim& claim, const Task& task, const Valuation& sample);

/// The comparison that a demand with a test makes of the probability.
Threshold test_of(const Demand& demand, const Automaton& automaton);

/// The proof is complete if this sentence has no solution.
struct SolverStep {
  std::string place;
  Sentence sentence;
};

/// The claim is true if none of the steps that this returns has a solution. Throws Rejected if the proof is wrong, and
/// Undecided at a limit.
std::vector<SolverStep> check_proof(const Certificate& certificate, const Task& task, const Monitor& monitor);

}  // namespace parapet::verify
