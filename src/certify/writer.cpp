#include "certify/writer.h"

#include <algorithm>

#include "certify/picking.h"
#include "certify/sweeps.h"
#include "support/portfolio.h"
#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Goal;

class Writer {
 public:
  Writer(const verify::Claim& claim, const verify::Task& task, const Decider& decider)
      : claim_(claim), task_(task), whole_(decider), decider_(decider), points_(task, decider_) {
    for (std::size_t part = 0; part < task.parts.size(); ++part)
      libraries_.emplace_back(task, part, tables_, entries_, decider_);
  }

  verify::Proof prove() {
    const bool holds_nowhere =
        claim_.result.outcome == "fails" || (claim_.verdict == "fails" && !claim_.result.witness);
    const verify::Valuation sample =
        holds_nowhere ? well_formed_sample() : named(exception_to({.status = Goal::Status::Absent}));
    std::vector<verify::Tree> trees;
    for (const Goal& goal : goals_of(claim_, task_, sample)) {
      try {
        trees.push_back(tree_of(goal));
      } catch (const Counterexample& counterexample) {
        const Formula at = task_.agreeing(values_at(counterexample.sample, task_), task_.all);
        throw InternalError("the search for a proof contradicts the answer: it denies that " + goal.name + ", at " +
                            at.substitute(task_.all.size(), 1).to_string(task_.names));
      }
    }
    verify::Proof proof = tables_.proof();
    proof.sample = sample;
    for (Entry& entry : entries_) proof.systems.push_back(std::move(entry.system));
    proof.trees = std::move(trees);
    return without_unused(proof);
  }

 private:
  verify::Tree tree_by(Route route, const Goal& goal, const Monitor& monitor) {
    decider_ = whole_.under(monitor);
    Prover prover(task_, libraries_, tables_, points_, route, decider_);
    if (goal.needs == Goal::Needs::Every) return prover.prove(goal, Node(*task_.problem), {});
    return prove_by_picking(goal, task_, prover, points_);
  }

  /// A sweep costs in proportion to the time units up to the deadline, and systems to the steps. So the two take turns.
  verify::Tree tree_of(const Goal& goal) {
    const bool has_deadline = std::ranges::any_of(task_.parts, [](const auto& part) { return may_be_swept(*part); });
    const bool has_test = goal.test.kind != verify::Test::Kind::All || !goal.test.tests.empty();
    if (!has_deadline || !has_test || is_equality(goal.test)) return tree_by(Route::Systems, goal, whole_.monitor());
    verify::Tree tree;
    Portfolio portfolio(tuning::kFirstSliceOfProof);
    for (const Route route : {Route::Sweeps, Route::Systems}) {
      portfolio.add([&, route](const Monitor& slice) {
        tree = tree_by(route, goal,
                       route == Route::Sweeps ? slice : slice.slice(slice.ticks_left() / tuning::kSlownessOfSystems));
        return parapet::Step::Done;
      });
    }
    portfolio.solve(whole_.monitor());
    return tree;
  }

  /// A valuation of the region at which the goal is not met.
  RealPoint exception_to(const Goal& goal) {
    try {
      tree_of(goal);
    } catch (const Counterexample& counterexample) {
      return values_at(counterexample.sample, task_);
    }
    throw Undecided("no well-formed valuation was found in the region");
  }

  verify::Valuation named(const RealPoint& point) const { return valuation_of(point, task_.all, task_.names); }

  /// One that is well-formed whatever the parameters of `--forall` are, which is the first goal of such a claim.
  verify::Valuation well_formed_sample() {
    Formula untried;
    for (std::size_t i = 0; i < tuning::kMostPartsToSample; ++i) {
      const RealPoint point = exception_to({.where = untried, .status = Goal::Status::IllFormed});
      try {
        tree_of(goals_of(claim_, task_, named(point)).front());
        return named(point);
      } catch (const Counterexample&) {
        untried = untried & !task_.agreeing(point, task_.remaining);
      }
    }
    throw Undecided("no valuation was found that is well-formed for all values of the parameters of --forall");
  }

  const verify::Claim& claim_;
  const verify::Task& task_;
  const Decider& whole_;
  Decider decider_;  ///< Under the slice of work at hand.
  PointValues points_;
  Tables tables_;
  std::deque<Entry> entries_;
  std::deque<Library> libraries_;
};

}  // namespace

verify::Proof prove(const verify::Claim& claim, const verify::Task& task, const Decider& decider) {
  return Writer(claim, task, decider).prove();
}

}  // namespace parapet::certify
