// The refiner's goal in a branch and bound. For an optimum the box with the best bound is split first. For a witness
// the largest one is, and a box is dropped once its bound misses the target.
#include <set>

#include "search/refiner.h"
#include "search/regions.h"
#include "search/subproblem.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

ParameterGroup parameters_to_split(const Context& context, const Incumbent& incumbent, const Checker& checker) {
  ParameterGroup group{.reals = checker.parameters()};
  append(group.reals, checker.face().condition.variables());
  if (incumbent.wanted) append(group.reals, incumbent.wanted->bound.variables());
  for (Variable variable = 0; checker.reads_integers() && variable < context.problem->integers.size(); ++variable) {
    group.integers.push_back(variable);
  }
  return group;
}

class BoxSubproblem final : public Subproblem, private Goal {
 public:
  BoxSubproblem(const Context& context, Incumbent& incumbent, std::shared_ptr<const Checker> checker,
                const Region& region, std::size_t most_boxes)
      : Subproblem(incumbent),
        checker_(std::move(checker)),
        splitter_(context, region, parameters_to_split(context, incumbent, *checker_)),
        most_boxes_(most_boxes) {}

  Extended bound() const override {
    return refiner_.open().empty() ? incumbent().hopeless() : bound_of(refiner_.open().front().block);
  }

  void solve(const Context& context) override {
    const Stopwatch clock;
    while (!is_closed()) {
      if (refiner_.examined() >= most_boxes_) throw Undecided("the first boxes stay open");
      if (without_bound_ >= tuning::kMostBoxesWithoutBound && without_bound_ == refiner_.examined()) {
        throw Undecided("the weights cannot be lifted");
      }
      refiner_.advance(context, *this);
      incumbent().report();
      if (incumbent().wanted) context.monitor().progress({}, counted(refiner_.examined(), "box") + " examined");
    }
    log_stage(context.monitor(), clock, "lifting: " + counted(refiner_.examined(), "box"));
  }

 private:
  using Sample = std::pair<IntegerPoint, Point>;
  /// What one examination has learnt. It starts from a copy of the incumbent.
  struct Trial {
    Incumbent incumbent;
    std::vector<Sample> samples;
    bool has_bound = true;
  };

  /// A block's priority is its bound, turned so that higher is better. This turns it there and back.
  Extended turned(const Extended& value) const { return incumbent().side == Side::Upper ? value : -value; }
  Extended bound_of(const Block& block) const { return turned(block.priority); }

  bool needs(const Block& block) const override { return !incumbent().closes(bound_of(block)); }

  Examination examine(const Context& context, Block block) override {
    Examination result;
    // Without a corner that stands for all its clock valuations, the lowest ones go first, as they are the cheapest.
    std::optional<IntegerPoint> corner;
    while (!(corner = splitter_.corner(*block.clocks, incumbent().side))) {
      auto [low, high] = splitter_.halve_clocks(block);
      result.open.insert(result.open.begin(), std::move(high));
      block = std::move(low);
    }
    Trial trial{incumbent()};
    trial.incumbent.report = [] {};
    const std::optional<Point> point = only_point_of(block.box);
    append(result.open, point ? examine_point(context, std::move(block), *corner, *point, trial)
                              : examine_box(context, std::move(block), *corner, trial));
    result.commit = [this, trial = std::move(trial)] {
      sampled_.insert(trial.samples.begin(), trial.samples.end());
      without_bound_ += trial.has_bound ? 0 : 1;
      if (trial.incumbent.best) incumbent().offer(*trial.incumbent.best);
    };
    return result;
  }

  std::vector<Block> examine_point(const Context& context, Block block, const IntegerPoint& corner, const Point& point,
                                   Trial& trial) const {
    // A point comes again only if its bounds were too far apart.
    const Accuracy accuracy = block.is_bounded ? Accuracy{} : incumbent().accuracy_at(point);
    const ValueBounds value = checker_->value(context, corner, point, accuracy);
    trial.incumbent.offer(corner, point, value);
    if (incumbent().wanted || trial.incumbent.excludes(value.on(incumbent().side))) return {};
    block.priority = turned(value.on(incumbent().side));
    block.is_bounded = true;
    return {std::move(block)};
  }

