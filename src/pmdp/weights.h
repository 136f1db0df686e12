// Interned weights. A pMDP has few distinct ones, so arithmetic on them is remembered.
#pragma once

#include <array>
#include <unordered_map>

#include "pmdp/pmdp.h"

namespace parapet::mdp {

struct FunctionHash {
  std::size_t operator()(const RationalFunction& function) const { return function.hash(); }
};

class Weights {
 public:
  Weights() { add(1); }
  /// The functions of `pmdp`, under the same ids.
  explicit Weights(const Pmdp& pmdp);

  FunctionId add(const RationalFunction& function);
  const RationalFunction& operator[](FunctionId id) const { return functions_[index(id)]; }
  const std::optional<Rational>& constant(FunctionId id) const { return constants_[index(id)]; }
  const std::vector<RationalFunction>& functions() const { return functions_; }

  FunctionId sum(FunctionId a, FunctionId b) {
    if (index(a) >= kFewWeights || index(b) >= kFewWeights) return any_sum(a, b);
    std::uint32_t& known = first_sums_[index(a) * kFewWeights + index(b)];
    if (known == 0) known = index(any_sum(a, b)) + 1;
    return id_at<FunctionId>(known - 1);
  }
  FunctionId product(FunctionId a, FunctionId b);
  /// The sum of the weights, which is the zero function if there are none.
  FunctionId total(std::span<const Transition> transitions);
  /// One minus that: the weight that leads to the sink unnamed.
  FunctionId missing(std::span<const Transition> transitions);

 private:
  /// Most models have no more, and sum them for each choice.
  static constexpr std::size_t kFewWeights = 32;

  FunctionId any_sum(FunctionId a, FunctionId b);

  std::array<std::uint32_t, kFewWeights * kFewWeights> first_sums_{};  ///< 1 more than the id, once it is known.
  std::vector<RationalFunction> functions_;
  std::vector<std::optional<Rational>> constants_;
  std::unordered_map<RationalFunction, FunctionId, FunctionHash> ids_;
  std::unordered_map<std::uint64_t, FunctionId> sums_;
  std::unordered_map<std::uint64_t, FunctionId> products_;
  std::vector<std::optional<FunctionId>> complements_;
};

}  // namespace parapet::mdp
