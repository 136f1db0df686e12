#include "model/rewards.h"

#include "model/moves.h"
#include "model/syntax.h"

namespace parapet::modelling {

std::vector<Expression> amounts_of(const Program& program, std::uint32_t reward) {
  std::vector<Expression> amounts;
  for (const Reward::Item& item : program.rewards[reward].items) amounts.push_back(item.value);
  for (const Command* command : all_commands(program)) {
    for (const Update& update : command->updates) {
      if (reward < update.rewards.size() && update.rewards[reward]) amounts.push_back(update.rewards[reward]);
    }
  }
  return amounts;
}

RewardFinder::RewardFinder(const Instance& instance, std::uint32_t reward, Weights& weights, Conditions& conditions)
    : instance_(instance), reward_(reward), weights_(weights), conditions_(conditions) {
  for (const Reward::Item& item : instance.program().rewards[reward].items) {
    items_.push_back({&item, Predicate(conjuncts(item.guard), instance)});
  }
  for (const Expression& amount : amounts_of(instance.program(), reward)) {
    amounts_.try_emplace(amount.get(), leaves(amount, Op::StateVariable));
  }
}

void RewardFinder::add(Payment& sum, const Expression& amount, const std::int64_t* values) {
  const Payment part = amounts_.at(amount.get()).get(values, [&] {
    const Quotient quotient = instance_.function(amount, values);
    return Payment{weights_.intern(quotient.value), weights_.intern(quotient.defined)};
  });
  sum = {weights_.sum(sum.amount, part.amount), weights_.both(sum.validity, part.validity)};
}

Payment RewardFinder::not_negative(Payment sum) {
  const ValidityId sign = signs_.get(
      sum.amount, sum.amount, [&] { return weights_.intern(comparison(weights_[sum.amount], Relation::AtLeast, 0)); });
  return {sum.amount, weights_.both(sum.validity, sign)};
}

Payment RewardFinder::of_state(const std::int64_t* values) {
  Payment sum{weights_.zero()};
  for (auto& [item, guard] : items_) {
    if (item->kind != Reward::Item::Kind::State || guard.at(values, conditions_) == ConditionId::False) continue;
    add(sum, item->value, values);
  }
  return not_negative(sum);
}

Payment RewardFinder::of_step(std::optional<std::uint32_t> action, std::span<const Update* const> updates,
                              const std::int64_t* values) {
  Payment sum{weights_.zero()};
  for (auto& [item, guard] : items_) {
    const bool applies = item->kind == Reward::Item::Kind::AnyStep ||
                         (item->kind == Reward::Item::Kind::Action && item->action == action);
    if (applies && guard.at(values, conditions_) != ConditionId::False) add(sum, item->value, values);
  }
  for (const Update* update : updates) {
    if (reward_ < update->rewards.size() && update->rewards[reward_]) add(sum, update->rewards[reward_], values);
  }
  return not_negative(sum);
}

Sums::Sums(const Tally& tally, const Instance& instance, const Weights& weights) : weights_(weights) {
  const auto read = [&](const std::optional<Property::Bound>& bound) -> Limit {
    if (!bound) return std::nullopt;
    const std::optional<Rational> value = instance.value(bound->value, nullptr);
    if (!value) throw InputError("the bound is undefined, as after a division by zero", bound->value->span);
    return std::pair(*relation_of(bound->relation), *value);
  };
  lower_ = read(tally.lower);
  upper_ = read(tally.upper);
}

std::uint64_t Sums::word_of(const Rational& sum) {
  const auto meets = [&](const Limit& limit) { return !limit || satisfies(sgn(sum - limit->second), limit->first); };
  if (!meets(upper_)) return kExceeded;
  if (!upper_ && meets(lower_)) return kEnough;
  const auto [entry, added] = words_.try_emplace(sum, sums_.size());
  if (added) {
    sums_.push_back(&entry->first);
    meets_bounds_.push_back(meets(lower_));
  }
  return entry->second;
}

std::uint64_t Sums::plus(std::uint64_t word, WeightId amount) {
  if (sums_[word] == nullptr) return word;
  const std::uint64_t key = word << 32U | index(amount);
  return additions_.get(
      &key, [&] { return word_of(*sums_[word] + std::max<Rational>(0, weights_[amount].constant().value())); });
}

}  // namespace parapet::modelling
