// Sets of valuations of the clock and structural parameters.
#pragma once

#include <cstdint>
#include <memory>

#include "logic/formula.h"
#include "support/monitor.h"

namespace parapet {

using IntegerPoint = std::vector<std::int64_t>;

/// The points where `constant + sum of coefficients[i] * x[i] >= 0`. Missing coefficients are 0.
struct HalfSpace {
  std::vector<std::int64_t> coefficients;
  std::int64_t constant = 0;
};

namespace regions {
struct LinearSystem;
}

/// An end is missing where there is no bound.
struct IntegerRange {
  std::optional<std::int64_t> lower;
  std::optional<std::int64_t> upper;
};

/// A finite union of polyhedra, read on integer points only. It may be unbounded. Immutable, cheap to copy, and safe
/// across threads. A coordinate beyond 64 bits throws Undecided.
///
/// Work on sets of many polyhedra can be long. The operations that take a monitor count it, and throw what that throws.
class IntegerSet {
 public:
  /// The set of dimension 0 that holds the one empty point. Sets of dimension 0 cost next to nothing.
  IntegerSet();
  /// The atoms of `formula` are linear.
  IntegerSet(std::size_t dimension, const Formula& formula);
  static IntegerSet none(std::size_t dimension);
  static IntegerSet only(const IntegerPoint& point);

  std::size_t dimension() const;
  bool is_empty() const;
  bool contains(const IntegerPoint& point) const;
  bool is_subset_of(const IntegerSet& other, const Monitor& monitor = unlimited()) const;
  bool is_bounded() const;
  /// Of a set that is not empty.
  IntegerRange range(Variable variable) const;
  /// The number of points of a bounded set.
  Integer count(const Monitor& monitor = unlimited()) const;
  /// The points of a bounded set, in lexicographic order.
  std::vector<IntegerPoint> points() const;
  /// A point with the least sum of absolute values, if there is any.
  std::optional<IntegerPoint> simplest() const;
  /// Half-spaces that each hold all of a set that is not empty. If it is one polyhedron, they cut it out.
  std::vector<HalfSpace> envelope() const;

  IntegerSet where(const std::vector<HalfSpace>& constraints) const;
  /// The rows of `system` are inequalities, and its quotients do not use each other. It may throw Undecided.
  IntegerSet satisfying(const regions::LinearSystem& system, const Monitor& monitor) const;
  /// The points at which `variable` is in `range`.
  IntegerSet where(Variable variable, const IntegerRange& range) const;
  IntegerSet slice(Variable variable, std::int64_t value) const { return where(variable, {value, value}); }
  /// The points that agree with one of this set on all but `variables`: a projection that keeps the dimension.
  IntegerSet cylinder(const std::vector<Variable>& variables, const Monitor& monitor = unlimited()) const;
  /// Disjoint convex sets whose union is this one. Throws Undecided where `formula` does.
  std::vector<IntegerSet> convex_parts(const Monitor& monitor = unlimited()) const;

  /// A formula with linear atoms that holds on just this set. Throws Undecided if the set needs `mod`, as only the
  /// result of `cylinder` can, and is too large to list.
  Formula formula() const;
  /// A short formula in PRISM's syntax that agrees with this set on `context`.
  std::string describe(Names names, const IntegerSet& context, const Monitor& monitor = unlimited()) const;
  /// The same as a Formula. Throws Undecided where `formula` does.
  Formula short_formula(const IntegerSet& context, const Monitor& monitor) const;

  IntegerSet intersected(const IntegerSet& other, const Monitor& monitor) const;
  /// Merges polyhedra where their union is one.
  IntegerSet united(const IntegerSet& other, const Monitor& monitor) const;
  IntegerSet without(const IntegerSet& other, const Monitor& monitor) const;

  friend IntegerSet operator&(const IntegerSet& a, const IntegerSet& b) { return a.intersected(b, unlimited()); }
  friend IntegerSet operator|(const IntegerSet& a, const IntegerSet& b) { return a.united(b, unlimited()); }
  friend IntegerSet operator-(const IntegerSet& a, const IntegerSet& b) { return a.without(b, unlimited()); }
  friend bool operator==(const IntegerSet& a, const IntegerSet& b);

  struct Data;  ///< Known only inside this layer.

 private:
  explicit IntegerSet(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  static const Monitor& unlimited();
  static IntegerSet of(Data data);
  std::shared_ptr<const Data> data_;
};

}  // namespace parapet
