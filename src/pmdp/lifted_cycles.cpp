// Bounds on cycles. Iteration alone is as slow as the cycle, so strategies are evaluated by elimination in floats. That
// is only a guess: numbers count as bounds once a sweep in integers has raised none of them.
#include "pmdp/elimination.h"
#include "pmdp/lifted_game.h"

namespace parapet::mdp {
namespace {

constexpr int kMostRounds = 40;
constexpr int kSweepsPerRound = 8;
constexpr int kSweepsFromBelow = 200;
constexpr int kMostClimbingSweeps = 1000;

/// Room for the errors of floats, as shares of the greatest exit.
constexpr unsigned kNoiseBits = 48;
constexpr unsigned kClimbBits = 32;

class CycleSolver {
 public:
  CycleSolver(Game& game, Arena::Cycles states, const Monitor& monitor)
      : game_(game),
        monitor_(monitor),
        first_(states.first),
        values_(std::span(game.values).subspan(states.first, states.end - states.first)),
        strategy_(values_.size()) {
    const Arena& arena = game.arena();
    for (std::uint32_t move = arena.first_move[states.first]; move < arena.first_move[states.end]; ++move) {
      for (const std::uint32_t target : game.targets(move)) {
        if (target < first_) ceiling_ = std::max(ceiling_, game.values[target]);
      }
    }
    noise_ = (ceiling_ >> kNoiseBits) + 16;
  }

  void solve(Fixed enough) {
    if (ceiling_ == 0 || start(kSweepsPerRound)) return;
    // Nothing in the component is worth more than its best exit.
    improve_strategies(std::vector<Fixed>(values_.size(), ceiling_), enough);
    if (game_.side() == Side::Upper || !game_.has_vanishing_weight() || is_enough(enough)) return;
    // From above, a minimiser sees no gain in a move that closes an end component. From below it does.
    std::vector<Fixed> proved(values_.begin(), values_.end());
    if (!start(kSweepsFromBelow)) improve_strategies(std::move(proved), enough);
  }

 private:
  enum class Players { Both, Maximisers };

  struct Play {
    std::uint32_t move = 0;
    std::vector<Fixed> weights;
  };

  /// Leaves bounds that are no worse than `proved`.
  void improve_strategies(std::vector<Fixed> proved, Fixed enough) {
    for (int round = 0; round < kMostRounds; ++round) {
      const bool is_proved = prove_with_slack() || prove_by_climbing();
      for (std::size_t i = 0; i < proved.size(); ++i) {
        if (is_proved) proved[i] = std::min(proved[i], values_[i]);
        values_[i] = proved[i];
      }
      // A maximising scheduler has moved along with nature. A minimising one answers now.
      if (is_proved && (game_.side() == Side::Upper || is_enough(enough))) return;
      const bool has_switched = descend();
      if (!is_proved || !has_switched || is_enough(enough)) return;
    }
  }

  bool is_enough(Fixed enough) const {
    const std::uint32_t root = game_.arena().root;
    return root >= first_ && root - first_ < values_.size() && game_.values[root] < enough;
  }

  void adopt(std::size_t i, const Game::Outcome& outcome) {
    values_[i] = outcome.value;
    strategy_[i].move = outcome.move;
    strategy_[i].weights.assign(outcome.weights, outcome.weights + game_.targets(outcome.move).size());
  }

  /// One sweep, which takes each gain above `tolerance`, and tells whether there was one.
  bool raise(Players players, Fixed tolerance) {
    monitor_.check();
    const bool scheduler_moves = players == Players::Both || game_.side() == Side::Upper;
    bool has_raised = false;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const Game::Outcome outcome = scheduler_moves ? game_.best_move(first_ + i) : game_.play(strategy_[i].move);
      if (outcome.value <= values_[i] + tolerance) continue;
      adopt(i, outcome);
      has_raised = true;
    }
    return has_raised;
  }

