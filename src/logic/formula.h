// Quantifier-free formulas of arithmetic. Whether the variables range over reals or integers is up to the caller.
#pragma once

#include <functional>
#include <memory>

#include "arith/algebraic.h"
#include "arith/rational_function.h"

namespace parapet {

enum class Relation { Less, AtMost, Equal, Unequal, AtLeast, Greater };

/// `!(a r b)` is `a negation(r) b`.
Relation negation(Relation relation);
/// `a r b` is `b converse(r) a`.
Relation converse(Relation relation);
/// Whether a number of this sign stands in `relation` to 0.
bool satisfies(int sign, Relation relation);
/// `<`, `<=`, `=`, `!=`, `>=` or `>`.
const char* symbol(Relation relation);

/// A formula in negation normal form. Immutable and cheap to copy. Constants are folded, nested conjunctions and
/// disjunctions are flattened, and an atom's polynomial is primitive with a positive leading coefficient.
class Formula {
 public:
  enum class Kind { False, True, Atom, And, Or };

  /// True.
  Formula();
  static Formula constant(bool value);
  /// `polynomial relation 0`.
  static Formula atom(const Polynomial& polynomial, Relation relation);
  static Formula all_of(const std::vector<Formula>& parts);
  static Formula any_of(const std::vector<Formula>& parts);

  Kind kind() const;
  bool is_true() const { return kind() == Kind::True; }
  bool is_false() const { return kind() == Kind::False; }
  const Polynomial& polynomial() const;
  Relation relation() const;
  const std::vector<Formula>& parts() const;
  std::vector<Variable> variables() const;

  bool holds_at(const Point& point) const;
  bool holds_at(const RealPoint& point) const;
  /// The formula with each atom replaced.
  Formula map_atoms(const std::function<Formula(const Polynomial&, Relation)>& replacement) const;
  Formula substitute(Variable variable, const Polynomial& value) const;

  /// In PRISM's syntax, without chains, and as a person would write it: `9*p+8*q>=8`, `p<=1/2`, `CD<=TO`.
  std::string to_string(Names names) const;
  std::size_t hash() const;

  friend Formula operator!(const Formula& a);
  friend Formula operator&(const Formula& a, const Formula& b);
  friend Formula operator|(const Formula& a, const Formula& b);
  /// Equality as written, not equivalence.
  friend bool operator==(const Formula& a, const Formula& b);

 private:
  struct Node;
  explicit Formula(std::shared_ptr<const Node> node) : node_(std::move(node)) {}
  std::shared_ptr<const Node> node_;
};

/// `left relation right` with denominators cleared. It is right wherever no denominator vanishes.
Formula comparison(const RationalFunction& left, Relation relation, const RationalFunction& right);
/// The points of `box`.
Formula inside(const Box& box);

}  // namespace parapet
