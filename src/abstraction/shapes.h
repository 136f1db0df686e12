#pragma once

#include "abstraction/face.h"
#include "pmdp/lifted_weights.h"

namespace parapet {

/// Numbers the distinct lists of weights that the choices of a system have on a face.
class ShapeCollector {
 public:
  explicit ShapeCollector(const Face& face) : face_(face) {}

  /// Each of `branches` has a `weight`.
  template <class Branches>
  std::uint32_t add(const Branches& branches) {
    shape_.clear();
    for (const auto& branch : branches) shape_.push_back(function_of(branch.weight));
    return table.add(shape_, weights_);
  }

  mdp::ShapeTable table;

 private:
  FunctionId function_of(WeightId id) {
    functions_.resize(std::max(functions_.size(), index(id) + 1));
    std::optional<FunctionId>& known = functions_[index(id)];
    if (!known) known = weights_.add(face_.weight(id));
    return *known;
  }

  const Face& face_;
  mdp::Weights weights_;
  std::vector<std::optional<FunctionId>> functions_;
  std::vector<FunctionId> shape_;
};

}  // namespace parapet
