// The game is that of lifted_game.h, and each move also pays the most that it can on the box. No number bounds the
// values beforehand, so on a cycle the strategies are evaluated with a little extra pay for each step. That guess is a
// bound once a sweep that rounds upwards raises none of its numbers.
#include "pmdp/lifted_rewards.h"

#include <cmath>

#include "arith/bernstein.h"
#include "pmdp/elimination.h"
#include "pmdp/lifted_game.h"
#include "support/tuning.h"

namespace parapet {
namespace {

/// While strategies are guessed, each step ends the run with this chance, so that an endless loop is just very dear.
constexpr double kChanceToEnd = 0x1p-44;
/// The extra pay, as a share of a state's number. It outweighs that chance, and the errors of rounding.
constexpr double kExtraPay = 0x1p-41;

/// The least or greatest value of a payment on the box, roughly. Nothing if it has no bound there.
std::optional<Rational> extreme_payment(const RationalFunction& payment, const Box& box, Side side) {
  if (std::optional<Rational> constant = payment.constant()) return constant;
  const std::optional<Interval> top = bernstein_range(payment.numerator(), box);
  const std::optional<Interval> bottom = bernstein_range(payment.denominator(), box);
  if (!top || !bottom || (bottom->lower <= 0 && bottom->upper >= 0)) return std::nullopt;
  const auto [least, most] = std::minmax<Rational>(
      {top->lower / bottom->lower, top->lower / bottom->upper, top->upper / bottom->lower, top->upper / bottom->upper});
  return side == Side::Upper ? most : least;
}

}  // namespace

struct RewardLifter::Data {
  Measure measure;
  mdp::Arena arena;
};

/// Its numbers are the values for Side::Upper, and else their negatives, so that nature always maximises.
class RewardLifter::Game {
 public:
  Game(const Data& data, const Box& box, Side side, const Monitor& monitor)
      : arena_(data.arena),
        monitor_(monitor),
        side_(side),
        is_positive_((data.measure == Measure::Gain) == (side == Side::Upper)),
        // The anchor only gives the weights their direction of rounding, which follows the sign of the numbers.
        game_(arena_, box, {side, data.measure == Measure::Gain ? Anchor::Zero : Anchor::One}, monitor) {
    values_[index(StateId::Sink)] = values_[index(StateId::Goal)] = 0;
    for (const RationalFunction& payment : arena_.payments) {
      monitor.check();
      const std::optional<Rational> extreme = extreme_payment(payment, box, side);
      const double pay = extreme ? round_up<double>(side == Side::Upper ? *extreme : Rational(-*extreme)) : HUGE_VAL;
      game_.payments.push_back(is_positive_ ? std::max(pay, 0.0) : std::min(pay, 0.0));
    }
  }

  std::optional<double> root_bound() {
    if (!std::ranges::all_of(game_.payments, is_moderate)) return std::nullopt;
    std::uint32_t state = mdp::kFirstInner;
    const auto pass_up_to = [&](std::uint32_t end) {
      game_.spend(state, end, monitor_);
      for (; state < end; ++state) {
        values_[state] = game_.best_move(state).value;
        if (!is_moderate(values_[state])) return false;
      }
      return true;
    };
    for (const mdp::Arena::Cycles& cycles : arena_.cyclic) {
      if (!pass_up_to(cycles.first) || !bound_cycles(cycles)) return std::nullopt;
      state = cycles.end;
    }
    return pass_up_to(arena_.state_count()) ? std::optional(values_[arena_.root]) : std::nullopt;
  }

 private:
  using Outcome = mdp::Game<double>::Outcome;

  struct Play {
    std::uint32_t move = 0;
    std::vector<double> weights;
  };

  /// Far enough from overflow for one more step.
  static bool is_moderate(double number) { return std::abs(number) < 1e300; }

  Play with_best_answer(std::uint32_t move) {
    const std::span<const double> weights = game_.answer(move);
    return {move, {weights.begin(), weights.end()}};
  }

