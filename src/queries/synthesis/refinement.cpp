// The largest open blocks are examined first, in batches whose size does not depend on the threads. Within a block, the
// widest monotone clock parameter is bisected from both ends, and the halves of the block inherit what is left of it.
#include "queries/synthesis/refinement.h"

#include <algorithm>

#include "queries/monotone.h"
#include "queries/synthesis/coverage.h"
#include "queries/synthesis/halving.h"
#include "queries/wording.h"
#include "support/parallel.h"

namespace parapet::queries {
namespace {

constexpr std::size_t kSmallestBatch = 8;
constexpr std::size_t kLargestBatch = 1024;
constexpr std::size_t kMostOpenBlocks = 100'000;
/// So much of a time limit is kept back for merging and printing.
constexpr double kSecondsToWriteTile = 2e-5;
/// Bounds are rounded, so a thinner box gains nothing by a split.
constexpr double kThinnestSide = 0x1p-44;
/// The halves of a block bisect again, so its own bracket need not be finer than this part of it.
constexpr std::int64_t kStepsInBracket = 8;
constexpr unsigned kSplitsBetweenWeighings = 5;
constexpr double kLeastInfluence = 0x1p-12;
constexpr std::size_t kBlocksBeforeTightnessTest = 24;
constexpr std::size_t kPointsOfTightnessTest = 7;
constexpr long kSpecksInSide = 256;

struct Span {
  std::int64_t lower = 0;
  std::int64_t upper = 0;

  std::int64_t count() const { return upper - lower + 1; }
};

/// Clock values of the task, not none.
struct Clocks {
  IntegerSet set;
  IntegerPoint point;       ///< One of them.
  std::vector<Span> spans;  ///< For each of Task::integers.
  double share = 1;
};

struct Block {
  std::shared_ptr<const Clocks> clocks;
  Box box;
  double share = 0;
  Verdict likely = Verdict::Holds;
  unsigned splits = 0;
  /// For each of Task::reals, how much a unit of its share costs the bounds, from 0 to 1. Empty if all are alike.
  std::vector<double> influences;
};

struct Outcome {
  std::vector<Tile> tiles;
  std::vector<Block> open;
};

/// Examines single blocks, on any thread.
class Examiner {
 public:
  Examiner(const Job& job, const Task& task)
      : job_(job),
        task_(task),
        measure_(task.scope.reals, job.monitor()),
        count_(task.integers.empty() ? 1 : task.scope.integers.count()),
        all_(clocks_of(task.scope.integers)) {
    for (std::size_t axis = 0; axis < task.integers.size(); ++axis) {
      if (is_monotone(axis) && (!bisected_ || all_->spans[axis].count() > all_->spans[*bisected_].count())) {
        bisected_ = axis;
      }
    }
  }

  bool can_measure() const { return measure_.extent() != regions::Measure::Extent::Unknown; }
  Block whole() const { return {all_, task_.scope.reals.box, 1}; }

  static Tile tile_of(const Block& block, Verdict verdict) {
    return {verdict, {block.clocks, &block.clocks->set}, block.box, block.share};
  }

  Outcome examine(Block block, unsigned worker) const {
    const Formula& condition = task_.scope.reals.condition;
    if (!condition.is_true() && job_.decider.is_empty({block.box, condition})) return {};
    Outcome outcome;
    for (std::size_t axis = 0; axis < task_.integers.size(); ++axis) {
      if (!is_monotone(axis) && block.clocks->spans[axis].count() > 1) return {.open = halved_clocks(block, axis)};
    }
    const Verdict first = block.likely;
    std::vector<double> margins;
    for (const Verdict verdict : {first, first == Verdict::Holds ? Verdict::Fails : Verdict::Holds}) {
      const auto [count, margin] = proved_run(block, verdict, worker);
      margins.push_back(margin);
      if (count == 0) continue;
      if (!bisected_ || count == block.clocks->spans[*bisected_].count()) {
        outcome.tiles.push_back(tile_of(block, verdict));
        return outcome;
      }
      const Span span = block.clocks->spans[*bisected_];
      const bool from_top = grows_into(*bisected_, verdict);
      const auto [low, high] = cut(block, *bisected_, from_top ? span.upper - count : span.lower + count - 1);
      outcome.tiles.push_back(tile_of(from_top ? high : low, verdict));
      block = from_top ? low : high;
    }
    if (margins[1] > margins[0]) block.likely = first == Verdict::Holds ? Verdict::Fails : Verdict::Holds;
    const bool has_margins = block.clocks->spans.empty() && job_.forall.reals.empty() && job_.method == Method::Auto;
    if (has_margins && task_.reals.size() > 1 && block.splits % kSplitsBetweenWeighings == 0) {
      block.influences = influences_in(block, margins[0] + margins[1], worker);
    }
    outcome.open = halved(block);
    if (outcome.open.empty()) outcome.tiles.push_back(tile_of(block, Verdict::Unknown));
    return outcome;
  }

