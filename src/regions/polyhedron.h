#pragma once

#include "regions/linear_system.h"
#include "support/monitor.h"

namespace parapet::regions {

class Polyhedron;
/// A union. Its members may overlap.
using Polyhedra = std::vector<Polyhedron>;

/// The integer points of one linear system, of which there is at least one. It knows the least box around them, so
/// that most pairs of polyhedra are told apart without isl. Immutable, cheap to copy, and safe across threads.
class Polyhedron {
 public:
  static Polyhedron everything(std::size_t dimension);

  const std::vector<Run>& box() const;
  const LinearSystem& system() const;
  bool is_same_object(const Polyhedron& other) const { return data_ == other.data_; }
  bool is_bounded() const;
  bool contains(const IntegerPoint& point) const;
  bool meets(const LinearSystem& system, const Monitor& monitor) const;
  /// The lexicographically first of the points with the least sum of absolute values.
  const IntegerPoint& simplest() const;
  /// These two need a bounded polyhedron. The points come in no particular order.
  Integer count(const Monitor& monitor) const;
  std::vector<IntegerPoint> points() const;

  Polyhedra where(const LinearSystem& system, const Monitor& monitor) const;
  Polyhedra without(const Polyhedron& other, const Monitor& monitor) const;
  Polyhedra cylinder(const std::vector<Variable>& variables, const Monitor& monitor) const;
  /// The union with `other`, if the two touch and isl finds it to be one polyhedron.
  std::optional<Polyhedron> merged(const Polyhedron& other, const Monitor& monitor) const;

  struct Data;
  explicit Polyhedron(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

 private:
  std::shared_ptr<const Data> data_;
};

/// By the sum of absolute values, and then lexicographically.
bool is_simpler(const IntegerPoint& a, const IntegerPoint& b);

}  // namespace parapet::regions
