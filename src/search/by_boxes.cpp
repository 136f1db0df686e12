// The refiner's goal in a branch and bound. For an optimum the box with the best bound is split first. For a witness
// the largest one is, and a box is dropped once its bound misses the target. Ascents along the gradient take turns with
// the boxes, since points of boxes are too sparse in more than a few dimensions.
#include <set>

#include "search/gradient_ascent.h"
#include "search/refiner.h"
#include "search/regions.h"
#include "search/subproblem.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

constexpr double kNoiseOfFloats = 1e-12;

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
        most_boxes_(most_boxes) {
    if (!checker_->has_tangents() && !checker_->has_engine_tangents()) return;
    if (splitter_.reals().empty() || most_boxes != SIZE_MAX) return;
    const RationalFunction threshold = incumbent.wanted ? incumbent.wanted->bound : RationalFunction();
    const RationalFunction moving = threshold.constant() ? RationalFunction() : threshold;
    const auto value = std::bind_front(&BoxSubproblem::tangent, this);
    ascent_.emplace(checker_->face(), splitter_.reals(), margin_over(value, incumbent.side, moving));
    std::ranges::set_difference(splitter_.reals(), threshold.variables(), std::back_inserter(fixable_));
  }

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
      take_step(context);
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

  void take_step(const Context& context) {
    const std::size_t share = std::min(splitter_.reals().size(), tuning::kParametersOfEvenShare);
    const bool may_climb = ascent_ && refiner_.examined() > 0 && (incumbent().wanted || incumbent().tolerance > 0);
    if (may_climb && !incumbent().wanted && ascent_->count() > 0 && incumbent().tolerance != rounded_for_) {
      climbed_at_ = best_climbed_at_;
      offer_near(context, ascent_->best());
      rounded_for_ = incumbent().tolerance;
      return;
    }
    const bool climbs = may_climb && (ascent_->count() == 0 ||
                                      work_of_ascents_ * tuning::kParametersOfEvenShare <= work_of_boxes_ * share);
    const Ticks before = context.monitor().spent();
    climbs ? climb(context) : void(refiner_.advance(context, *this));
    (climbs ? work_of_ascents_ : work_of_boxes_) += context.monitor().spent() - before;
  }

  /// The height that an ascent must reach to be of use.
  double level() const {
    const std::optional<Target>& wanted = incumbent().wanted;
    const Extended value = wanted             ? Extended(wanted->bound.constant().value_or(0))
                           : incumbent().best ? incumbent().best->value
                                              : incumbent().hopeless();
    return value.is_finite() ? turned(value).finite().get_d() : -HUGE_VAL;
  }

  Tangent tangent(const Context& context, const FloatPoint& point, Derivatives derivatives) const {
    if (checker_->has_tangents()) return checker_->tangent(context, point, derivatives);
    Tangent guess{NAN};
    context.attempt(tuning::kWorkOfEngineTangent + work_of_boxes_, [&](const Context& turn) {
      guess = checker_->engine_tangent(turn, climbed_at_, point, derivatives);
    });
    context.monitor().check();
    return guess;
  }

  /// An ascent keeps to one clock valuation: the first that has stayed open, and later that of the most urgent block.
  void climb(const Context& context) {
    const auto aim = incumbent().wanted ? GradientAscent::Aim::ReachLevel : GradientAscent::Aim::Maximise;
    const Block& block = refiner_.open().front().block;
    climbed_at_ = splitter_.corner(*block.clocks, incumbent().side).value_or(block.clocks->simplest);
    if (ascent_->count() == 0 && first_open_) climbed_at_ = *first_open_;
    const double highest = ascent_->best().height;
    const GradientAscent::End end = ascent_->climb(context, block.box, level(), aim);
    if (end.height > highest) best_climbed_at_ = climbed_at_;
    offer_near(context, end);
    if (ascent_->count() == 1) rounded_for_ = incumbent().tolerance;
  }

  /// Offers the incumbent the shortest fractions near the end of an ascent that will do.
  void offer_near(const Context& context, const GradientAscent::End& end) {
    const double loss = tuning::kLossByRounding * incumbent().tolerance.get_d();
    if (!incumbent().wanted && end.height - loss <= level()) return;
    const double least = incumbent().wanted ? level() - kNoiseOfFloats * std::abs(level()) : end.height - loss;
    const IntegerPoint& integers = climbed_at_;
    int misses = 0;
    ascent_->round(context, end, least, [&](const Point& point) {
      incumbent().offer(integers, point, checker_->value(context, integers, point, incumbent().accuracy_at(point)));
      return incumbent().best || ++misses == tuning::kMostMissesOfRounding;
    });
  }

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
    const std::vector<Block> rest = point ? examine_point(context, std::move(block), *corner, *point, trial)
                                          : examine_box(context, std::move(block), *corner, trial);
    append(result.open, rest);
    result.commit = [this, trial = std::move(trial), open_at = rest.empty() ? std::nullopt : corner] {
      if (!first_open_) first_open_ = open_at;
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
    Extended bound = bound_of(block);
    if (!block.is_bounded && !block.is_narrow)
      bound = incumbent().worse(bound, plain_bound(context, corner, block.box));
    if (incumbent().excludes(bound)) return {};
    bool has_shrunk = false;
    const bool may_narrow = checker_->has_tangents() && ascent_ && ascent_->count() > 0;
    if (may_narrow && block.splits >= block.next_narrowing && !incumbent().closes(bound)) {
      has_shrunk = narrow(context, block, corner, bound);
      if (incumbent().excludes(bound)) return {};
    }
    trial.has_bound = bound.is_finite();
    RealSet candidates{block.box, checker_->face().condition};
    if (wanted && !wanted->bound.constant()) {
      candidates = candidates & wanted->where(bound);
      if (context.decider.is_empty(candidates)) return {};
    }
    if (!wanted) block.priority = turned(bound);
    block.is_bounded = false;
    if (has_shrunk) return {std::move(block)};

    if (!incumbent().closes(bound)) try_points(context, block, corner, candidates, trial);
    // The first ascent comes before the first split, which is dear if there are many parameters.
    const bool awaits_ascent = ascent_ && ascent_->count() == 0 && (wanted || incumbent().tolerance > 0);
    if (trial.incumbent.closes(bound) || awaits_ascent) {
      block.is_bounded = !wanted;
      return {std::move(block)};
    }
    return halves(context, std::move(block), corner, bound);
  }

  Extended plain_bound(const Context& context, const IntegerPoint& corner, const Box& box) const {
    const std::optional<Target>& wanted = incumbent().wanted;
    return checker_->bound(context, corner, box, incumbent().side, wanted ? wanted->bound.constant() : std::nullopt);
  }

  /// Tightens `bound` by one of second order, and fixes the monotone parameters of the block. Says whether it has any.
  bool narrow(const Context& context, Block& block, const IntegerPoint& corner, Extended& bound) const {
    const auto is_enough = [&](const Extended& own) { return incumbent().closes(own) || !own.is_finite(); };
    Narrowing narrowing = checker_->narrow(context, block.box, incumbent().side, fixable_, is_enough);
    if (block.is_narrow && !narrowing.bound.is_finite()) {
      bound = incumbent().worse(bound, plain_bound(context, corner, block.box));
    }
    block.is_narrow = narrowing.bound.is_finite() && (block.is_narrow || incumbent().beats(bound, narrowing.bound));
    bound = incumbent().worse(bound, narrowing.bound);
    const bool has_shrunk = narrowing.box != block.box;
    block.box = std::move(narrowing.box);
    // It gains on the plain bound only as all sides get shorter.
    const auto is_wide = [&](Variable variable) { return block.box[variable].lower != block.box[variable].upper; };
    if (!block.is_narrow && !has_shrunk) {
      block.next_narrowing = block.splits + std::ranges::count_if(splitter_.reals(), is_wide);
    }
    return has_shrunk;
  }

  std::vector<Block> halves(const Context& context, Block block, const IntegerPoint& corner,
                            const Extended& bound) const {
    if (bound.is_finite()) {
      if (!incumbent().wanted && incumbent().tolerance <= abs(bound.finite()) * tuning::kFinestToleranceOfBoxes) {
        throw Undecided("the precision is too fine for boxes");
      }
      const auto tightness = [&](const Extended& own) {
        return -turned(own.is_finite() ? own : bound).finite().get_d();
      };
      splitter_.update_sensitivities(block, tightness(bound), [&](const Box& box) {
        return tightness(block.is_narrow ? checker_->narrow(context, box, incumbent().side, {}, {}).bound
                                         : plain_bound(context, corner, box));
      });
    }
    std::vector<Block> parts = splitter_.halves(block);
    if (parts.empty()) throw Undecided("the threshold is too tight for boxes");
    return parts;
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
      if (checker_->has_tangents()) {
        const double estimate = checker_->tangent(context, float_point(point), Derivatives::None).value;
        if (std::isfinite(estimate) && !trial.incumbent.is_promising(estimate, point)) continue;
      }
      trial.incumbent.offer(corner, point, checker_->value(context, corner, point, incumbent().accuracy_at(point)));
    }
  }

  std::shared_ptr<const Checker> checker_;
  Splitter splitter_;
  Refiner refiner_{splitter_, Extended::infinity(Side::Upper)};
  std::size_t most_boxes_;
  std::set<Sample> sampled_;
  std::size_t without_bound_ = 0;

  std::optional<GradientAscent> ascent_;
  std::optional<IntegerPoint> first_open_;
  IntegerPoint climbed_at_;        ///< The clock valuation of the ascent at hand.
  IntegerPoint best_climbed_at_;   ///< That of the best end.
  std::vector<Variable> fixable_;  ///< The parameters that the threshold does not use.
  Rational rounded_for_;           ///< The tolerance for which the best end of an ascent was last rounded.
  Ticks work_of_ascents_ = 0;
  Ticks work_of_boxes_ = 0;
};

}  // namespace

SubproblemPtr by_boxes(const Context& context, Incumbent& incumbent, std::shared_ptr<const Checker> checker,
                       const Region& region, std::size_t most_boxes) {
  return std::make_shared<BoxSubproblem>(context, incumbent, std::move(checker), region, most_boxes);
}

}  // namespace parapet::search
