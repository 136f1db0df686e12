// A small simplex method on machine integers, with branch and bound on top. It settles most questions about a
// polyhedron some fifty times faster than isl, and says when it cannot.
#pragma once

#include "regions/linear_system.h"

namespace parapet::regions {

/// A dictionary as in Chvátal, "Linear Programming", with Bland's rule against cycling. The first variables are the
/// coordinates, which have any sign. Each half-space adds one more, its slack, which is not negative.
class Simplex {
 public:
  /// A number has outgrown 64 bits, or branching has gone on for too long. The dictionary is then of no further use.
  struct GaveUp {};

  explicit Simplex(std::size_t dimension);

  /// Returns whether any rational point is left. If none is, the dictionary is of no further use.
  bool add(const HalfSpace& half);
  bool add(const LinearSystem& system);
  /// The greatest value of `term` on the rational points, rounded down, or kEndless. The search stops at `enough`.
  Wide greatest(const LinearTerm& term, Wide enough = kEndless);
  /// The point at which the last search has ended, if it is whole.
  std::optional<IntegerPoint> whole_point() const;
  /// Some whole point, if there is any.
  std::optional<IntegerPoint> find_whole_point() const;
  /// Drops half-space number `i`, which is `half`, if the others leave no whole point outside it. Says whether it did.
  bool drop_if_redundant(std::size_t i, const HalfSpace& half);

 private:
  /// A row says `denominator * basic variable = constant + sum of coefficient * variable of the column`.
  enum Entry : std::size_t { kDenominator, kConstant, kFirstColumn };
  enum class Height { Reached, Greatest, Endless };

  std::int64_t* row(std::size_t r) { return &entries_[r * width_]; }
  const std::int64_t* row(std::size_t r) const { return &entries_[r * width_]; }
  /// Appends a row, with a new variable of any sign.
  std::size_t append(const LinearTerm& term);
  void remove_row(std::size_t r);
  /// Replaces `target` by `a * target + b * other`, and its denominator by `a` times that.
  void combine(std::int64_t* target, std::int64_t a, std::int64_t b, const std::int64_t* other) const;
  void pivot(std::size_t r, std::size_t column);
  /// A column whose variable can move so as to raise row `r`, or 0.
  std::size_t entering(std::size_t r) const;
  /// Pivots until row `r` is at least `enough`, or can rise no further, or nothing limits it.
  Height raise(std::size_t r, Wide enough);
  /// Makes the variable of row `r` one that is not negative.
  bool restrict(std::size_t r);
  std::optional<IntegerPoint> branch(std::size_t& nodes_left) const;

  std::size_t width_;
  std::vector<std::int64_t> entries_;
  std::vector<std::uint32_t> basic_;     ///< By row.
  std::vector<std::uint32_t> nonbasic_;  ///< By position in a row.
  std::vector<char> is_restricted_;      ///< By variable.
};

}  // namespace parapet::regions
