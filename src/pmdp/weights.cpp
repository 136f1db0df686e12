#include "pmdp/weights.h"

#include <algorithm>

namespace parapet::mdp {
namespace {

std::uint64_t unordered_pair(FunctionId a, FunctionId b) {
  return std::uint64_t{index(std::min(a, b))} << 32U | index(std::max(a, b));
}

}  // namespace

Weights::Weights(const Pmdp& pmdp) {
  for (const RationalFunction& function : pmdp.functions()) add(function);
}

FunctionId Weights::add(const RationalFunction& function) {
  const auto [entry, is_new] = ids_.try_emplace(function, id_at<FunctionId>(functions_.size()));
  if (is_new) {
    constants_.push_back(function.constant());
    functions_.push_back(function);
  }
  return entry->second;
}

FunctionId Weights::any_sum(FunctionId a, FunctionId b) {
  const auto [entry, is_new] = sums_.try_emplace(unordered_pair(a, b));
  if (is_new) entry->second = add((*this)[a] + (*this)[b]);
  return entry->second;
}

FunctionId Weights::product(FunctionId a, FunctionId b) {
  if (a == FunctionId::One) return b;
  if (b == FunctionId::One) return a;
  const auto [entry, is_new] = products_.try_emplace(unordered_pair(a, b));
  if (is_new) entry->second = add((*this)[a] * (*this)[b]);
  return entry->second;
}

FunctionId Weights::total(std::span<const Transition> transitions) {
  if (transitions.empty()) return add(0);
  FunctionId result = transitions.front().weight;
  for (const Transition& transition : transitions.subspan(1)) result = sum(result, transition.weight);
  return result;
}

FunctionId Weights::missing(std::span<const Transition> transitions) {
  const FunctionId named = total(transitions);
  if (index(named) >= complements_.size()) complements_.resize(functions_.size());
  std::optional<FunctionId>& complement = complements_[index(named)];
  if (!complement) complement = add(1 - (*this)[named]);
  return *complement;
}

}  // namespace parapet::mdp
