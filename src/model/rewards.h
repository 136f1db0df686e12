// What a reward structure pays in a location, and the sums that a query keeps of it.
#pragma once

#include <map>

#include "model/predicate.h"
#include "model/weights.h"

namespace parapet::modelling {

/// All expressions for what one of Program::rewards pays.
std::vector<Expression> amounts_of(const Program& program, std::uint32_t reward);

/// Evaluates one of Program::rewards.
class RewardFinder {
 public:
  RewardFinder(const Instance& instance, std::uint32_t reward, Weights& weights, Conditions& conditions);

  Payment of_state(const std::int64_t* values);
  /// Of a step with `action` in which the commands take `updates`.
  Payment of_step(std::optional<std::uint32_t> action, std::span<const Update* const> updates,
                  const std::int64_t* values);

 private:
  struct Item {
    const Reward::Item* source;
    Predicate guard;
  };

  void add(Payment& sum, const Expression& amount, const std::int64_t* values);
  Payment not_negative(Payment sum);

  const Instance& instance_;
  std::uint32_t reward_;
  Weights& weights_;
  Conditions& conditions_;
  std::vector<Item> items_;
  std::unordered_map<const ExpressionNode*, Memo<Payment>> amounts_;
  Cache<ValidityId> signs_;
};

/// The values of one tally, each as a word of a location. Sums that no bound tells apart any more share one.
class Sums {
 public:
  /// The tally does not count yet. It is so while the states of a filter are sought.
  static constexpr std::uint64_t kIdle = 0;

  Sums(const Tally& tally, const Instance& instance, const Weights& weights);

  std::uint64_t start() { return word_of(0); }
  /// `amount` is a number. A negative one is a fault of the edge, and counts as 0.
  std::uint64_t plus(std::uint64_t word, WeightId amount);
  bool meets_bounds(std::uint64_t word) const { return meets_bounds_[word]; }
  static bool is_exceeded(std::uint64_t word) { return word == kExceeded; }
  /// The sum, or nothing once it no longer matters.
  std::string describe(std::uint64_t word) const { return sums_[word] == nullptr ? "" : to_string(*sums_[word]); }

 private:
  static constexpr std::uint64_t kExceeded = 1;
  static constexpr std::uint64_t kEnough = 2;  ///< It meets the lower bound, and there is no upper one.
  using Limit = std::optional<std::pair<Relation, Rational>>;

  std::uint64_t word_of(const Rational& sum);

  const Weights& weights_;
  Limit lower_;
  Limit upper_;
  std::map<Rational, std::uint64_t> words_;
  std::vector<const Rational*> sums_{nullptr, nullptr, nullptr};  ///< By word, as is `meets_bounds_`.
  std::vector<bool> meets_bounds_{false, false, true};
  Cache<std::uint64_t> additions_;
};

}  // namespace parapet::modelling
