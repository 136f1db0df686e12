#include "zones/guide.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "support/id.h"

namespace parapet {
namespace {

constexpr std::int64_t kLargestTerm = std::int64_t{1} << 54U;
/// A slope has 32 bits, so a parameter with a larger coefficient is held instead.
constexpr std::int64_t kLargestCoefficient = 1 << 20U;
constexpr std::size_t kRecentRecords = 512;

std::int64_t add_product(std::int64_t sum, std::int64_t a, std::int64_t b) {
  std::int64_t product = 0;
  if (__builtin_mul_overflow(a, b, &product) || __builtin_add_overflow(sum, product, &sum)) {
    throw Undecided("a clock bound does not fit into 64 bits");
  }
  return sum;
}

Slope difference(Slope a, const Slope& b) {
  for (std::size_t i = 0; i < kMostSymbolic; ++i) a[i] -= b[i];
  return a;
}

}  // namespace

Guide::Guide(IntegerPoint point, std::vector<Variable> symbolic)
    : point_(std::move(point)), symbolic_(std::move(symbolic)), held_(point_.size()) {
  if (symbolic_.size() > kMostSymbolic) symbolic_.resize(kMostSymbolic);
  if (is_symbolic()) recent_.resize(kRecentRecords);
}

Guide::Guide(IntegerPoint point, ParameterSpace parameters)
    : point_(std::move(point)), parameters_(std::make_unique<ParameterSpace>(std::move(parameters))) {}

Guide::Guide(Corners box) : point_(std::move(box.lower)), upper_corner_(std::move(box.upper)), held_(point_.size()) {}

std::int64_t Guide::value(const Term& term) const {
  if (term.coefficients.size() > point_.size()) throw Undecided("a DBM has no symbolic floor");
  std::int64_t sum = term.constant;
  for (std::size_t i = 0; i < term.coefficients.size(); ++i) {
    const bool is_raised = term.coefficients[i] > 0 && !upper_corner_.empty();
    sum = add_product(sum, term.coefficients[i], is_raised ? upper_corner_[i] : point_[i]);
  }
  if (sum > kLargestTerm || sum < -kLargestTerm) throw Undecided("a clock bound is beyond 2^54");
  return sum;
}

Bound Guide::bound(const Term& term, Strictness strictness) {
  if (parameters_) {
    Term rest = term;
    for (const Variable i : parameters_->variables()) {
      if (i < rest.coefficients.size()) rest.coefficients[i] = 0;
    }
    rest.coefficients.resize(std::min(rest.coefficients.size(), point_.size()));
    return {raw_bound(value(rest), strictness), parameters_->name(term.coefficients, point_.size())};
  }
  Bound result{raw_bound(value(term), strictness)};
  for (std::size_t i = 0; i < term.coefficients.size(); ++i) {
    const std::int64_t coefficient = term.coefficients[i];
    const auto slot = std::find(symbolic_.begin(), symbolic_.end(), i);
    if (slot != symbolic_.end() && std::abs(coefficient) <= kLargestCoefficient) {
      result.slope[slot - symbolic_.begin()] = static_cast<std::int32_t>(coefficient);
    } else if (coefficient != 0) {
      held_[i] = true;
    }
  }
  return result;
}

std::size_t Guide::SlopeHash::operator()(const Slope& slope) const {
  constexpr Slope kFactors = {1, 23, 547, 12697, 292037, 6716867};
  std::size_t hash = 0;
  for (std::size_t i = 0; i < kMostSymbolic; ++i) hash += static_cast<std::size_t>(slope[i]) * kFactors[i];
  return hash;
}

// A raw bound grows by twice its slope, so on integer points the slack is half the raw difference, rounded down.
void Guide::record(const Bound& a, const Bound& b) {
  const std::int64_t slack = (b.raw - a.raw) >> 1U;
  const Slope slope = difference(b.slope, a.slope);
  Recorded& recent = recent_[SlopeHash()(slope) % kRecentRecords];
  if (recent.slope == slope && recent.slack <= slack) return;
  const auto [entry, added] = slack_.try_emplace(slope, slack);
  entry->second = std::min(entry->second, slack);
  recent = {slope, entry->second};
}

HalfSpace Guide::half_space(const Bound& a, const Bound& b) const {
  return around_guide(difference(b.slope, a.slope), (b.raw - a.raw) >> 1U);
}

HalfSpace Guide::around_guide(const Slope& slope, std::int64_t slack) const {
  HalfSpace result{std::vector<std::int64_t>(point_.size()), slack};
  for (std::size_t slot = 0; slot < symbolic_.size(); ++slot) {
    result.coefficients[symbolic_[slot]] = slope[slot];
    result.constant = add_product(result.constant, -slope[slot], point_[symbolic_[slot]]);
  }
  return result;
}

std::vector<HalfSpace> Guide::assumptions() const {
  std::map<Slope, std::int64_t> tightest;
  for (const auto& [recorded, slack] : slack_) {
    ensure(slack >= 0, "what is relied on holds at the guide");
    std::int32_t divisor = 0;
    for (const std::int32_t coefficient : recorded) divisor = std::gcd(divisor, coefficient);
    Slope slope = recorded;
    for (std::int32_t& coefficient : slope) coefficient /= divisor;
    const auto [entry, added] = tightest.try_emplace(slope, slack / divisor);
    entry->second = std::min(entry->second, slack / divisor);
  }
  std::vector<HalfSpace> result;
  result.reserve(tightest.size());
  for (const auto& [slope, slack] : tightest) result.push_back(around_guide(slope, slack));
  for (std::size_t i = 0; i < held_.size(); ++i) {
    if (!held_[i]) continue;
    for (const std::int64_t sign : {1, -1}) {
      result.push_back({std::vector<std::int64_t>(i + 1), -sign * point_[i]});
      result.back().coefficients[i] = sign;
    }
  }
  return result;
}

}  // namespace parapet
