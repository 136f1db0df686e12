#include "search/refiner.h"

#include <set>

#include "arith/decimal.h"
#include "search/regions.h"
#include "support/parallel.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

bool is_less_urgent(const Refiner::Entry& a, const Refiner::Entry& b) {
  const auto order = a.block.priority <=> b.block.priority;
  return std::is_eq(order) ? a.serial > b.serial : std::is_lt(order);
}

}  // namespace

std::vector<bool> ranges_with_decades(const Context& context) {
  std::vector<bool> has_decades;
  for (const Interval& range : context.region.reals.box) has_decades.push_back(spans_decades(range));
  return has_decades;
}

Splitter::Splitter(const Context& context, Region region, const ParameterGroup& parameters)
    : problem_(context.problem), region_(std::move(region)), has_decades_(ranges_with_decades(context)) {
  for (const Variable variable : std::set(parameters.reals.begin(), parameters.reals.end())) {
    if (region_.reals.box[variable].lower != region_.reals.box[variable].upper) reals_.push_back(variable);
  }
  for (const Variable variable : parameters.integers) {
    const IntegerRange range = region_.integers.range(variable);
    if (range.lower != range.upper) axes_.push_back(variable);
  }
  all_ = clock_values(region_.integers);
}

std::shared_ptr<const ClockValues> Splitter::clock_values(const IntegerSet& set) const {
  ClockValues values{set, set.simplest().value()};
  for (const Variable variable : axes_) {
    const IntegerRange range = set.range(variable);
    values.ranges.emplace_back(range.lower.value(), range.upper.value());
  }
  return std::make_shared<const ClockValues>(std::move(values));
}

bool Splitter::is_monotone(std::size_t axis) const { return trend(*problem_, axes_[axis]) != Trend::Unknown; }

double Splitter::share_of_side(const Box& box, Variable variable) const {
  const Interval& whole = region_.reals.box[variable];
  const double share = Rational((box[variable].upper - box[variable].lower) / (whole.upper - whole.lower)).get_d();
  return has_decades_[variable] ? std::max(share, decades_of(box[variable]) / decades_of(whole)) : share;
}

double Splitter::width_of(const Box& box) const {
  double width = 0;
  for (const Variable variable : reals_) width = std::max(width, share_of_side(box, variable));
  return width;
}

std::optional<IntegerPoint> Splitter::corner(const Problem& problem, const ClockValues& clocks, Side side) const {
  IntegerPoint point = clocks.simplest;
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    const auto [lower, upper] = clocks.ranges[axis];
    if (lower != upper && trend(problem, axes_[axis]) == Trend::Unknown) return std::nullopt;
    point[axes_[axis]] = grows_towards(problem, axes_[axis], side) ? upper : lower;
  }
  // Trends hold only between well-formed valuations.
  return axes_.empty() || region_.integers.contains(point) ? std::optional(point) : std::nullopt;
}

std::pair<Block, Block> Splitter::cut(const Block& block, std::size_t axis, std::int64_t last) const {
  std::pair<Block, Block> parts(block, block);
  parts.first.clocks = clock_values(block.clocks->set.where(axes_[axis], {std::nullopt, last}));
  parts.second.clocks = clock_values(block.clocks->set.where(axes_[axis], {last + 1, std::nullopt}));
  return parts;
}

std::pair<Block, Block> Splitter::halve_clocks(const Block& block) const {
  const auto rank = [&](std::size_t axis) {
    const std::int64_t count = block.clocks->count_along(axis);
    return std::pair(count > 1 && !is_monotone(axis), count);
  };
  std::size_t best = 0;
  for (std::size_t axis = 1; axis < axes_.size(); ++axis) best = rank(axis) > rank(best) ? axis : best;
  return cut(block, best, next_probe(block.clocks->ranges[best].first, block.clocks->ranges[best].second));
}