  std::vector<Block> examine_box(const Context& context, Block block, const IntegerPoint& corner, Trial& trial) const {
    const std::optional<Target>& wanted = incumbent().wanted;
    const auto bound_on = [&](const Box& box) {
      return checker_->bound(context, corner, box, incumbent().side, wanted ? wanted->bound.constant() : std::nullopt);
    };
    const Extended bound = block.is_bounded ? bound_of(block) : incumbent().worse(bound_on(block.box), bound_of(block));
    trial.has_bound = bound.is_finite();
    if (incumbent().excludes(bound)) return {};
    RealSet candidates{block.box, checker_->face().condition};
    if (wanted && !wanted->bound.constant()) {
      candidates = candidates & wanted->where(bound);
      if (context.decider.is_empty(candidates)) return {};
    }
    if (!wanted) block.priority = turned(bound);

    if (!incumbent().closes(bound)) try_points(context, block, corner, candidates, trial);
    block.is_bounded = !wanted && trial.incumbent.closes(bound);
    if (trial.incumbent.closes(bound)) return {std::move(block)};

    if (bound.is_finite()) {
      if (!wanted && incumbent().tolerance <= abs(bound.finite()) * tuning::kFinestToleranceOfBoxes) {
        throw Undecided("the precision is too fine for boxes");
      }
      const auto tightness = [&](const Extended& own) {
        return -turned(own.is_finite() ? own : bound).finite().get_d();
      };
      splitter_.update_sensitivities(block, tightness(bound), [&](const Box& box) { return tightness(bound_on(box)); });
    }
    std::vector<Block> halves = splitter_.halves(block);
    if (halves.empty()) throw Undecided("the threshold is too tight for boxes");
    return halves;
  }

  void try_points(const Context& context, const Block& block, const IntegerPoint& corner, const RealSet& candidates,
                  Trial& trial) const {
    const std::size_t first = checker_->reads_integers() ? tuning::kFirstSamplesOfEngine : tuning::kFirstSamples;
    std::vector<Point> points = sample_points(candidates, block.splits == 0 ? first : 1);
    if (!incumbent().wanted) {
      // An optimum on the border is met only by a point that may lie on the box's sides.
      Point simplest;
      for (const Interval& side : block.box) simplest.push_back(simplest_in(side));
      if (points.empty()) {
        const std::optional<RealPoint> found = context.decider.find_point(candidates);
        if (const auto point = found ? rational_point(*found) : std::nullopt) points.push_back(*point);
      }
      if (candidates.contains(simplest)) points.push_back(std::move(simplest));
    }
    for (const Point& point : points) {
      if (trial.incumbent.wanted && trial.incumbent.best) return;
      if (sampled_.contains({corner, point})) continue;
      trial.samples.emplace_back(corner, point);
      const std::optional<double> estimate = checker_->estimate(context, point);
      if (estimate && !trial.incumbent.is_promising(*estimate, point)) continue;
      trial.incumbent.offer(corner, point, checker_->value(context, corner, point, incumbent().accuracy_at(point)));
    }
  }

  std::shared_ptr<const Checker> checker_;
  Splitter splitter_;
  Refiner refiner_{splitter_, Extended::infinity(Side::Upper)};
  std::size_t most_boxes_;
  std::set<Sample> sampled_;
  std::size_t without_bound_ = 0;
};

}  // namespace

SubproblemPtr by_boxes(const Context& context, Incumbent& incumbent, std::shared_ptr<const Checker> checker,
                       const Region& region, std::size_t most_boxes) {
  return std::make_shared<BoxSubproblem>(context, incumbent, std::move(checker), region, most_boxes);
}

}  // namespace parapet::search
