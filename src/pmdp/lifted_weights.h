// The distributions that a choice can have on a box, in fixed point.
#pragma once

#include <map>

#include "pmdp/weights.h"
#include "support/monitor.h"

namespace parapet::mdp {

/// A number from 0 to 1, in multiples of 2^-62.
using Fixed = std::uint64_t;
constexpr unsigned kFixedBits = 62;
constexpr Fixed kFixedOne = Fixed{1} << kFixedBits;

/// Both take a number from 0 to 1.
Fixed round_down(const Rational& number);
Fixed round_up(const Rational& number);
Rational to_rational(Fixed number);

/// What is known on one box of each shape of a ShapeTable.
struct LiftedWeights {
  struct Entry {
    std::uint32_t first;  ///< In `numbers`.
    std::uint32_t width;
    /// So many rows of weights, rounded up: the true weights are a mixture of those that they round. With 0, a row of
    /// lower bounds and one of upper bounds instead.
    std::uint32_t corners;
  };

  std::vector<Entry> entries;
  std::vector<Fixed> numbers;
  bool has_zero = false;  ///< Whether some weight may vanish.
};

/// A *shape* is a list of weights that sum to 1 identically. Many choices share one.
class ShapeTable {
 public:
  /// The number of the shape. All calls take their ids from the same `weights`.
  std::uint32_t add(const std::vector<FunctionId>& shape, const Weights& weights);
  /// Encloses the shapes at all points of `box` where their weights are defined and not negative.
  LiftedWeights on(const Box& box, const Monitor& monitor) const;

 private:
  struct Function {
    RationalFunction function;
    std::vector<Variable> variables;
    std::optional<std::size_t> first_corner;  ///< In `corner_values_`, if its corners bound it.
  };
  struct Shape {
    std::uint32_t number;
    std::vector<std::uint32_t> functions;
    std::vector<std::uint32_t> sources;  ///< For each corner and weight, its place in `corner_values_`. May be empty.
  };

  std::uint32_t add_function(FunctionId id, const Weights& weights);
  std::vector<std::uint32_t> corner_sources(const std::vector<std::uint32_t>& functions) const;
  std::vector<Fixed> corner_values_on(const Box& box, const Monitor& monitor) const;

  std::map<std::vector<FunctionId>, std::uint32_t> shape_numbers_;
  std::unordered_map<FunctionId, std::uint32_t> function_numbers_;
  std::vector<Function> functions_;
  std::vector<Shape> varying_;  ///< The shapes that depend on the box.
  /// These two have the constants filled in, and room for the rest.
  std::vector<Fixed> corner_values_;
  LiftedWeights lifted_;
};

}  // namespace parapet::mdp
