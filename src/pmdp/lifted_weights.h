// The distributions that a choice can have on a box, and the one rounded step that all engines share: an upper bound on
// the mean of some numbers under any of those distributions.
#pragma once

#include <algorithm>
#include <map>

#include "pmdp/orientation.h"
#include "pmdp/weights.h"
#include "support/monitor.h"

namespace parapet::mdp {

/// Doubles are weighed at two corners of a box at once, in one register of SSE2 or NEON. Each lane rounds as a single
/// double would, so no result depends on that. PARAPET_SCALAR_LIFTING turns it off, for measuring the gain.
using TwoCorners [[gnu::vector_size(2 * sizeof(double))]] = double;
template <class Float>
constexpr bool kWeighsTwoCorners =
#ifdef PARAPET_SCALAR_LIFTING
    false;
#else
    std::is_same_v<Float, double>;
#endif

/// What is known on one box of each shape of a ShapeTable, for the offsets of one Orientation. It is for one thread,
/// and with `double` it needs a RoundingUp.
template <class Float>
class LiftedWeights {
 public:
  std::uint32_t width(std::uint32_t shape) const { return entries_[shape].width; }
  /// Whether some weight may vanish on the box.
  bool has_zero() const { return has_zero_; }

  /// An upper bound on the mean of `value_of(0)`, `value_of(1)` and so on, under each distribution of the shape. It is
  /// never above the greatest of them, so rounding does not lift equal numbers, as those of an end component are.
  template <class ValueOf>
  [[gnu::always_inline]] Float mean(std::uint32_t shape, const ValueOf& value_of) {
    const Entry& entry = entries_[shape];
    if (entry.width == 1) return value_of(0);
    // Nearly all choices are this narrow, and their loops unroll.
    if (entry.corners > 0 && entry.width == 2)
      return greatest_mean(entry, std::array<Float, 2>{value_of(0), value_of(1)});
    if (entry.corners > 0 && entry.width == 3) {
      return greatest_mean(entry, std::array<Float, 3>{value_of(0), value_of(1), value_of(2)});
    }
    return wide_mean(entry, value_of);
  }

  /// A distribution that comes close to that mean. It lasts until the next call.
  template <class ValueOf>
  std::span<const Float> best_distribution(std::uint32_t shape, const ValueOf& value_of) {
    const Entry& entry = entries_[shape];
    if (entry.corners == 1) return {&numbers_[entry.first], entry.width};
    if (entry.width == 1) return {&one_, 1};
    if (entry.corners > 0 && entry.width == 2)
      return {best_corner(entry, std::array<Float, 2>{value_of(0), value_of(1)}), 2};
    gather(entry, value_of);
    return {entry.corners > 0 ? best_corner(entry, values_) : best_within_intervals(entry).weights, entry.width};
  }

 private:
  friend class ShapeTable;

  struct Entry {
    std::uint32_t first;  ///< In `numbers_`.
    std::uint32_t width;
    /// So many rows of weights, each rounded so as to raise its product: the true weights are a mixture of the rows.
    /// With 0, a row of lower bounds and one of upper bounds instead.
    std::uint32_t corners;
    std::uint32_t first_pair;  ///< In `pairs_`, if there are several corners. Their number is then even.
  };

  struct Best {
    Float mean;
    const Float* weights;
  };

  template <class ValueOf>
  void gather(const Entry& entry, const ValueOf& value_of) {
    values_.resize(entry.width);
    for (std::uint32_t i = 0; i < entry.width; ++i) values_[i] = value_of(i);
  }

  template <class ValueOf>
  [[gnu::noinline]] Float wide_mean(const Entry& entry, const ValueOf& value_of) {
    gather(entry, value_of);
    return entry.corners > 0 ? greatest_mean(entry, values_) : best_within_intervals(entry).mean;
  }

  /// `Weight` is Float or TwoCorners.
  template <class Weight, class Values>
  [[gnu::always_inline]] static Weight dot(const Weight* weights, const Values& values) {
    Weight sum = weights[0] * values[0] + weights[1] * values[1];
    for (std::size_t i = 2; i < values.size(); ++i) sum = sum + weights[i] * values[i];
    return sum;
  }

