// The one loop that splits boxes. What is done with a box, and when to stop, is up to a goal: a witness, an optimum or
// a map. The most urgent boxes are examined side by side, in batches whose size does not depend on the threads.
#pragma once

#include "checkers/context.h"

namespace parapet::search {

/// Clock valuations, not none, with the range of each parameter that varies in the refiner's region.
struct ClockValues {
  IntegerSet set;
  IntegerPoint simplest;
  std::vector<std::pair<std::int64_t, std::int64_t>> ranges;  ///< For each of Splitter::axes.

  std::int64_t count_along(std::size_t axis) const { return ranges[axis].second - ranges[axis].first + 1; }
};

/// Clock valuations times a closed box of probability valuations.
struct Block {
  std::shared_ptr<const ClockValues> clocks;
  Box box;
  Extended priority;  ///< The highest is examined first, and of equal ones the oldest.
  unsigned splits = 0;
  /// For each real parameter that is split, how much its width loosens the bounds, from 0 to 1. Empty if all are alike.
  std::vector<double> sensitivities;

  // What goals remember of a block. Its halves inherit it.
  bool is_bounded = false;          ///< Whether the priority is the block's own bound, and not that of its parent.
  unsigned next_narrowing = 0;      ///< After so many splits, Checker::narrow is worth another try.
  bool is_narrow = false;           ///< Whether that has given a tighter bound than Checker::bound.
  Verdict likely = Verdict::Holds;  ///< The verdict to try first.
  std::vector<Verdict> parts;       ///< What is proved of the parts of a requirement. Empty at first.
  double clock_share = 1;           ///< Of the refiner's clock valuations.
};

/// For each probability parameter, whether its range in the context's region is to be read on a logarithmic scale.
std::vector<bool> ranges_with_decades(const Context& context);

/// The geometry of the blocks of a well-formed region. Safe across threads.
class Splitter {
 public:
  static constexpr std::size_t kAllAxes = SIZE_MAX;

  /// It splits `reals`, and those of `integers` that vary in the region, where they are bounded.
  Splitter(const Context& context, Region region, const ParameterGroup& parameters);

  const Region& region() const { return region_; }
  const std::shared_ptr<const ClockValues>& all_clocks() const { return all_; }
  /// For a part of the region's clock valuations.
  std::shared_ptr<const ClockValues> clock_values(const IntegerSet& set) const;
  /// The probability parameters that it splits, in rising order.
  const std::vector<Variable>& reals() const { return reals_; }
  /// The integer parameters that it splits.
  const std::vector<Variable>& axes() const { return axes_; }
  bool is_monotone(std::size_t axis) const;
  /// The greatest share of its range that a real parameter spans in `box`.
  double width_of(const Box& box) const;

  /// A valuation of the region whose value bounds that of all the block's clock valuations on `side`, if trends show
  /// one.
  std::optional<IntegerPoint> corner(const ClockValues& clocks, Side side) const {
    return corner(*problem_, clocks, side);
  }
  /// Likewise, for another property.
  std::optional<IntegerPoint> corner(const Problem& problem, const ClockValues& clocks, Side side) const;
  /// The values up to `last` along an axis, which is not the greatest, and those beyond.
  std::pair<Block, Block> cut(const Block& block, std::size_t axis, std::int64_t last) const;
  /// Halves the clock valuations, of which there are several, first along the parameters that are not monotone.
  std::pair<Block, Block> halve_clocks(const Block& block) const;
  /// Halves the side that matters most, which is the axis `spared` only if it is the last; kAllAxes spares all. None if
  /// the block is too small. A cut is at a short fraction that depends on its side alone, so that neighbours can be
  /// merged again.
  std::vector<Block> halves(const Block& block, std::optional<std::size_t> spared = {}) const;

  /// Every few splits, measures what each side costs: by how much `tightness` rises from `of_block` if the side shrinks
  /// to its middle.
  void update_sensitivities(Block& block, double of_block, const std::function<double(const Box&)>& tightness) const;

 private:
  double share_of_side(const Box& box, Variable variable) const;

  std::shared_ptr<const Problem> problem_;
  Region region_;
  std::vector<bool> has_decades_;  ///< For each probability parameter.
  std::vector<Variable> reals_;
  std::vector<Variable> axes_;
  std::shared_ptr<const ClockValues> all_;
};

class Goal {
 public:
  /// What an examination has shown.
  struct Examination {
    std::vector<Block> open;       ///< What is left of the block.
    std::function<void()> commit;  ///< If set, it is called on the refiner's thread, in the order of the batch.
  };

  virtual ~Goal() = default;
  /// Whether to go on with this block, which is the most urgent one.
  virtual bool needs(const Block& block) const = 0;
  /// It is called from several threads at once, so it leaves all changes to `commit`. It throws Undecided to give up.
  virtual Examination examine(const Context& context, Block block) = 0;
};

class Refiner {
 public:
  /// It starts with the whole region, at this priority.
  Refiner(const Splitter& splitter, Extended priority) : splitter_(splitter) {
    push({splitter.all_clocks(), splitter.region().reals.box, std::move(priority)});
  }

  /// Examines one batch of blocks, and says whether the goal needed any. After Undecided no block is lost.
  bool advance(const Context& context, Goal& goal);

  /// The blocks that are left, as a heap: the first is the most urgent.
  struct Entry {
    Block block;
    std::size_t serial = 0;
  };
  const std::vector<Entry>& open() const { return open_; }
  std::size_t examined() const { return examined_; }

 private:
  void push(Block block);

  const Splitter& splitter_;
  std::vector<Entry> open_;
  std::size_t serials_ = 0;
  std::size_t examined_ = 0;
  bool is_worth_threads_ = true;
};

}  // namespace parapet::search