  /// Whether even one point of the block has no provable verdict. It is off the diagonals, where borders often run.
  bool is_tight_in(const Block& block) const {
    Box point = block.box;
    long share = 0;
    for (Interval& side : point) {
      const Rational width = side.upper - side.lower;
      share = (share + 41) % 101;
      side.lower = side.upper = side.lower + width * share / 101;
      // The size of a box tells a robust prover how hard to try.
      if (!job_.forall.reals.empty()) side.upper += width / kSpecksInSide;
    }
    return !task_.prover(Verdict::Holds, block.clocks->point, point, 0).is_proof &&
           !task_.prover(Verdict::Fails, block.clocks->point, point, 0).is_proof;
  }

 private:
  bool is_monotone(std::size_t axis) const { return trend(*job_.problem, task_.integers[axis]) != Trend::Unknown; }

  /// Whether growth along the axis works for the verdict.
  bool grows_into(std::size_t axis, Verdict verdict) const {
    return grows_towards(*job_.problem, task_.integers[axis], task_.holding_side) == (verdict == Verdict::Holds);
  }

  std::shared_ptr<const Clocks> clocks_of(const IntegerSet& set) const {
    Clocks clocks{set, set.simplest().value()};
    for (const Variable variable : task_.integers) {
      const IntegerRange range = set.range(variable);
      clocks.spans.push_back({range.lower.value(), range.upper.value()});
    }
    if (!task_.integers.empty()) clocks.share = fraction(set.count(), count_).get_d();
    return std::make_shared<const Clocks>(std::move(clocks));
  }

  struct Run {
    std::int64_t count = 0;
    double margin = 0;
  };

  /// For how many values of the bisected parameter, from its best end on, the verdict is proved. A proof at the worst
  /// corner of a run stands for all of it, if that corner is well-formed.
  Run proved_run(const Block& block, Verdict verdict, unsigned worker) const {
    const std::vector<Span>& spans = block.clocks->spans;
    IntegerPoint corner = block.clocks->point;
    for (std::size_t axis = 0; axis < spans.size(); ++axis) {
      corner[task_.integers[axis]] = grows_into(axis, verdict) ? spans[axis].lower : spans[axis].upper;
    }
    const std::int64_t count = bisected_ ? spans[*bisected_].count() : 1;
    Run proved;
    std::int64_t too_many = count + 1;
    while (too_many - proved.count > (too_many > count ? 1 : std::max<std::int64_t>(1, count / kStepsInBracket))) {
      const std::int64_t tried = proved.count + (too_many - proved.count) / 2;
      if (bisected_) {
        const Span& span = spans[*bisected_];
        corner[task_.integers[*bisected_]] =
            grows_into(*bisected_, verdict) ? span.upper - tried + 1 : span.lower + tried - 1;
      }
      const bool is_sound = spans.empty() || all_->set.contains(corner);
      const Evidence evidence = is_sound ? task_.prover(verdict, corner, block.box, worker) : Evidence();
      (evidence.is_proof ? proved.count : too_many) = tried;
      proved.margin = evidence.margin;
    }
    return proved;
  }

