// A part of the region as the checker will know it, with the steps that lead there.
#pragma once

#include "nra/real_set.h"
#include "verify/facts.h"
#include "verify/task.h"

namespace parapet::certify {

/// `polynomial relation 0`
struct Atom {
  Polynomial polynomial;
  Relation relation = Relation::Equal;

  Atom operator!() const { return {polynomial, negation(relation)}; }
};

class Node {
 public:
  explicit Node(const Problem& problem) : facts_(problem) {}

  const verify::Facts& facts() const { return facts_; }
  /// What is known of the integer parameters: each of these is at least 0. Their variables count from 0.
  const std::vector<Polynomial>& integer_bounds() const { return integer_bounds_; }
  RealSet reals() const { return {facts_.box(), facts_.real_condition()}; }
  std::size_t depth() const { return depth_; }
  bool is_evident(const Atom& atom) const;
  bool is_integer(const Polynomial& polynomial) const;
  /// Whether it has an integer parameter, and is not linear in those alone. No fact can be about such a polynomial.
  bool is_mixed(const Polynomial& polynomial) const;
  /// An atom that cuts the range of an integer parameter in two. Throws Undecided if that would never end.
  Atom bisection(Variable variable) const;

  /// The part that meets `atom`, with no steps yet.
  Node where(const Atom& atom) const;
  /// Leaves the part that meets `atom` to `then`.
  void split_off(const Atom& atom, verify::Tree then);
  void derive(const verify::Identity& identity, const Monitor& monitor);
  /// Fixes the parameters of `--forall` at rational values.
  void pick(const verify::Valuation& values, const verify::Task& task);

  /// Gives up the steps so far, followed by those of `rest`.
  verify::Tree finish(verify::Tree rest = {});
  /// The same part, with no steps yet.
  Node continued() const { return {facts_, integer_bounds_, depth_}; }

 private:
  Node(verify::Facts facts, std::vector<Polynomial> integer_bounds, std::size_t depth)
      : facts_(std::move(facts)), integer_bounds_(std::move(integer_bounds)), depth_(depth) {}
  void assume(const Atom& atom);

  verify::Facts facts_;
  std::vector<Polynomial> integer_bounds_;
  std::size_t depth_ = 0;
  std::vector<verify::Step> steps_;
};

/// `x < c`, for a short fraction `c` near the middle of the widest of these sides of the box. Nothing if all are
/// points.
std::optional<Atom> halving(const Box& box, const std::vector<Variable>& variables);

}  // namespace parapet::certify
