#include "search/map_refinement.h"

#include <cfloat>

#include "arith/decimal.h"
#include "search/regions.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

/// A block's priority is its share.
double share_of(const Block& block) { return block.priority.finite().get_d(); }

VerdictBox box_of(const Block& block, Verdict verdict) {
  return {verdict, {block.clocks, &block.clocks->set}, block.box, share_of(block), block.parts};
}

bool has_one_clock_valuation(const Block& block) {
  return std::ranges::all_of(block.clocks->ranges, [](const auto& range) { return range.first == range.second; });
}

/// By what factor the share of some clock valuations among `all` grows, if wide ranges are measured in decades.
double weight_in_decades(const ClockValues& clocks, const ClockValues& all) {
  const auto extent = [](const std::pair<std::int64_t, std::int64_t>& range) {
    return Interval{range.first, Rational(range.second) + 1};
  };
  double weight = 1;
  for (std::size_t axis = 0; axis < all.ranges.size(); ++axis) {
    if (!spans_decades({all.ranges[axis].first, all.ranges[axis].second})) continue;
    weight *= decades_of(extent(clocks.ranges[axis])) / static_cast<double>(clocks.count_along(axis)) /
              (decades_of(extent(all.ranges[axis])) / static_cast<double>(all.count_along(axis)));
  }
  return weight;
}

/// A point of a box that is off the diagonals, where borders often run.
Box probe_in(const Context& context, Box box) {
  long share = 0;
  for (Interval& side : box) {
    const Rational width = side.upper - side.lower;
    share = (share + 41) % 101;
    side.lower = side.upper = side.lower + width * share / 101;
    // The size of a box tells a prover for uncontrolled parameters how hard to try.
    if (!context.forall.reals.empty()) side.upper += width / 256;
  }
  return box;
}

}  // namespace

BoxProver prover_of(std::shared_ptr<const Checker> checker, const Target& holding) {
  return [checker = std::move(checker), holding, failing = holding.negated()](
             const Context& context, Verdict verdict, const IntegerPoint& integers, const Box& box) {
    return checker->prove(context, integers, box, verdict == Verdict::Holds ? holding : failing);
  };
}

BoxProver narrow_prover_of(std::shared_ptr<const Checker> checker, const Target& holding) {
  return [checker = std::move(checker), holding, failing = holding.negated()](
             const Context& context, Verdict verdict, const IntegerPoint& /*integers*/, const Box& box) {
    return checker->prove_narrowly(context, box, verdict == Verdict::Holds ? holding : failing);
  };
}

MapRefinement::MapRefinement(const Context& context, MapTask task, double coverage)
    : task_(std::move(task)),
      coverage_(coverage),
      measure_(task_.region.reals, context.monitor().on_own_account()),
      splitter_(context, task_.region, task_.parameters),
      clock_count_(splitter_.axes().empty() ? 1 : task_.region.integers.count(context.monitor())),
      next_test_(tuning::kBoxesBeforeTightnessTest),
      next_narrow_trial_(tuning::kBoxesBeforeNarrowing) {
  if (const std::vector<bool> has_decades = ranges_with_decades(context); std::ranges::count(has_decades, true) > 0) {
    logarithmic_measure_.emplace(task_.region.reals, context.monitor().on_own_account(), has_decades);
  }
  const ClockValues& all = *splitter_.all_clocks();
  for (std::size_t axis = 0; axis < splitter_.axes().size(); ++axis) {
    if (task_.judge || !splitter_.is_monotone(axis)) continue;
    if (!bisected_ || all.count_along(axis) > all.count_along(*bisected_)) bisected_ = axis;
  }
}

void MapRefinement::run(const Context& context, const std::function<bool()>& is_enough) {
  const Stopwatch clock;
  const auto give_up = [&](const char* reason) {
    is_too_tight_ = true;
    throw Undecided(reason);
  };
  const bool splits_reals = !task_.parameters.reals.empty();
  if (splits_reals && measure_.extent() == regions::Measure::Extent::Unknown)
    give_up("a part of the region is too thin for boxes");
  while ((!refiner_.open().empty() || stuck_share_ > 0) && coverage_without(open_share()) < coverage_) {
    const bool is_due = splits_reals && refiner_.examined() >= next_test_;
    if (coverage_without(stuck_share_) < coverage_ && stuck_share_ > 0) give_up("the threshold is too tight for boxes");
    if (is_due && has_tight_points(context)) give_up("the threshold is too tight for boxes");
    if (is_due) next_test_ *= 2;
    choose_provers();
    refiner_.advance(context, *this);
    if (is_enough()) break;
  }
  log_stage(context.monitor(), clock, "boxes: " + std::to_string(refiner_.examined()) + " examined");
}