  /// The values up to `last`, which is not the greatest, and those beyond.
  std::pair<Block, Block> cut(const Block& block, std::size_t axis, std::int64_t last) const {
    const auto within = [&](const IntegerRange& range) {
      Block part = block;
      part.clocks = clocks_of(block.clocks->set.where(task_.integers[axis], range));
      part.share *= part.clocks->share / block.clocks->share;
      return part;
    };
    return {within({std::nullopt, last}), within({last + 1, std::nullopt})};
  }

  std::vector<Block> halved_clocks(const Block& block, std::size_t axis) const {
    const Span& span = block.clocks->spans[axis];
    auto [low, high] = cut(block, axis, span.lower + (span.upper - span.lower) / 2);
    return {std::move(low), std::move(high)};
  }

  double share_of_side(const Block& block, Variable variable) const {
    return greatest_width(block.box, task_.scope.reals.box, {variable}).share;
  }

  /// What the sum of both margins gains if one side shrinks to its middle. No side is left out altogether,
  /// since it may matter in a part of the block.
  std::vector<double> influences_in(const Block& block, double margins, unsigned worker) const {
    std::vector<double> influences;
    for (const Variable variable : task_.reals) {
      const double share = share_of_side(block, variable);
      Box flat = block.box;
      flat[variable].lower = flat[variable].upper = (flat[variable].lower + flat[variable].upper) / 2;
      double gain = -margins;
      for (const Verdict verdict : {Verdict::Holds, Verdict::Fails}) {
        gain += task_.prover(verdict, block.clocks->point, flat, worker).margin;
      }
      influences.push_back(share == 0 ? 0 : gain / share);
    }
    const double greatest = std::ranges::max(influences);
    if (greatest <= 0) return {};
    for (double& influence : influences) influence = std::max(influence / greatest, kLeastInfluence);
    return influences;
  }

  /// The side whose split is likely to tighten the bounds most.
  Width costliest_side(const Block& block) const {
    Width costliest;
    double highest = 0;
    for (std::size_t i = 0; i < task_.reals.size(); ++i) {
      const double share = share_of_side(block, task_.reals[i]);
      const double cost = share * (block.influences.empty() ? 1 : block.influences[i]);
      if (share < kThinnestSide || cost <= highest) continue;
      highest = cost;
      costliest = {task_.reals[i], share};
    }
    return costliest;
  }

  /// None if the block is too small.
  std::vector<Block> halved(const Block& block) const {
    const Width real = costliest_side(block);
    double widest = real.share;
    std::optional<std::size_t> widest_axis;
    for (std::size_t axis = 0; axis < task_.integers.size(); ++axis) {
      const auto count = static_cast<double>(block.clocks->spans[axis].count());
      const double share = count / static_cast<double>(all_->spans[axis].count());
      if (count == 1 || (axis == bisected_ && widest > 0) || share <= widest) continue;
      widest = share;
      widest_axis = axis;
    }
    if (widest_axis) return halved_clocks(block, *widest_axis);
    if (widest == 0) return {};
    std::vector<Block> halves;
    auto [low, high] = halves_of(block.box, real.variable);
    for (Box* box : {&low, &high}) {
      const double share = measure_.share_of({*box, task_.scope.reals.condition}, 1, job_.monitor());
      halves.push_back({block.clocks, std::move(*box), share * block.clocks->share, block.likely, block.splits + 1,
                        block.influences});
    }
    return halves;
  }

  const Job& job_;
  const Task& task_;
  regions::Measure measure_;
  Integer count_;
  std::shared_ptr<const Clocks> all_;
  std::optional<std::size_t> bisected_;  ///< Counts in Task::integers.
};

class Refinement {
 public:
  Refinement(const Job& job, const Task& task) : job_(job), examiner_(job, task), tiling_{task.scope} {
    add({.open = {examiner_.whole()}});
  }

