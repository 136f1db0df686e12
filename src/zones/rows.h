// Exact arithmetic on the rows of a polyhedron. Entries stay below 2^58, so a scalar product fits into 128 bits.
#pragma once

#include <array>
#include <numeric>

#include "zones/double_description.h"

namespace parapet::polyhedral {

__extension__ using Wide = __int128;
constexpr std::size_t kGreatestWidth = 120;

inline std::int64_t entry_of(Wide number) {
  constexpr Wide kLimit = Wide{1} << 58U;
  if (number >= kLimit || number <= -kLimit) throw TooComplex();
  return static_cast<std::int64_t>(number);
}

/// The entries of a row that are not 0. Most constraints have two or three.
class SparseRow {
 public:
  explicit SparseRow(Row row) {  // NOLINT(cppcoreguidelines-pro-type-member-init): only `size_` entries are read.
    for (std::size_t i = 0; i < row.size(); ++i) {
      positions_[size_] = i;
      values_[size_] = row[i];
      size_ += row[i] != 0 ? 1 : 0;
    }
  }

  Wide operator*(Row other) const {
    Wide sum = 0;
    for (std::size_t i = 0; i < size_; ++i) sum += Wide{values_[i]} * other[positions_[i]];
    return sum;
  }

 private:
  std::size_t size_ = 0;
  std::array<std::uint32_t, kGreatestWidth> positions_;
  std::array<std::int64_t, kGreatestWidth> values_;
};

inline Wide common_divisor(Wide a, Wide b) {
  while (a != static_cast<std::int32_t>(a) || b != static_cast<std::int32_t>(b)) {
    if (b == 0) return a < 0 ? -a : a;
    a = std::exchange(b, a % b);
  }
  return std::gcd(static_cast<std::int64_t>(a), static_cast<std::int64_t>(b));
}

/// Appends `a * u + b * v`, divided by the common divisor of its entries. `u` and `v` may lie in `rows`.
inline void append_sum(Wide a, Row u, Wide b, Row v, std::vector<std::int64_t>& rows) {
  const Wide shared = common_divisor(a, b);
  const std::int64_t first = entry_of(shared > 1 ? a / shared : a);
  const std::int64_t second = entry_of(shared > 1 ? b / shared : b);
  std::array<Wide, kGreatestWidth> sum;  // NOLINT(cppcoreguidelines-pro-type-member-init): it is written first.
  Wide divisor = 0;
  for (std::size_t i = 0; i < u.size(); ++i) {
    sum[i] = Wide{first} * u[i] + Wide{second} * v[i];
    if (divisor != 1 && sum[i] != 0) divisor = common_divisor(divisor, sum[i]);
  }
  const std::size_t start = rows.size();
  rows.resize(start + u.size());
  for (std::size_t i = 0; i < u.size(); ++i) rows[start + i] = entry_of(divisor > 1 ? sum[i] / divisor : sum[i]);
}

/// Adds to a positive multiple of `row` the multiple of `pivot` that makes `value` vanish. `value` and `pivot_value`
/// are what one linear function gives for the two.
inline void eliminate(std::span<std::int64_t> row, Wide value, Row pivot, Wide pivot_value) {
  if (value == 0) return;
  std::vector<std::int64_t> sum;
  append_sum(pivot_value > 0 ? pivot_value : -pivot_value, row, pivot_value > 0 ? -value : value, pivot, sum);
  std::copy(sum.begin(), sum.end(), row.begin());
}

inline std::vector<std::int64_t> negated(Row row) {
  std::vector<std::int64_t> result(row.begin(), row.end());
  for (std::int64_t& entry : result) entry = -entry;
  return result;
}

}  // namespace parapet::polyhedral
