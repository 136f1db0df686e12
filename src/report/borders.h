// Conditions in which a rounded root stands for each polynomial in one probability parameter.
#pragma once

#include <map>

#include "arith/algebraic.h"
#include "report/condition.h"

namespace parapet::report {

/// It keeps the roots that it has found, since neighbouring cells share their borders.
class Borders {
 public:
  explicit Borders(const Result& result);

  /// `condition` with each root that is no short number rounded to about `digits` digits, and marked `~`. The rounding
  /// is towards the inside: where the formula is true in the region, so is `condition`. The one exception is an
  /// equation, `p=~0.7071`. Nothing if there is no root to put in, and no shorter way to write the condition.
  std::optional<std::string> rounded(const Condition& condition, int digits);

  /// A number at or just below the least positive value of a parameter at which a comparison of `condition` changes,
  /// while the other parameters are at their lower ends.
  std::optional<Rational> least_border(const Condition& condition, Variable parameter);

 private:
  /// The place just before or just after a number.
  struct Cut {
    Algebraic number;
    bool is_after = false;
    bool operator<(const Cut& other) const;
  };
  struct Stretch {
    Cut from;
    Cut to;
  };
  /// A set of values of one parameter. The stretches ascend, and no two of them touch.
  using Stretches = std::vector<Stretch>;
  /// The roots of a polynomial in the range of its parameter, and its sign before each root and after the last.
  struct Signs {
    std::vector<Algebraic> roots;
    std::vector<int> between;
  };

  bool is_border(const Condition& leaf) const;
  Stretch range_of(Variable parameter) const;
  const Signs& signs_of(const Polynomial& polynomial, Variable parameter);
  Stretches solve_comparison(const Condition& comparison, Variable parameter);
  Stretches solve(const Condition& condition, std::optional<Variable> real, const Point& others);
  static Stretches united(Stretches stretches);
  Condition words_for(const Stretches& stretches, Variable parameter, int digits) const;
  Condition leaf_by_leaf(const Condition& condition, int digits);
  std::optional<Condition> row_by_row(const Condition& condition, int digits);

  const std::vector<Parameter>& parameters_;
  Condition region_;
  std::map<Polynomial, Signs> signs_;
};

}  // namespace parapet::report
