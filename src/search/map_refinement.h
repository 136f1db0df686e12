// The refiner's goal for a map: to decide a share of a region. The largest open block is examined first. Within a block
// the widest monotone clock parameter is bisected from both ends, and the block's halves inherit what is left of it.
#pragma once

#include "checkers/checker.h"
#include "regions/volume.h"
#include "search/gradient_ascent.h"
#include "search/refiner.h"
#include "search/requirement.h"

namespace parapet::search {

/// Tries to prove Holds or Fails at a clock valuation, for all points of a closed box that are in a well-formed face.
/// It may be called from several threads at once.
using BoxProver = std::function<Evidence(const Context&, Verdict, const IntegerPoint&, const Box&)>;

BoxProver prover_of(std::shared_ptr<const Checker> checker, const Target& holding);
/// By bounds of second order. The checker has tangents.
BoxProver narrow_prover_of(std::shared_ptr<const Checker> checker, const Target& holding);

/// Proves that the threshold holds in each of `scenarios` at all values of the uncontrolled probability parameters, or
/// that it fails in one at some. It does not read these sides of a box. The smaller the box, the harder it tries.
BoxProver robust_prover(const Context& context, std::vector<BoxProver> scenarios);

/// For the union of some faces, from a prover for each.
BoxProver joint_prover(std::vector<std::pair<RealSet, BoxProver>> faces);

/// What the parts of a requirement show of a block.
struct Judgement {
  Verdict verdict = Verdict::Unknown;
  bool lacks_corner = false;  ///< Whether a part has no bounds until the clock valuations are split.
};

/// Well-formed valuations that one prover serves.
struct MapTask {
  Region region;
  BoxProver prover;
  Side holding_side = Side::Upper;  ///< Where the value must be for the threshold to hold.
  ParameterGroup parameters;        ///< Those to split. The integers are bounded.
  BoxProver narrow_prover;          ///< If it is set, a dearer one for boxes that `prover` leaves. No integer is split.
  GradientAscent::Function margin;  ///< If set, a guess at how well the threshold holds.
  /// For a requirement with several parts, in the place of `prover`. It notes in the block what it has proved.
  std::function<Judgement(const Context&, const Splitter&, Block&)> judge;
};

/// Its verdict is right all over the closed box.
struct VerdictBox {
  Verdict verdict = Verdict::Unknown;
  std::shared_ptr<const IntegerSet> integers;
  Box box;
  double share = 0;  ///< Roughly, of the task's region.
  Verdicts parts;    ///< For a requirement with several.
};

class MapRefinement final : private Goal {
 public:
  MapRefinement(const Context& context, MapTask task, double coverage);
  MapRefinement(const MapRefinement&) = delete;

  /// Refines until the coverage is reached, or `is_enough` says so between two batches. It throws Undecided at a limit,
  /// or if the region is too tight. After Paused it goes on from there.
  void run(
      const Context& context, const std::function<bool()>& is_enough = [] { return false; });

  const Region& region() const { return task_.region; }
  /// Whether boxes cannot do it: the value is too near the threshold on a set that has a volume, or the face is too
  /// thin to measure.
  bool is_too_tight() const { return is_too_tight_; }
  /// At least the share that is open, also on a logarithmic scale where a range spans decades.
  double open_share() const;
  const std::optional<VerdictBox>& first_holding_box() const { return first_holding_; }
  /// They cover the region, and only their borders overlap.
  std::vector<VerdictBox> boxes() const;

 private:
  /// For how many values of the bisected parameter a verdict is proved, and the last evidence.
  struct Run {
    std::int64_t count = 0;
    Evidence evidence;
  };

  /// How many boxes each prover has decided since the narrow one was last called in.
  struct Score {
    std::size_t plain = 0;
    std::size_t narrow = 0;
  };

  void choose_provers();
  bool needs(const Block& /*block*/) const override { return true; }
  Examination examine(const Context& context, Block block) override;
  std::vector<Block> decide(const Context& context, Block block, std::vector<VerdictBox>& decided, Score& score) const;
  std::vector<Block> decide_by_parts(const Context& context, Block block, std::vector<VerdictBox>& decided) const;
  std::vector<Block> halved(const Context& context, const Block& block, std::vector<VerdictBox>& decided) const;
  std::vector<Block> with_clocks_halved(const Context& context, const Block& block) const;
  Run proved_run(const Context& context, const Block& block, Verdict verdict) const;
  Block measured(const Context& context, Block part, const Block& whole) const;
  bool has_tight_points(const Context& context) const;

  MapTask task_;
  double coverage_;
  regions::Measure measure_;
  std::optional<regions::Measure> logarithmic_measure_;  ///< If the range of a probability parameter spans decades.
  Splitter splitter_;
  Refiner refiner_{splitter_, 1};
  std::optional<std::size_t> bisected_;  ///< Counts in Splitter::axes.
  Integer clock_count_;
  std::vector<VerdictBox> decided_;
  std::optional<VerdictBox> first_holding_;
  double stuck_share_ = 0;  ///< Of the blocks that are too small to split.
  std::size_t next_test_;
  bool is_too_tight_ = false;
  std::optional<Score> score_;  ///< While the narrow prover is in use.
  std::size_t next_narrow_trial_;
};

/// The coverage to report if at most this share is open. It is below 1, since something is.
double coverage_without(double open_share);

}  // namespace parapet::search
