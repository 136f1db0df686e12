// Interned weights. A pMDP has few distinct ones, so arithmetic on them is remembered.
#pragma once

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

  FunctionId sum(FunctionId a, FunctionId b);
  FunctionId product(FunctionId a, FunctionId b);
  /// The sum of the weights, which is the zero function if there are none.
  FunctionId total(std::span<const Transition> transitions);
  /// One minus that: the weight that leads to the sink unnamed.
  FunctionId missing(std::span<const Transition> transitions);

 private:
  std::vector<RationalFunction> functions_;
  std::vector<std::optional<Rational>> constants_;
  std::unordered_map<RationalFunction, FunctionId, FunctionHash> ids_;
  std::unordered_map<std::uint64_t, FunctionId> sums_;
  std::unordered_map<std::uint64_t, FunctionId> products_;
  std::unordered_map<FunctionId, FunctionId> complements_;
};

}  // namespace parapet::mdp
