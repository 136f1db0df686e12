#include "search/measure.h"

#include <cmath>
#include <random>

#include "search/forall.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

constexpr std::int64_t kFarthestLandmark = std::int64_t{1} << 56;

/// Real clock parameters are measured on a grid, which has this many points between two of the simplest ones.
constexpr std::int64_t kStepsOfRealGrid = 5040;

IntegerSet window_of(const Problem& problem, IntegerSet integers, const std::vector<Region>& landmarks) {
  if (const std::optional<Variable> denominator = problem.denominator) {
    const std::int64_t coarsest = std::min((*integers.simplest())[*denominator], INT64_MAX / kStepsOfRealGrid);
    integers = integers.slice(*denominator, coarsest * kStepsOfRealGrid);
  }
  std::vector<Variable> unbounded;
  for (Variable variable = 0; variable < integers.dimension(); ++variable) {
    if (!integers.range(variable).upper) unbounded.push_back(variable);
  }
  if (unbounded.empty()) return integers;
  std::int64_t farthest = std::max<std::int64_t>(0, std::ranges::max(*integers.simplest()));
  for (const Region& region : landmarks) farthest = std::max(farthest, std::ranges::max(*region.integers.simplest()));
  const std::int64_t reach = std::min(farthest, kFarthestLandmark) * tuning::kReachOverLandmarks +
                             (unbounded.size() <= 2 ? tuning::kReachInPlane : tuning::kReachInSpace);
  for (const Variable variable : unbounded)
    integers = integers.where(variable, {std::nullopt, std::max(reach, farthest)});
  return integers;
}

}  // namespace

RegionMeasure::RegionMeasure(const Context& context, const std::vector<Region>& landmarks)
    : context_(context),
      reals_(pinned(context, context.region).reals, context.monitor()),
      window_(window_of(*context.problem, pinned(context, context.region).integers, landmarks)) {
  // Counting takes constant time in the plane, and goes plane by plane above it.
  std::vector<std::pair<std::int64_t, std::uint64_t>> ranges;
  std::vector<double> widths;
  for (Variable variable = 0; variable < window_.dimension(); ++variable) {
    const auto [lower, upper] = window_.range(variable);
    ranges.emplace_back(*lower, static_cast<std::uint64_t>(*upper) - static_cast<std::uint64_t>(*lower) + 1);
    widths.push_back(static_cast<double>(ranges.back().second));
  }
  std::ranges::sort(widths, std::greater());
  double planes = 1;
  for (std::size_t i = 2; i < widths.size(); ++i) planes *= widths[i];
  if (planes <= tuning::kMostStepsToCount) {
    count_ = window_.count(Monitor());
    return;
  }
  std::mt19937_64 random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): the samples are to be the same in every run.
  for (std::size_t i = 0; i < tuning::kSamplesToMeasureBy; ++i) {
    IntegerPoint point;
    for (const auto& [lower, width] : ranges) point.push_back(lower + static_cast<std::int64_t>(random() % width));
    if (window_.contains(point)) samples_.push_back(std::move(point));
  }
}

double RegionMeasure::share_of_integers(const IntegerSet& integers) const {
  double share = 1;
  attempt(context_.monitor(), [&](const Monitor& monitor) {
    if (count_) {
      share = fraction(integers.intersected(window_, monitor).count(monitor), *count_).get_d();
    } else if (!samples_.empty()) {
      double hits = 0;
      for (const IntegerPoint& point : samples_) {
        monitor.check();
        hits += integers.contains(point) ? 1 : 0;
      }
      share = std::min(1.0, (hits + 3 * std::sqrt(hits + 1)) / static_cast<double>(samples_.size()));
    }
  });
  return share;
}

double RegionMeasure::share_of(const Region& region) const {
  const Region own = pinned(context_, region);
  const double counted = share_of_integers(own.integers);
  if (reals_.extent() != regions::Measure::Extent::Positive) return counted;
  return counted * reals_.share_of(own.reals, tuning::kBoxesToMeasureBy, context_.monitor());
}

}  // namespace parapet::search
