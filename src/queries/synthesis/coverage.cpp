#include "queries/synthesis/coverage.h"

#include <algorithm>

#include "queries/scopes.h"
#include "queries/synthesis/uncontrolled.h"

namespace parapet::queries {
namespace {

constexpr std::size_t kBoxesToMeasureBy = 400;
/// Counting takes constant time in the plane, and goes plane by plane above it.
constexpr std::int64_t kReachInPlane = 1'000'000;
constexpr std::int64_t kReachInSpace = 100;
constexpr std::int64_t kReachOverLandmarks = 16;
constexpr std::int64_t kFarthestLandmark = std::int64_t{1} << 56;
/// It is far above the rounding errors of a sum of shares.
constexpr double kMarginOfShare = 1e-10;

IntegerSet window_of(IntegerSet integers, const std::vector<Scope>& landmarks) {
  std::vector<Variable> unbounded;
  for (Variable variable = 0; variable < integers.dimension(); ++variable) {
    if (!integers.range(variable).upper) unbounded.push_back(variable);
  }
  if (unbounded.empty()) return integers;
  std::int64_t farthest = std::ranges::max(*integers.simplest());
  for (const Scope& scope : landmarks) farthest = std::max(farthest, std::ranges::max(*scope.integers.simplest()));
  const std::int64_t reach = std::min(farthest, kFarthestLandmark) * kReachOverLandmarks +
                             (unbounded.size() <= 2 ? kReachInPlane : kReachInSpace);
  for (const Variable variable : unbounded) integers = integers.where(variable, {0, std::max(reach, farthest)});
  return integers;
}

}  // namespace

RegionMeasure::RegionMeasure(const Job& job, const std::vector<Scope>& landmarks)
    : job_(job),
      reals_(pinned(job, job.scope).reals, job.monitor()),
      window_(window_of(pinned(job, job.scope).integers, landmarks)),
      count_(window_.count()) {}

double RegionMeasure::share_of(const Scope& scope) const {
  const Scope own = pinned(job_, scope);
  const double counted = fraction((own.integers & window_).count(), count_).get_d();
  if (reals_.extent() != regions::Measure::Extent::Positive) return counted;
  return counted * reals_.share_of(own.reals, kBoxesToMeasureBy, job_.monitor());
}

double coverage_without(double open_share) { return std::max(0.0, 1 - open_share - kMarginOfShare); }

std::vector<OpenShare> wholly_open(const std::vector<Scope>& scopes) {
  std::vector<OpenShare> open;
  for (Scope& scope : merged_by_face(scopes)) open.push_back({std::move(scope)});
  return open;
}

double coverage_of(const Job& job, const std::vector<OpenShare>& open) {
  std::vector<Scope> scopes;
  scopes.reserve(open.size());
  for (const OpenShare& part : open) scopes.push_back(part.scope);
  const RegionMeasure measure(job, scopes);
  double share = 0;
  for (const OpenShare& part : open) share += part.share * measure.share_of(part.scope);
  return coverage_without(share);
}

}  // namespace parapet::queries
