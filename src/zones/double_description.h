// Convex polyhedra with strict and weak faces, on machine integers.
//
// A polyhedron is kept twice, as in the double description method of Motzkin, Raiffa, Thompson and Thrall: by its
// constraints, and by the vertices and rays that generate its closure. Each generator knows the constraints that it
// meets with equality. Those sets describe the faces, so adjacency and redundancy are decided on bit masks, after
// Fukuda and Prodon, "Double description method revisited". A strict constraint takes out the face on which it is
// tight, and needs no further dimension.
#pragma once

#include <span>

#include "logic/formula.h"
#include "support/error.h"

namespace parapet::polyhedral {

/// A number, or the count of constraints or generators, has outgrown what a Polyhedron holds. Nothing is wrapped.
class TooComplex : public Undecided {
 public:
  TooComplex() : Undecided("a polyhedron over the clock parameters is too complex") {}
};

/// Entry 0 is the constant of a constraint. In a generator it is the denominator of a vertex, or 0 for a ray.
using Row = std::span<const std::int64_t>;

/// `row * (1, x) relation 0`, where the relation is Equal, AtLeast or Greater.
struct LinearConstraint {
  Row row;
  Relation relation = Relation::AtLeast;
};

/// It is never empty and holds no whole line. After a method has returned false or has thrown, it may only be
/// destroyed.
class Polyhedron {
 public:
  /// The points that are at least `corner` in each coordinate. Coordinate i of a point is entry i + 1 of a Row.
  explicit Polyhedron(std::span<const std::int64_t> corner);

  std::size_t width() const { return width_; }
  /// The equations come first. None of the constraints is redundant.
  std::size_t constraint_count() const { return (equations_.size() + inequalities_.size()) / width_ - 1; }
  LinearConstraint constraint(std::size_t i) const;
  /// Of the closure. None is redundant.
  std::size_t generator_count() const { return tight_.size(); }
  Row generator(std::size_t i) const { return {&generators_[i * width_], width_}; }

  /// Whether all points meet `constraint`.
  bool entails(const LinearConstraint& constraint) const;
  /// Whether no point meets `constraint`.
  bool excludes(const LinearConstraint& constraint) const;
  bool includes(const Polyhedron& other) const;
  bool contains(Row point) const;
  /// A point of the relative interior, as a generator.
  std::vector<std::int64_t> inner_point() const;
  /// Equal polyhedra have the same hash.
  std::size_t hash() const;

  /// Keeps the points that meet all `constraints`. Returns whether there are any.
  bool constrain(std::span<const LinearConstraint> constraints);
  bool constrain(const LinearConstraint& constraint) { return constrain({&constraint, 1}); }
  std::vector<LinearConstraint> constraints() const;

  /// Adds the points that `direction` leads to. Its opposite is no direction of the polyhedron.
  void add_ray(Row direction);
  /// Lets the coordinate with this entry of a Row take any value from 0 on.
  void release(std::size_t entry);
  /// The constraints that could stand for one of the smaller `earlier`: the widening of Cousot and Halbwachs.
  std::vector<LinearConstraint> stable_constraints(const Polyhedron& earlier) const;

 private:
  /// A set of inequalities. Number 0 always says that the denominator is positive.
  __extension__ using Mask = unsigned __int128;
  struct Signs;
  enum class Sweep { Ray, Line };

  std::size_t inequality_count() const { return inequalities_.size() / width_; }
  Row inequality(std::size_t i) const { return {&inequalities_[i * width_], width_}; }
  /// It looks at one generator after the other, until what it has seen `is_enough`.
  template <class Test>
  Signs signs_of(Row row, Test is_enough) const;
  /// The inequalities that are tight all over the face on which those of `set` are.
  Mask face_of(Mask set) const;

  /// One step of the double description method. It leaves redundant constraints in.
  bool cut(const LinearConstraint& constraint);
  Mask append_inequality(Row row, Relation relation);
  void append_equation(std::vector<std::int64_t> row);
  void remove_inequality(std::size_t i);
  void remove_redundant_constraints();
  void remove_redundant_generators();
  /// Changes the constraints to those of the polyhedron that is swept along `direction`.
  void sweep(Row direction, Sweep kind);
  bool sweep_by_equation(Row direction, Sweep kind);
  void append_generator(Row row);

  std::size_t width_;
  std::vector<std::int64_t> equations_;  ///< Each is 0 in the first coordinate that an earlier one has.
  std::vector<std::int64_t> inequalities_;
  std::vector<std::int64_t> generators_;
  std::vector<Mask> tight_;  ///< By generator.
  Mask strict_ = 1;
  Mask facets_ = 0;  ///< The other inequalities are strict, and take out a smaller face.
};

}  // namespace parapet::polyhedral
