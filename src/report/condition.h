// The condition of a cell or piece, taken apart into comparisons of polynomials.
#pragma once

#include "arith/polynomial.h"
#include "language/program.h"
#include "parapet/result.h"

namespace parapet::report {

struct Condition {
  /// An Opaque leaf is anything but a comparison of polynomials, such as a Boolean parameter or a test with `mod`.
  enum class Kind { Comparison, Opaque, All, Any };
  Kind kind = Kind::All;
  std::string text;                 ///< Of a leaf.
  std::vector<Condition> operands;  ///< With none, All is `true` and Any is `false`.
  Polynomial difference;            ///< Of a comparison's sides. Variable i is parameter i of the result.
  Op relation = Op::Equal;

  bool is_leaf() const { return kind == Kind::Comparison || kind == Kind::Opaque; }
  /// Whether the comparison is true where `difference` has this sign.
  bool accepts(int sign) const;
  /// Appends the leaves, from left to right.
  void collect_leaves(std::vector<const Condition*>& leaves) const;
};

/// The parameters, as the reader of formulas needs them.
std::vector<OpenConstant> declarations_of(const std::vector<Parameter>& parameters);
/// Whether it is a number that ranges over the integers.
bool is_whole(const Parameter& parameter);

Condition read_condition(const std::string& formula, const std::vector<Parameter>& parameters);
/// All or Any of the operands, without constants, repetitions and needless nesting.
Condition junction(Condition::Kind kind, std::vector<Condition> operands);
std::string formula_of(const Condition& condition);

}  // namespace parapet::report
