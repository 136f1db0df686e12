#include "regions/simplex.h"

#include <algorithm>
#include <numeric>

#include "support/tuning.h"

namespace parapet::regions {
namespace {

std::int64_t product_sum(std::int64_t a, std::int64_t u, std::int64_t b, std::int64_t v) {
  const Wide sum = Wide{a} * u + Wide{b} * v;
  if (sum >= INT64_MAX / 2 || sum <= INT64_MIN / 2) throw Simplex::GaveUp();
  return static_cast<std::int64_t>(sum);
}

std::int64_t rounded_down(std::int64_t dividend, std::int64_t divisor) {
  return divisor == 1 ? dividend : dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
}

}  // namespace

Simplex::Simplex(std::size_t dimension)
    : width_(dimension + kFirstColumn), nonbasic_(width_, UINT32_MAX), is_restricted_(dimension) {
  std::iota(nonbasic_.begin() + kFirstColumn, nonbasic_.end(), 0);
}

void Simplex::combine(std::int64_t* target, std::int64_t a, std::int64_t b, const std::int64_t* other) const {
  std::int64_t divisor = target[kDenominator] = product_sum(a, target[kDenominator], 0, 0);
  for (std::size_t k = kConstant; k < width_; ++k) {
    target[k] = product_sum(a, target[k], b, other[k]);
    if (divisor != 1) divisor = std::gcd(divisor, target[k]);
  }
  for (std::size_t k = 0; k < width_ && divisor != 1; ++k) target[k] /= divisor;
}

std::size_t Simplex::append(const LinearTerm& term) {
  const auto coefficient = [&](std::size_t variable) {
    const bool is_coordinate = variable < std::min(term.coefficients.size(), width_ - kFirstColumn);
    return is_coordinate ? product_sum(1, term.coefficients[variable], 0, 0) : 0;
  };
  const std::size_t added = basic_.size();
  entries_.resize(entries_.size() + width_);
  std::int64_t* own = row(added);
  own[kDenominator] = 1;
  own[kConstant] = product_sum(1, term.constant, 0, 0);
  for (std::size_t k = kFirstColumn; k < width_; ++k) own[k] = coefficient(nonbasic_[k]);
  for (std::size_t r = 0; r < added; ++r) {
    const std::int64_t factor = coefficient(basic_[r]);
    if (factor != 0) combine(own, row(r)[kDenominator], product_sum(factor, own[kDenominator], 0, 0), row(r));
  }
  basic_.push_back(is_restricted_.size());
  is_restricted_.push_back(0);
  return added;
}

void Simplex::remove_row(std::size_t r) {
  basic_[r] = basic_.back();
  basic_.pop_back();
  if (r != basic_.size()) std::copy_n(row(basic_.size()), width_, row(r));
  entries_.resize(basic_.size() * width_);
}

void Simplex::pivot(std::size_t r, std::size_t column) {
  std::int64_t* own = row(r);
  std::swap(own[kDenominator], own[column]);
  if (own[kDenominator] < 0) {
    own[kDenominator] = -own[kDenominator];
  } else {
    for (std::size_t k = kConstant; k < width_; ++k) own[k] = -own[k];
  }
  own[column] = -own[column];
  std::swap(basic_[r], nonbasic_[column]);
  for (std::size_t other = 0; other < basic_.size(); ++other) {
    if (other == r || row(other)[column] == 0) continue;
    combine(row(other), own[kDenominator], std::exchange(row(other)[column], 0), own);
  }
}

std::size_t Simplex::entering(std::size_t r) const {
  std::size_t best = 0;
  for (std::size_t k = kFirstColumn; k < width_; ++k) {
    if (row(r)[k] != 0 && is_restricted_[nonbasic_[k]] == 0) return k;
    if (row(r)[k] > 0 && nonbasic_[k] < nonbasic_[best]) best = k;
  }
  return best;
}

Simplex::Height Simplex::raise(std::size_t r, Wide enough) {
  while (enough == kEndless || row(r)[kConstant] < enough * row(r)[kDenominator]) {
    const std::size_t column = entering(r);
    if (column == 0) return Height::Greatest;
    const std::int64_t sign = row(r)[column] > 0 ? 1 : -1;
    std::size_t leaving = r;
    for (std::size_t other = 0; other < basic_.size(); ++other) {
      if (is_restricted_[basic_[other]] == 0 || sign * row(other)[column] >= 0) continue;
      // Which of the two reaches 0 first.
      const Wide lead = sign * (Wide{row(other)[kConstant]} * row(leaving)[column] -
                                Wide{row(leaving)[kConstant]} * row(other)[column]);
      if (leaving == r || lead > 0 || (lead == 0 && basic_[other] < basic_[leaving])) leaving = other;
    }
    if (leaving == r) return Height::Endless;
    pivot(leaving, column);
  }
  return Height::Reached;
}

bool Simplex::restrict(std::size_t r) {
  const std::uint32_t variable = basic_[r];
  const Height height = raise(r, 0);
  if (height == Height::Endless) pivot(r, entering(r));
  is_restricted_[variable] = 1;
  return height != Height::Greatest;
}

bool Simplex::add(const HalfSpace& half) { return restrict(append(half)); }

bool Simplex::add(const LinearSystem& system) {
  return std::ranges::all_of(system.rows, [&](const LinearRow& one) {
    return add(one.term) && (one.relation != Relation::Equal || add(opposite(one.term)));
  });
}

Wide Simplex::greatest(const LinearTerm& term, Wide enough) {
  const std::size_t r = append(term);
  const bool is_endless = raise(r, enough) == Height::Endless;
  const Wide value = is_endless ? kEndless : rounded_down(row(r)[kConstant], row(r)[kDenominator]);
  remove_row(r);
  is_restricted_.pop_back();
  return value;
}

std::optional<IntegerPoint> Simplex::whole_point() const {
  IntegerPoint point(width_ - kFirstColumn);
  for (std::size_t r = 0; r < basic_.size(); ++r) {
    if (basic_[r] >= point.size()) continue;
    point[basic_[r]] = rounded_down(row(r)[kConstant], row(r)[kDenominator]);
    if (point[basic_[r]] * row(r)[kDenominator] != row(r)[kConstant]) return std::nullopt;
  }
  return point;
}

std::optional<IntegerPoint> Simplex::find_whole_point() const {
  std::size_t nodes_left = tuning::kMostBranchesOfSimplex;
  return branch(nodes_left);
}

std::optional<IntegerPoint> Simplex::branch(std::size_t& nodes_left) const {
  if (auto point = whole_point()) return point;
  if (nodes_left-- == 0) throw GaveUp();
  std::size_t r = 0;
  while (basic_[r] + kFirstColumn >= width_ || row(r)[kConstant] % row(r)[kDenominator] == 0) ++r;
  const HalfSpace below =
      rows_of(basic_[r], {-kEndless, rounded_down(row(r)[kConstant], row(r)[kDenominator])})[0].term;
  for (const HalfSpace& half : {below, outside(below)}) {
    Simplex side = *this;
    if (auto point = side.add(half) ? side.branch(nodes_left) : std::nullopt) return point;
  }
  return std::nullopt;
}

bool Simplex::drop_if_redundant(std::size_t i, const HalfSpace& half) {
  const std::uint32_t slack = width_ - kFirstColumn + i;
  is_restricted_[slack] = 0;
  const bool is_redundant = greatest(opposite(half), 1) < 1;
  const std::size_t r = std::ranges::find(basic_, slack) - basic_.begin();
  if (r == basic_.size()) {
    is_restricted_[slack] = is_redundant ? 0 : 1;
  } else if (is_redundant) {
    remove_row(r);
  } else {
    restrict(r);
  }
  return is_redundant;
}

}  // namespace parapet::regions
