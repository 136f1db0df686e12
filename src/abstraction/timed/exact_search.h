// The backwards system where every weight is a number, with exact rational values.
#pragma once

#include <unordered_map>

#include "abstraction/timed/valued_search.h"
#include "arith/weighted_sum.h"

namespace parapet::timed {

class ExactDomain {
 public:
  struct Value {
    std::shared_ptr<const Rational> exact;
    double truncated = 0;  ///< Truncation is monotone, so where two of these differ, the exact numbers differ likewise.

    bool operator<(const Value& other) const {
      if (truncated != other.truncated) return truncated < other.truncated;
      return exact != other.exact && is_less(*exact, *other.exact);
    }
  };

  /// No weight depends on a parameter. With a `grid`, which divides 1, each mean is rounded to a multiple of it,
  /// towards `side`.
  explicit ExactDomain(const MoveWeights& weights, Rational grid = 0, Side side = Side::Upper);

  const Rational& weight(MoveIndex move, std::uint32_t outcome) const { return weights_[shape_of_[move]][outcome]; }
  Value one() const { return one_; }
  Value mean(MoveIndex move, std::span<const Value* const> values, Ticks& work);
  /// For a number that is no `mean`.
  Value value_for(Rational number);

  static const Rational& probability(const Value& value) { return *value.exact; }
  static bool bounds(Side /*side*/) { return true; }
  /// Of the longest denominator so far.
  std::size_t most_bits() const { return most_bits_; }

 private:
  Value stored(Rational number);

  std::vector<std::uint32_t> shape_of_;
  std::vector<std::vector<Rational>> weights_;  ///< By shape.
  Value one_{std::make_shared<const Rational>(1), 1};
  Rational grid_;
  Side side_;
  WeightedSum sum_;
  std::size_t most_bits_ = 0;
};

using ExactSearch = ValuedSearch<ExactDomain>;

/// Takes a search to its least fixed point, level by level. Where values would rise for ever on a cycle, it solves the
/// level's nodes by policy iteration.
class ExactRun {
 public:
  using Domain = ExactDomain;

  /// It gives up once a denominator has more than `most_bits`.
  ExactRun(ExactSearch& search, ExactDomain& domain, std::size_t most_bits = SIZE_MAX)
      : search_(search), domain_(domain), most_bits_(most_bits) {}

  bool has_given_up() const { return domain_.most_bits() > most_bits_; }
  /// Whether there is more to do.
  bool step(const Monitor& monitor);

 private:
  void solve_level(const Monitor& monitor);

  ExactSearch& search_;
  ExactDomain& domain_;
  std::size_t most_bits_;
  std::optional<Priority> level_;
  std::vector<NodeIndex> members_;
  std::vector<NodeIndex> unexpanded_;
  std::unordered_map<std::size_t, unsigned> rises_;
};

/// Runs a new search to its end.
void run_to_end(ExactSearch& search, ExactDomain& domain, const Monitor& monitor);

}  // namespace parapet::timed
