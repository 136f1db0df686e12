// Weights, and where the weights of a command form a distribution.
#pragma once

#include "model/automaton.h"
#include "model/instance.h"
#include "model/tables.h"

namespace parapet::modelling {

/// A command's weights in one location.
struct Distribution {
  std::vector<std::pair<std::uint32_t, WeightId>> updates;  ///< Less those whose weight is zero or has no value.
  ValidityId validity = ValidityId::Always;
};

/// Arithmetic on weights and validities, cached by id. The amounts of rewards count as weights.
class Weights {
 public:
  Weights();

  const RationalFunction& operator[](WeightId id) const { return weights_[id]; }
  const Formula& operator[](ValidityId id) const { return validities_[id]; }
  bool is_zero(WeightId id) const { return id == zero_; }
  WeightId zero() const { return zero_; }
  WeightId intern(const RationalFunction& weight) { return weights_.add(weight, weight.hash()); }
  ValidityId intern(const Formula& validity) { return validities_.add(validity, validity.hash()); }

  Distribution distribution(const Command& command, const Instance& instance, const std::int64_t* values);
  /// `1 / count`
  WeightId share(std::uint64_t count);
  WeightId product(WeightId a, WeightId b) {
    if (a == WeightId::One) return b;
    return b == WeightId::One ? a : products_.get(a, b, [&] { return intern(weights_[a] * weights_[b]); });
  }
  WeightId sum(WeightId a, WeightId b);
  ValidityId both(ValidityId a, ValidityId b) {
    if (a == ValidityId::Always || a == b) return b;
    return b == ValidityId::Always ? a
                                   : conjunctions_.get(a, b, [&] { return intern(validities_[a] & validities_[b]); });
  }

 private:
  Pool<WeightId, RationalFunction> weights_;
  Pool<ValidityId, Formula> validities_;
  WeightId zero_;
  Cache<WeightId> shares_;
  Cache<WeightId> products_;
  Cache<WeightId> sums_;
  Cache<ValidityId> conjunctions_;
};

/// Why the weights of `command` are no distribution at `point`, if they are none.
std::optional<std::string> weight_fault(const Command& command, const Instance& instance, const std::int64_t* values,
                                        const RealPoint& point);

}  // namespace parapet::modelling