  /// Sets the numbers to those of the strategies, if each step earns `extra` times the present number of its state.
  bool evaluate(std::uint32_t first, const std::vector<Play>& plays, double extra) {
    std::vector<mdp::Row<double>> rows(plays.size());
    for (std::uint32_t i = 0; i < rows.size(); ++i) {
      const auto& [move, weights] = plays[i];
      rows[i].constant = game_.payment_of(move) + extra * std::abs(values_[first + i]);
      for (std::size_t k = 0; k < weights.size(); ++k) {
        const std::uint32_t target = game_.targets(move)[k];
        if (target < first) {
          rows[i].constant += weights[k] * values_[target];
        } else if (weights[k] > 0) {
          rows[i].terms.push_back({target - first, weights[k] * (1 - kChanceToEnd)});
        }
      }
    }
    const std::vector<double> guess = mdp::least_solution(rows, monitor_);
    for (std::uint32_t i = 0; i < guess.size(); ++i) {
      values_[first + i] = is_positive_ ? std::max(guess[i], 0.0) : std::min(guess[i], 0.0);
    }
    return std::ranges::all_of(guess, is_moderate);
  }

  /// Lets nature, and a scheduler that maximises, take each clear gain. One that minimises answers once they have none.
  bool improve(std::uint32_t first, std::vector<Play>& plays) {
    for (const bool is_minimisers_turn : {false, true}) {
      bool has_switched = false;
      for (std::uint32_t i = 0; i < plays.size(); ++i) {
        const Outcome best =
            side_ == Side::Upper || is_minimisers_turn ? game_.best_move(first + i) : game_.play(plays[i].move);
        const double gain = (best.value - values_[first + i]) * (is_minimisers_turn ? -1 : 1);
        if (gain <= kExtraPay / 2 * std::abs(values_[first + i])) continue;
        Play better = with_best_answer(best.move);
        has_switched = has_switched || better.move != plays[i].move || better.weights != plays[i].weights;
        plays[i] = std::move(better);
      }
      if (has_switched) return true;
    }
    return false;
  }

  bool bound_cycles(mdp::Arena::Cycles states) {
    const auto [first, end] = states;
    for (int sweep = 0; sweep < tuning::kFirstRewardSweeps; ++sweep) {
      game_.spend(first, end, monitor_);
      for (std::uint32_t state = first; state < end; ++state) values_[state] = game_.best_move(state).value;
    }
    std::vector<Play> plays;
    for (std::uint32_t state = first; state < end; ++state)
      plays.push_back(with_best_answer(game_.best_move(state).move));
    for (int round = 0; round < tuning::kMostRewardRounds; ++round) {
      if (!evaluate(first, plays, 0)) return false;
      if (!improve(first, plays)) break;
    }
    // A move that ties with the strategy's may take more steps, and so need more of the extra pay.
    for (int round = 0; round < tuning::kFirstRewardSweeps; ++round) {
      if (!evaluate(first, plays, std::ldexp(kExtraPay, round))) return false;
      bool is_proved = true;
      for (std::uint32_t state = first; state < end; ++state) {
        const Outcome best = game_.best_move(state);
        if (best.value <= values_[state]) continue;
        plays[state - first] = with_best_answer(best.move);
        is_proved = false;
      }
      if (is_proved) return true;
    }
    // No reward is negative, which bounds the numbers of one sign.
    std::fill(values_.begin() + first, values_.begin() + end, 0);
    return !is_positive_;
  }

  const mdp::Arena& arena_;
  const Monitor& monitor_;
  Side side_;
  bool is_positive_;  ///< The sign of all its numbers.
  mdp::Game<double> game_;
  std::vector<double>& values_ = game_.values;
};

RewardLifter::RewardLifter(const Pmdp& pmdp)
    : data_(std::make_shared<const Data>(Data{pmdp.measure(), mdp::Arena(pmdp)})) {}

std::optional<Rational> RewardLifter::bound(const Box& box, Side side, const Monitor& monitor) const {
  const RoundingUp rounding;
  const std::optional<double> number = Game(*data_, box, side, monitor).root_bound();
  if (!number) return std::nullopt;
  return to_rational(side == Side::Upper ? *number : -*number);
}

}  // namespace parapet
