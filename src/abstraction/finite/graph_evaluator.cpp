#include "abstraction/finite/graph_evaluator.h"

#include "abstraction/finite/sweep.h"
#include "pmdp/lifting.h"
#include "pmdp/reduce.h"
#include "pmdp/solve.h"
#include "support/portfolio.h"
#include "support/tuning.h"

namespace parapet::finite {
namespace {

class SweepEvaluator : public Evaluator {
 public:
  SweepEvaluator(Layers layers, bool complemented) : layers_(std::move(layers)), complemented_(complemented) {}

  bool is_complemented() const override { return complemented_; }

  std::unique_ptr<Computation> begin(const Arithmetic& arithmetic, Side side, const Box& box,
                                     const Monitor& monitor) override {
    if (!arithmetic.floats) return exact_sweep(layers_, arithmetic.most_bits);
    return rounded_sweep(layers_, box, {side, arithmetic.anchor}, *arithmetic.floats, monitor);
  }

 private:
  Layers layers_;
  bool complemented_;
};

/// Work that is done in one piece.
class WholeComputation : public Computation {
 public:
  using Work = std::function<void(Computation&, const Monitor&)>;

  explicit WholeComputation(Work work) : work_(std::move(work)) {}

  Step advance(const Monitor& monitor, Ticks allowance) override {
    try {
      work_(*this, monitor.slice(allowance));
      return Step::Ended;
    } catch (const Paused&) {
      monitor.check();
      return Step::Working;
    }
  }

 private:
  Work work_;
};

class PmdpEvaluator : public Evaluator {
 public:
  explicit PmdpEvaluator(Translation translation)
      : pmdp_(std::move(translation.pmdp)), complemented_(translation.complemented) {}

  bool is_complemented() const override { return complemented_; }

  std::unique_ptr<Computation> begin(const Arithmetic& arithmetic, Side side, const Box& box,
                                     const Monitor& monitor) override {
    if (!is_contracting_) pmdp_ = make_contracting(pmdp_, monitor.on_own_account());
    is_contracting_ = true;
    if (!arithmetic.floats) {
      return std::make_unique<WholeComputation>([this, arithmetic](Computation& result, const Monitor& slice) {
        const auto solve = [&](const Monitor& own) {
          result.bounds.lower = result.bounds.upper = root_values(pmdp_, {}, own).front();
        };
        if (arithmetic.most_bits == SIZE_MAX) return solve(slice);
        // Fractions that take more than a few steps for each transition are hardly short.
        const Ticks allowed = tuning::kLeastWorkOfShortFractions + 2 * kTicksOfAMicrosecond * pmdp_.transition_count();
        result.has_given_up = !attempt(slice.slice(allowed), solve);
        slice.check();
      });
    }
    if (!lifter_) lifter_.emplace(pmdp_);
    return std::make_unique<WholeComputation>([=, this](Computation& result, const Monitor& slice) {
      const RoundingUp rounding;
      (side == Side::Upper ? result.bounds.upper : result.bounds.lower) =
          lifter_->bound(box, {side, arithmetic.anchor}, *arithmetic.floats, slice);
      result.has_underflowed = rounding.has_underflowed();
    });
  }

 private:
  Pmdp pmdp_;
  bool is_contracting_ = false;  ///< It is made so at its first use, when the state graph no longer takes memory.
  bool complemented_;
  std::optional<Lifter> lifter_;
};

}  // namespace

std::shared_ptr<Evaluator> make_evaluator(const StateGraph& graph, const Problem& problem, const Face& face,
                                          const Monitor& monitor) {
  if (!graph.deadline) return std::make_shared<PmdpEvaluator>(translate(graph, problem, face, monitor));
  const Extremum extremum = extremum_of(problem);
  return std::make_shared<SweepEvaluator>(lay_out(graph, *graph.deadline, extremum, face, monitor),
                                          (extremum == Extremum::Min) != problem.query.complemented);
}

}  // namespace parapet::finite