  Tiling run(const Rational& coverage, const std::function<void(double)>& progress) {
    const Stopwatch clock;
    const double wanted = to_number(coverage).approx;
    try {
      std::size_t next_test = kBlocksBeforeTightnessTest;
      while (examiner_.can_measure() && !open_.empty() && coverage_without(open_share()) < wanted) {
        if (open_.size() > kMostOpenBlocks) throw Undecided("too many boxes stay open; ask for a lower --coverage");
        const double reserve = kSecondsToWriteTile * static_cast<double>(open_.size() + tiling_.tiles.size());
        job_.monitor().check();
        if (job_.monitor().seconds_left().value_or(reserve) < reserve) throw Undecided("the time limit was reached");
        if (examined_ >= next_test) {
          next_test *= 2;
          if (is_tight()) break;
        }
        examine_batch();
        progress(std::max(0.0, 1 - open_share()));
      }
      const bool is_covered = (open_.empty() && !has_stuck_tile_) || coverage_without(open_share()) >= wanted;
      tiling_.end = is_covered ? Tiling::End::Covered : Tiling::End::Tight;
      tiling_.reason = is_covered ? "the coverage is reached without it" : "the threshold is too tight for boxes";
      if (!examiner_.can_measure()) tiling_.reason = "a part of the region is too thin for boxes";
    } catch (const Undecided& limit) {
      tiling_.end = Tiling::End::Stopped;
      tiling_.reason = limit.what();
    }
    tiling_.open_share = open_share();
    for (const Block& block : open_) tiling_.tiles.push_back(Examiner::tile_of(block, Verdict::Unknown));
    log_stage(job_.monitor(), clock, "boxes: " + std::to_string(examined_) + " examined");
    return std::move(tiling_);
  }

 private:
  static bool is_smaller(const Block& a, const Block& b) { return a.share < b.share; }

  double open_share() const {
    double share = stuck_share_;
    for (const Block& block : open_) share += block.share;
    return share;
  }

  void add(Outcome outcome) {
    for (Tile& tile : outcome.tiles) {
      if (tile.verdict == Verdict::Unknown) {
        has_stuck_tile_ = true;
        stuck_share_ += tile.share;
      }
      tiling_.tiles.push_back(std::move(tile));
    }
    for (Block& block : outcome.open) {
      open_.push_back(std::move(block));
      std::ranges::push_heap(open_, is_smaller);
    }
  }

  void examine_batch() {
    const std::size_t size = std::min(open_.size(), std::clamp(open_.size() / 4, kSmallestBatch, kLargestBatch));
    std::vector<Outcome> outcomes(size);
    for (Outcome& outcome : outcomes) {
      std::ranges::pop_heap(open_, is_smaller);
      outcome.open.push_back(std::move(open_.back()));
      open_.pop_back();
    }
    std::optional<std::string> limit;
    try {
      parallel_for(job_.monitor(), size, [&](std::size_t item, unsigned worker) {
        job_.monitor().check();
        outcomes[item] = examiner_.examine(outcomes[item].open.front(), worker);
      });
    } catch (const Undecided& error) {
      limit = error.what();
    } catch (const std::bad_alloc&) {
      limit = kOutOfMemory;
    }
    examined_ += size;
    for (Outcome& outcome : outcomes) add(std::move(outcome));
    if (limit) throw Undecided(*limit);
  }

  bool is_tight() const {
    const std::size_t count = std::min(open_.size(), kPointsOfTightnessTest);
    std::size_t tight = 0;
    for (std::size_t i = 0; 2 * tight <= count && 2 * (i - tight) < count; ++i) {
      tight += examiner_.is_tight_in(open_[i * open_.size() / count]) ? 1 : 0;
    }
    return 2 * tight > count;
  }

  const Job& job_;
  Examiner examiner_;
  Tiling tiling_;
  std::vector<Block> open_;  ///< A heap.
  std::size_t examined_ = 0;
  bool has_stuck_tile_ = false;
  double stuck_share_ = 0;
};

}  // namespace

Tiling refine(const Job& job, const Task& task, const Rational& coverage, const std::function<void(double)>& progress) {
  return Refinement(job, task).run(coverage, progress);
}

}  // namespace parapet::queries
