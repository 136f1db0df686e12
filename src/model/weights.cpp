#include "model/weights.h"

namespace parapet::modelling {

Weights::Weights() {
  intern(RationalFunction(1));
  zero_ = intern(RationalFunction(0));
  intern(Formula());
}

Distribution Weights::distribution(const Command& command, const Instance& instance, const std::int64_t* values) {
  Distribution result;
  std::vector<Formula> demands;
  RationalFunction total;
  for (std::uint32_t i = 0; i < command.updates.size(); ++i) {
    const Quotient weight = instance.function(command.updates[i].weight, values);
    demands.push_back(weight.defined);
    if (weight.defined.is_false() || weight.value.is_zero()) continue;
    demands.push_back(comparison(weight.value, Relation::AtLeast, 0));
    total = total + weight.value;
    result.updates.emplace_back(i, intern(weight.value));
  }
  demands.push_back(comparison(total, Relation::Equal, 1));
  result.validity = intern(Formula::all_of(demands));
  return result;
}

WeightId Weights::share(std::uint64_t count) {
  if (count == 1) return WeightId::One;
  return shares_.get(&count, [&] { return intern(RationalFunction(fraction(1, static_cast<unsigned long>(count)))); });
}

WeightId Weights::sum(WeightId a, WeightId b) {
  return sums_.get(a, b, [&] { return intern(weights_[a] + weights_[b]); });
}

std::optional<std::string> weight_fault(const Command& command, const Instance& instance, const std::int64_t* values,
                                        const RealPoint& point) {
  const auto shown = [&](const RationalFunction& function) {
    const std::optional<Point> rational = rational_point(point);
    const std::optional<Rational> value = rational ? function.at(*rational) : std::nullopt;
    return value ? to_string(*value) : function.to_string(instance.problem().real_names());
  };
  RationalFunction total;
  for (const Update& update : command.updates) {
    const Quotient weight = instance.function(update.weight, values);
    const std::string written = to_string(update.weight, instance.program());
    if (!weight.defined.holds_at(point)) return "the weight " + written + " is undefined";
    if (!comparison(weight.value, Relation::AtLeast, 0).holds_at(point)) {
      const std::string value = shown(weight.value);
      return "the weight " + written + " is negative" + (value == written ? "" : ": " + value);
    }
    total = total + weight.value;
  }
  if (comparison(total, Relation::Equal, 1).holds_at(point)) return std::nullopt;
  return "the weights sum to " + shown(total);
}

}  // namespace parapet::modelling