/// The narrow prover stays for as long as it decides clearly more boxes than the plain one, which goes first.
void MapRefinement::choose_provers() {
  if (score_ && 2 * score_->narrow <= 3 * score_->plain) {
    score_.reset();
    next_narrow_trial_ = 4 * refiner_.examined();
  } else if (!score_ && task_.narrow_prover && refiner_.examined() >= next_narrow_trial_) {
    score_ = Score{};
  }
}

double MapRefinement::open_share() const {
  double share = stuck_share_;
  for (const Refiner::Entry& entry : refiner_.open()) share += share_of(entry.block);
  return share;
}

std::vector<VerdictBox> MapRefinement::boxes() const {
  std::vector<VerdictBox> all = decided_;
  for (const Refiner::Entry& entry : refiner_.open()) all.push_back(box_of(entry.block, Verdict::Unknown));
  return all;
}

Goal::Examination MapRefinement::examine(const Context& context, Block block) {
  std::vector<VerdictBox> decided;
  Score score;
  Examination result{task_.judge ? decide_by_parts(context, std::move(block), decided)
                                 : decide(context, std::move(block), decided, score)};
  result.commit = [this, score, decided = std::move(decided)]() mutable {
    if (score_) score_ = {score_->plain + score.plain, score_->narrow + score.narrow};
    for (VerdictBox& box : decided) {
      if (box.verdict == Verdict::Unknown) stuck_share_ += std::max(box.share, DBL_MIN);
      if (box.verdict == Verdict::Holds && !first_holding_) first_holding_ = box;
      decided_.push_back(std::move(box));
    }
  };
  return result;
}

/// Gives what is left of the block.
std::vector<Block> MapRefinement::decide(const Context& context, Block block, std::vector<VerdictBox>& decided,
                                         Score& score) const {
  for (std::size_t axis = 0; axis < splitter_.axes().size(); ++axis) {
    if (!splitter_.is_monotone(axis) && block.clocks->count_along(axis) > 1) return with_clocks_halved(context, block);
  }
  const bool is_single = has_one_clock_valuation(block);
  std::vector<double> margins;
  for (const Verdict verdict : {block.likely, other_than(block.likely)}) {
    const auto [count, evidence] = proved_run(context, block, verdict);
    margins.push_back(evidence.margin);
    const bool is_disproved = is_single && evidence.kind == Evidence::Kind::Disproof;
    if (count == 0 && !is_disproved) continue;
    if (is_single || !bisected_ || count == block.clocks->count_along(*bisected_)) {
      decided.push_back(box_of(block, is_disproved ? other_than(verdict) : verdict));
      ++score.plain;
      return {};
    }
    const auto [lower, upper] = block.clocks->ranges[*bisected_];
    const bool from_top = grows_towards(*context.problem, splitter_.axes()[*bisected_], task_.holding_side) ==
                          (verdict == Verdict::Holds);
    auto [proved, rest] = splitter_.cut(block, *bisected_, from_top ? upper - count : lower + count - 1);
    if (from_top) std::swap(proved, rest);
    decided.push_back(box_of(measured(context, std::move(proved), block), verdict));
    block = measured(context, std::move(rest), block);
  }
  if (margins[1] > margins[0]) block.likely = other_than(block.likely);
  if (score_ && task_.narrow_prover(context, block.likely, block.clocks->simplest, block.box).is_proof()) {
    decided.push_back(box_of(block, block.likely));
    ++score.narrow;
    return {};
  }
  if (splitter_.axes().empty() && context.forall.reals.empty() && context.method == Method::Auto) {
    splitter_.update_sensitivities(block, margins[0] + margins[1], [&](const Box& box) {
      return task_.prover(context, Verdict::Holds, block.clocks->simplest, box).margin +
             task_.prover(context, Verdict::Fails, block.clocks->simplest, box).margin;
    });
  }
  return halved(context, block, decided);
}

std::vector<Block> MapRefinement::decide_by_parts(const Context& context, Block block,
                                                  std::vector<VerdictBox>& decided) const {
  const auto [verdict, lacks_corner] = task_.judge(context, splitter_, block);
  if (verdict != Verdict::Unknown) {
    decided.push_back(box_of(block, verdict));
    return {};
  }
  if (lacks_corner) return with_clocks_halved(context, block);
  if (has_one_clock_valuation(block)) return halved(context, block, decided);
  // Where the clock valuations agree at a single point, it is the box that is too large.
  Block probe = block;
  probe.box = probe_in(context, block.box);
  const bool agree = task_.judge(context, splitter_, probe).verdict != Verdict::Unknown;
  return agree ? halved(context, block, decided) : with_clocks_halved(context, block);
}

