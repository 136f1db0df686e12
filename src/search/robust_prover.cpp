#include "search/map_refinement.h"

#include <cmath>

#include "abstraction/face.h"
#include "nra/formulas.h"
#include "nra/short_points.h"
#include "nra/signs.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

/// The refiner's goal over the uncontrolled probability parameters, for one box of the controlled ones. The values with
/// the least margin go first, since they are the likeliest to fail.
class InnerSearch final : private Goal {
 public:
  using Test = std::function<Evidence(const Context&, Verdict, const Box&)>;

  /// `width` is that of `box`, as a share of the region.
  InnerSearch(const Splitter& splitter, Test test, Verdict verdict, Box box, double width)
      : splitter_(splitter), test_(std::move(test)), verdict_(verdict), box_(std::move(box)), width_(width) {}

  Evidence run(const Context& context) {
    const double depth = -std::log2(width_);
    const double growth =
        std::pow(width_ * tuning::kShareOfInnerBoxes, -static_cast<double>(context.forall.reals.size()) / 2);
    const double most_boxes = verdict_ == Verdict::Holds
                                  ? std::min(tuning::kMostInnerBoxes, tuning::kInnerBoxesForWhole * growth)
                                  : 3 + depth * depth / 2;
    Refiner refiner(splitter_, 0);
    while (static_cast<double>(refiner.examined()) < most_boxes && refiner.advance(context, *this)) {
    }
    if (outcome_) return *outcome_;
    return verdict_ == Verdict::Holds && refiner.open().empty() ? Evidence{Evidence::Kind::Proof, 0} : Evidence{};
  }

 private:
  bool needs(const Block& /*block*/) const override { return !outcome_; }

  Examination examine(const Context& context, Block block) override {
    const auto test = [&](Verdict verdict, Box box, const Box& uncontrolled) {
      for (const Variable variable : context.forall.reals) box[variable] = uncontrolled[variable];
      return test_(context, verdict, box);
    };
    const auto ending_with = [&](const Evidence& evidence) {
      return Examination{{}, [this, evidence] { outcome_ = outcome_.value_or(evidence); }};
    };
    // A failure is sought where the middle of the box does not hold, and then tested on all of the box.
    const Box reference = verdict_ == Verdict::Holds ? box_ : only_point(nra::simplest_inside(box_)).box;
    const Evidence holds = test(Verdict::Holds, reference, block.box);
    if (holds.is_proof()) return {};
    const RealSet values{block.box, splitter_.region().reals.condition};
    for (const Point& point : points_in(context, values, block.splits == 0 ? 2 * context.forall.reals.size() + 1 : 1)) {
      const Evidence own = test(verdict_, box_, only_point(point).box);
      if (own.is_proof() == (verdict_ == Verdict::Fails)) return ending_with(own);
    }
    block.priority = -holds.margin;
    std::vector<Block> halves = splitter_.halves(block);
    const bool is_fine = halves.empty() || splitter_.width_of(block.box) <= width_ * tuning::kShareOfInnerBoxes;
    return verdict_ == Verdict::Holds && is_fine ? ending_with(holds) : Examination{std::move(halves)};
  }

  static std::vector<Point> points_in(const Context& context, const RealSet& set, std::size_t count) {
    std::vector<Point> points = sample_points(set, count);
    const std::optional<RealPoint> found = points.empty() ? context.decider.find_point(set) : std::nullopt;
    if (const auto point = found ? rational_point(*found) : std::nullopt) points.push_back(*point);
    return points;
  }

  const Splitter& splitter_;
  Test test_;
  Verdict verdict_;
  Box box_;
  double width_;
  std::optional<Evidence> outcome_;
};

/// The values of the uncontrolled probability parameters. The other sides of its box mean nothing.
RealSet uncontrolled_values(const Context& context) {
  const RealSet& region = context.region.reals;
  RealSet values{Box(region.dimension())};
  for (const Variable variable : context.forall.reals) values.box[variable] = region.box[variable];
  for (const Formula& part : nra::conjuncts(region.condition)) {
    if (!part.is_true() && context.forall.has_real(part.variables().front())) values = values & part;
  }
  return values;
}

}  // namespace

BoxProver robust_prover(const Context& context, std::vector<BoxProver> scenarios) {
  if (context.forall.reals.empty() && scenarios.size() == 1) return std::move(scenarios.front());
  const Splitter inner(context, {{}, uncontrolled_values(context)}, {.reals = context.forall.reals});
  const Splitter outer(context, {{}, context.region.reals}, {.reals = context.controlled().reals});
  return [inner, outer, scenarios = std::move(scenarios)](const Context& turn, Verdict verdict,
                                                          const IntegerPoint& integers, const Box& box) {
    const bool needs_all = verdict == Verdict::Holds;
    Evidence overall{needs_all ? Evidence::Kind::Proof : Evidence::Kind::None, needs_all ? HUGE_VAL : -HUGE_VAL};
    for (const BoxProver& scenario : scenarios) {
      const auto test = [&](const Context& own, Verdict claimed, const Box& part) {
        return scenario(own, claimed, integers, part);
      };
      Evidence own =
          turn.forall.reals.empty()
              ? test(turn, verdict, box)
              : InnerSearch(inner, test, verdict, box, std::max(outer.width_of(box), tuning::kFinestWidth)).run(turn);
      if (!own.is_proof()) own.kind = Evidence::Kind::None;
      if (own.is_proof() != needs_all) return own;
      overall.margin = needs_all ? std::min(overall.margin, own.margin) : std::max(overall.margin, own.margin);
    }
    return overall;
  };
}

BoxProver joint_prover(std::vector<std::pair<RealSet, BoxProver>> faces) {
  return [faces = std::move(faces)](const Context& context, Verdict verdict, const IntegerPoint& integers,
                                    const Box& box) {
    Evidence weakest{Evidence::Kind::Proof, 1};
    for (const auto& [face, prover] : faces) {
      const RealSet shared = RealSet{box, {}} & inside(face.box);
      if (shared.condition.is_false() || nra::settled(face.condition, shared.box, context.monitor()).is_false())
        continue;
      const Evidence own = prover(context, verdict, integers, shared.box);
      if (!own.is_proof()) return Evidence{Evidence::Kind::None, own.margin};
      weakest.margin = std::min(weakest.margin, own.margin);
    }
    return weakest;
  };
}

}  // namespace parapet::search