std::vector<Block> Splitter::halves(const Block& block, std::optional<std::size_t> spared) const {
  Variable real = 0;
  double widest = 0;
  double highest_cost = 0;
  for (std::size_t i = 0; i < reals_.size(); ++i) {
    const double share = share_of_side(block.box, reals_[i]);
    const double cost = share * (block.sensitivities.empty() ? 1 : block.sensitivities[i]);
    if (share < tuning::kThinnestSide || cost <= highest_cost) continue;
    std::tie(real, widest, highest_cost) = std::tuple(reals_[i], share, cost);
  }
  std::optional<std::size_t> widest_axis;
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    const std::int64_t count = block.clocks->count_along(axis);
    const double share = static_cast<double>(count) / static_cast<double>(all_->count_along(axis));
    if (count == 1 || (axis == spared && widest > 0) || (spared == kAllAxes && highest_cost > 0) || share <= widest)
      continue;
    widest = share;
    widest_axis = axis;
  }
  if (widest == 0) return {};

  std::vector<Block> parts(2, block);
  if (widest_axis) {
    const auto [lower, upper] = block.clocks->ranges[*widest_axis];
    std::tie(parts[0], parts[1]) = cut(block, *widest_axis, next_probe(lower, upper));
  } else {
    const auto& [lower, upper] = block.box[real];
    parts[0].box[real].upper = parts[1].box[real].lower =
        has_decades_[real] ? logarithmic_middle(block.box[real])
                           : simplest_in({(9 * lower + 7 * upper) / 16, (7 * lower + 9 * upper) / 16});
    parts[0].splits = parts[1].splits = block.splits + 1;
  }
  return parts;
}

void Splitter::update_sensitivities(Block& block, double of_block,
                                    const std::function<double(const Box&)>& tightness) const {
  const std::size_t period = std::max<std::size_t>(tuning::kSplitsBetweenSensitivities, reals_.size());
  if (reals_.size() < 2 || block.splits % period != 0) return;
  std::vector<double> gains;
  for (const Variable variable : reals_) {
    if (block.box[variable].lower == block.box[variable].upper) {
      gains.push_back(0);
      continue;
    }
    Box flat = block.box;
    flat[variable].lower = flat[variable].upper = (flat[variable].lower + flat[variable].upper) / 2;
    gains.push_back((tightness(flat) - of_block) / share_of_side(block.box, variable));
  }
  const double greatest = std::ranges::max(gains);
  // No side is left out altogether, since it may matter in a part of the block.
  for (double& gain : gains) gain = std::max(gain / greatest, tuning::kLeastSensitivity);
  block.sensitivities = greatest > 0 ? gains : std::vector<double>();
}

void Refiner::push(Block block) {
  open_.push_back({std::move(block), serials_++});
  std::ranges::push_heap(open_, is_less_urgent);
}

bool Refiner::advance(const Context& context, Goal& goal) {
  if (open_.empty() || !goal.needs(open_.front().block)) return false;
  if (open_.size() > tuning::kMostOpenBoxes) throw Undecided("too many boxes stay open");
  const std::size_t size = std::clamp(open_.size() / 4, tuning::kSmallestBatch, tuning::kLargestBatch);
  std::vector<Block> batch;
  while (batch.size() < size && !open_.empty() && goal.needs(open_.front().block)) {
    std::ranges::pop_heap(open_, is_less_urgent);
    batch.push_back(std::move(open_.back().block));
    open_.pop_back();
  }

  std::vector<std::optional<Goal::Examination>> results(batch.size());
  const auto examine = [&](std::size_t item, const Monitor& monitor) {
    monitor.spend(tuning::kTicksOfBlock);
    const Context own = context.under(monitor);
    const Formula& condition = splitter_.region().reals.condition;
    const bool is_empty = !condition.is_true() && own.decider.is_empty({batch[item].box, condition});
    results[item] = is_empty ? Goal::Examination{} : goal.examine(own, batch[item]);
  };
  const auto commit = [&] {
    for (std::size_t item = 0; item < batch.size(); ++item) {
      if (!results[item]) {
        push(std::move(batch[item]));
        continue;
      }
      ++examined_;
      for (Block& block : results[item]->open) push(std::move(block));
    }
    for (const auto& result : results) {
      if (result && result->commit) result->commit();
    }
  };
  const Monitor& monitor = context.monitor();
  const Ticks before = monitor.spent();
  parallel_batch(is_worth_threads_ || size > tuning::kSmallestBatch ? monitor : monitor.with_threads(1), batch.size(),
                 examine, commit);
  is_worth_threads_ = monitor.spent() - before >= batch.size() * tuning::kWorkOfBoxWorthThreads;
  return true;
}

}  // namespace parapet::search