  template <class Weight, class Values>
  [[gnu::always_inline]] static Weight greatest_dot(const Weight* rows, std::uint32_t count, const Values& values) {
    Weight greatest = dot(rows, values);
    for (std::uint32_t row = 1; row < count; ++row) {
      const Weight sum = dot(rows + row * values.size(), values);
      greatest = sum > greatest ? sum : greatest;
    }
    return greatest;
  }

  template <class Values>
  [[gnu::always_inline]] Float greatest_mean(const Entry& entry, const Values& values) const {
    Float greatest = std::max(values[0], values[1]);
    for (std::size_t i = 2; i < values.size(); ++i) greatest = std::max(greatest, values[i]);
    if constexpr (kWeighsTwoCorners<Float>) {
      if (entry.corners > 1) {
        const TwoCorners means = greatest_dot(&pairs_[entry.first_pair], entry.corners / 2, values);
        return std::min(means[1] > means[0] ? means[1] : means[0], greatest);
      }
    }
    return std::min(greatest_dot(&numbers_[entry.first], entry.corners, values), greatest);
  }

  template <class Values>
  const Float* best_corner(const Entry& entry, const Values& values) const {
    const Float* row = &numbers_[entry.first];
    Best best{dot(row, values), row};
    for (std::uint32_t corner = 1; corner < entry.corners; ++corner) {
      row += values.size();
      const Float sum = dot(row, values);
      best.weights = sum > best.mean ? row : best.weights;
      best.mean = std::max(best.mean, sum);
    }
    return best.weights;
  }

  /// For `values_`.
  Best best_within_intervals(const Entry& entry);

  std::vector<Entry> entries_;
  std::vector<Float> numbers_;
  std::vector<TwoCorners> pairs_;  ///< The rows of `numbers_` again, two and two.
  bool has_zero_ = false;
  Float one_ = 1;

  std::vector<Float> values_;
  std::vector<Float> filled_;
  std::vector<std::uint32_t> ranking_;
};

/// The work of one weight in a mean.
template <class Float>
constexpr Ticks kTicksOfAProduct = std::is_same_v<Float, double> ? 3 : 80;

/// A *shape* is a list of weights that form a distribution all over a face. Many choices share one.
class ShapeTable {
 public:
  /// The number of the shape. All calls take their ids from the same `weights`.
  std::uint32_t add(const std::vector<FunctionId>& shape, Weights& weights);

  /// Encloses the shapes at all points of `box` that are in the face.
  template <class Float>
  LiftedWeights<Float> on(const Box& box, Orientation orientation, const Monitor& monitor) const;
  /// The weights of each shape, unless one of them depends on a parameter.
  std::optional<std::vector<std::vector<Rational>>> constants() const;

 private:
  struct Function {
    RationalFunction function;
    std::optional<Rational> constant;
    std::vector<Variable> variables;
    std::optional<std::size_t> first_corner;  ///< Among the values of all functions at their corners, if they bound it.
  };
  struct Shape {
    std::vector<std::uint32_t> functions;
    std::vector<std::uint32_t> sources;  ///< For each corner and weight, its place among those values. May be empty.
  };

  std::uint32_t add_function(FunctionId id, const Weights& weights);
  std::vector<std::uint32_t> corner_sources(const std::vector<std::uint32_t>& functions) const;
  /// Nothing stands for a value that is no probability.
  template <class Float>
  std::vector<std::optional<Float>> corner_values(const Box& box, Orientation orientation,
                                                  const Monitor& monitor) const;

  std::map<std::vector<FunctionId>, std::uint32_t> shape_numbers_;
  std::unordered_map<FunctionId, std::uint32_t> function_numbers_;
  std::vector<Function> functions_;
  std::vector<Shape> shapes_;
  std::size_t corner_count_ = 0;
};

}  // namespace parapet::mdp