std::vector<Block> MapRefinement::with_clocks_halved(const Context& context, const Block& block) const {
  auto [low, high] = splitter_.halve_clocks(block);
  return {measured(context, std::move(low), block), measured(context, std::move(high), block)};
}

/// A block that is too small to split is left unknown.
std::vector<Block> MapRefinement::halved(const Context& context, const Block& block,
                                         std::vector<VerdictBox>& decided) const {
  std::vector<Block> halves = splitter_.halves(block, task_.judge ? Splitter::kAllAxes : bisected_);
  if (halves.empty()) decided.push_back(box_of(block, Verdict::Unknown));
  for (Block& half : halves) half = measured(context, std::move(half), block);
  return halves;
}

/// Bisects from the end that is best for the verdict. A proof at the worst corner of a run stands for all of it, if
/// that corner is well-formed.
MapRefinement::Run MapRefinement::proved_run(const Context& context, const Block& block, Verdict verdict) const {
  const std::vector<Variable>& axes = splitter_.axes();
  const auto grows_into_verdict = [&](std::size_t axis) {
    return grows_towards(*context.problem, axes[axis], task_.holding_side) == (verdict == Verdict::Holds);
  };
  IntegerPoint corner = block.clocks->simplest;
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    corner[axes[axis]] =
        grows_into_verdict(axis) ? block.clocks->ranges[axis].first : block.clocks->ranges[axis].second;
  }
  const std::int64_t count = bisected_ ? block.clocks->count_along(*bisected_) : 1;
  Run run;
  std::int64_t too_many = count + 1;
  while (too_many - run.count > (too_many > count ? 1 : std::max<std::int64_t>(1, count / tuning::kStepsInBracket))) {
    const std::int64_t tried = next_probe(run.count, too_many);
    if (bisected_) {
      const auto [lower, upper] = block.clocks->ranges[*bisected_];
      corner[axes[*bisected_]] = grows_into_verdict(*bisected_) ? upper - tried + 1 : lower + tried - 1;
    }
    const bool is_well_formed = axes.empty() || task_.region.integers.contains(corner);
    run.evidence = is_well_formed ? task_.prover(context, verdict, corner, block.box) : Evidence();
    (run.evidence.is_proof() ? run.count : too_many) = tried;
  }
  return run;
}

/// Gives a part of `whole` its share: the greater of those on a linear and on a logarithmic scale.
Block MapRefinement::measured(const Context& context, Block part, const Block& whole) const {
  if (part.clocks != whole.clocks) {
    part.clock_share = fraction(part.clocks->set.count(context.monitor()), clock_count_).get_d();
  }
  const RealSet reals{part.box, task_.region.reals.condition};
  const double linear = task_.parameters.reals.empty() ? 1 : measure_.share_of(reals, 1, context.monitor());
  const double logarithmic = logarithmic_measure_ && !task_.parameters.reals.empty()
                                 ? logarithmic_measure_->share_of(reals, 1, context.monitor())
                                 : linear;
  part.priority =
      part.clock_share * std::max(linear, logarithmic * weight_in_decades(*part.clocks, *splitter_.all_clocks()));
  return part;
}

/// Whether most of a few open blocks have a single point without a provable verdict.
bool MapRefinement::has_tight_points(const Context& context) const {
  const std::vector<Refiner::Entry>& open = refiner_.open();
  const std::size_t count = std::min(open.size(), tuning::kPointsOfTightnessTest);
  std::size_t tight = 0;
  for (std::size_t i = 0; 2 * tight <= count && 2 * (i - tight) < count; ++i) {
    const Block& block = open[i * open.size() / count].block;
    const Box point = probe_in(context, block.box);
    if (task_.judge) {
      Block single{splitter_.clock_values(IntegerSet::only(block.clocks->simplest)), point};
      tight += task_.judge(context, splitter_, single).verdict == Verdict::Unknown ? 1 : 0;
      continue;
    }
    const auto proves = [&](Verdict verdict) {
      return task_.prover(context, verdict, block.clocks->simplest, point).is_proof();
    };
    tight += proves(Verdict::Holds) || proves(Verdict::Fails) ? 0 : 1;
  }
  return 2 * tight > count;
}

double coverage_without(double open_share) {
  // It is far above the rounding errors of a sum of shares.
  constexpr double kMargin = 1e-10;
  return std::max(0.0, 1 - open_share - kMargin);
}

}  // namespace parapet::search
