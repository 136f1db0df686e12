// `check --exists --forall`: the exact partition and boxes take turns, until one has a valuation that holds, or shows
// that there is none.
#include <algorithm>

#include "queries/forall.h"
#include "queries/scopes.h"
#include "queries/synthesis/cells.h"
#include "queries/synthesis/tiling.h"
#include "queries/synthesis/uncontrolled.h"
#include "queries/wording.h"

namespace parapet::queries {
namespace {

constexpr double kSecondsForFirstRound = 1;
constexpr double kGrowthOfRounds = 4;

/// Nothing if the partition leaves the question open.
std::optional<Check> conclusion(const Job& job, const Partition& partition) {
  if (partition.holds.empty() && !partition.open.empty()) return std::nullopt;
  if (partition.holds.empty() && partition.fails.empty()) {
    const Fault& fault = partition.faulty.front().fault;
    return {{Verdict::IllFormed, to_witness(job, fault.integers, fault.reals), std::nullopt, fault.reason}};
  }
  note_skipped(job, partition.faulty);
  if (partition.holds.empty()) return {{Verdict::Fails}};
  const std::optional<Valuation> witness = witness_in(job, partition.holds, Verdict::Holds);
  if (!witness) return std::nullopt;
  return {{Verdict::Holds, to_witness(job, witness->integers, witness->reals)}};
}

/// Of the tiles, it keeps only the largest of each verdict in each tiling. That is all that `conclusion` needs.
Partition digest_of(const Job& job, TiledRegion tiled) {
  Partition& partition = tiled.exact;
  for (Tiling& tiling : tiled.tilings) {
    std::ranges::stable_sort(tiling.tiles, std::greater(), &Tile::share);
    for (const auto& [verdict, scopes] :
         {std::pair(Verdict::Holds, &partition.holds), std::pair(Verdict::Fails, &partition.fails),
          std::pair(Verdict::Unknown, &partition.open)}) {
      const auto tile = std::ranges::find(tiling.tiles, verdict, &Tile::verdict);
      if (tile == tiling.tiles.end()) continue;
      scopes->push_back(unpinned(job, {*tile->integers, {tile->box, tiling.scope.reals.condition}}));
    }
  }
  return std::move(partition);
}

}  // namespace

Check check_exists_forall(const Job& job) {
  const std::vector<ThresholdClass> classes = thresholds(job, "check");
  const Job quiet = job.under(job.monitor().noting_to([](const std::string&) {}));
  const Patience patience;
  bool tries_exact = true;
  bool tries_boxes = !objection_to_boxes(job);
  Rational open_share = fraction(1, 2);
  std::string reason;
  for (double seconds = kSecondsForFirstRound; tries_exact || tries_boxes; seconds *= kGrowthOfRounds) {
    job.monitor().check();
    if (!job.scope.integers.is_bounded()) patience.check(job.monitor());
    if (tries_exact) {
      const Job turn = quiet.under(quiet.monitor().within(seconds));
      const Partition partition = exact_partition(turn, "check");
      if (const std::optional<Check> answer = conclusion(job, partition)) return *answer;
      tries_exact = turn.monitor().stopped().has_value();
      reason = partition.reason;
    }
    const Job turn = quiet.under(quiet.monitor().within(seconds));
    while (tries_boxes) {
      TiledRegion tiled = tile_region(turn, classes, 1 - open_share);
      const bool can_go_on = tiled.is_covered();
      const Partition partition = digest_of(job, std::move(tiled));
      if (const std::optional<Check> answer = conclusion(job, partition)) return *answer;
      if (turn.monitor().stopped() || turn.monitor().seconds_left() < seconds / 2) break;
      tries_boxes = can_go_on;
      open_share /= 16;
    }
  }
  return {.verdict = Verdict::Unknown, .reason = reason};
}

}  // namespace parapet::queries