  /// Whether, within so many sweeps, one raises nothing.
  bool settles(int sweeps, Players players, Fixed tolerance) {
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      if (!raise(players, tolerance)) return true;
    }
    return false;
  }

  /// Finds first strategies by iterating from 0, and tells whether that already led to bounds.
  bool start(int sweeps) {
    std::fill(values_.begin(), values_.end(), 0);
    for (std::size_t i = 0; i < values_.size(); ++i) adopt(i, game_.best_move(first_ + i));
    return settles(sweeps, Players::Both, 0);
  }

  /// Lowers bounds to what the game makes of them, and tells whether the scheduler changed a move for a clear gain.
  bool descend() {
    bool has_switched = false;
    for (int sweep = 0; sweep < kSweepsPerRound; ++sweep) {
      monitor_.check();
      for (std::size_t i = 0; i < values_.size(); ++i) {
        const Game::Outcome outcome = game_.best_move(first_ + i);
        if (outcome.value + 4 * noise_ >= values_[i]) continue;
        has_switched = has_switched || outcome.move != strategy_[i].move;
        adopt(i, outcome);
      }
      if (!has_switched && sweep > 0) break;
    }
    return has_switched;
  }

  /// Sets the numbers to a guess at the values of the strategies, when each step earns `reward`.
  void evaluate(Fixed reward) {
    constexpr double kUnit = 1.0 / kFixedOne;
    std::vector<Row<double>> rows(values_.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const std::span<const std::uint32_t> targets = game_.targets(strategy_[i].move);
      rows[i].constant = reward;
      rows[i].terms.reserve(targets.size());
      for (std::size_t k = 0; k < targets.size(); ++k) {
        const double weight = kUnit * strategy_[i].weights[k];
        if (targets[k] < first_) {
          rows[i].constant += weight * game_.values[targets[k]];
        } else if (weight > 0) {
          rows[i].terms.push_back({targets[k] - first_, weight});
        }
      }
    }
    const std::vector<double> guess = least_solution(std::move(rows), monitor_);
    for (std::size_t i = 0; i < guess.size(); ++i) {
      values_[i] = guess[i] >= 0 && guess[i] < kFixedOne ? std::min(static_cast<Fixed>(guess[i]), ceiling_) : ceiling_;
    }
  }

  /// Strategy iteration with a small reward for each step. That leaves slack at every state, so one sweep proves the
  /// result. It fails where nature can circle for ever, at a corner where a weight vanishes.
  bool prove_with_slack() {
    for (int round = 0; round < kMostRounds && !has_end_component_; ++round) {
      evaluate(noise_);
      has_end_component_ = std::find(values_.begin(), values_.end(), 0) != values_.end();
      if (!has_end_component_ && settles(kSweepsPerRound, Players::Maximisers, 0)) return true;
    }
    return false;
  }

  /// Strategy iteration without a reward. All numbers then get one margin, and climb until they are level on each end
  /// component.
  bool prove_by_climbing() {
    for (int round = 0; round < kMostRounds; ++round) {
      evaluate(0);
      if (!raise(Players::Maximisers, noise_)) break;
      settles(kSweepsPerRound, Players::Maximisers, noise_);
    }
    for (Fixed& value : values_) value = std::min(value + (ceiling_ >> kClimbBits) + noise_, ceiling_);
    return settles(kMostClimbingSweeps, Players::Maximisers, 0);
  }

  Game& game_;
  const Monitor& monitor_;
  std::uint32_t first_;
  std::span<Fixed> values_;
  std::vector<Play> strategy_;
  Fixed ceiling_ = 0;
  Fixed noise_ = 0;
  bool has_end_component_ = false;
};

}  // namespace

void bound_cycles(Game& game, Arena::Cycles states, Fixed enough, const Monitor& monitor) {
  CycleSolver(game, states, monitor).solve(enough);
}

}  // namespace parapet::mdp
