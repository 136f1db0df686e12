// Bounds on cycles. Iteration alone is as slow as the cycle, so strategies are evaluated by elimination. That is only a
// guess: as in optimistic value iteration (Hartmanns and Kaminski), numbers count as bounds once a sweep that rounds
// upwards has raised none of them.
#include "pmdp/elimination.h"
#include "pmdp/lifted_game.h"
#include "support/error.h"
#include "support/tuning.h"

namespace parapet::mdp {
namespace {

/// Room for the errors of a guess, as the last so many binary digits of a state's number.
constexpr int kNoiseDigits = 6;
constexpr int kClimbDigits = 21;
/// The room is sized anew once a number is this many times smaller than it was taken to be.
constexpr int kMostOverestimate = 1 << 12;

template <class Float>
class CycleSolver {
 public:
  CycleSolver(Game<Float>& game, Arena::Cycles states, const Monitor& monitor)
      : game_(game),
        monitor_(monitor),
        first_(states.first),
        values_(std::span(game.values).subspan(states.first, states.end - states.first)),
        strategy_(values_.size()) {
    const Arena& arena = game.arena();
    std::optional<std::pair<Float, Float>> exits;
    for (std::uint32_t move = arena.first_move[states.first]; move < arena.first_move[states.end]; ++move) {
      for (const std::uint32_t target : game.targets(move)) {
        if (target >= first_) continue;
        const Float& value = game.values[target];
        exits = {std::min(value, exits ? exits->first : value), std::max(value, exits ? exits->second : value)};
      }
    }
    ensure(exits.has_value(), "each component of a contracting pMDP can be left");
    std::tie(floor_, ceiling_) = *exits;
  }

  void solve(const Float& enough) {
    if (start(tuning::kSweepsPerRound)) return;
    sizes_.assign(values_.size(), std::max(size_of(floor_), size_of(ceiling_)));
    // Nothing in the component is worth more than its best exit.
    improve_strategies(std::vector<Float>(values_.size(), ceiling_), enough);
    if (game_.side() == Side::Upper || !game_.has_vanishing_weight() || is_enough(enough)) return;
    // From above, a minimiser sees no gain in a move that closes an end component. From below it does.
    std::vector<Float> proved(values_.begin(), values_.end());
    if (!start(tuning::kSweepsFromBelow)) return improve_strategies(std::move(proved), enough);
    for (std::size_t i = 0; i < proved.size(); ++i) values_[i] = std::min(values_[i], proved[i]);
  }

 private:
  enum class Players { Both, Maximisers };
  enum class Slack { None, Noise };

  struct Play {
    std::uint32_t move = 0;
    std::vector<Float> weights;
  };

  static Float size_of(const Float& number) { return number < 0 ? -number : number; }
  static Float last_digits(int count) { return round_up<Float>(power(2, count - kDigitsOf<Float>)); }
  Float slack_of(std::size_t i, Slack slack) const {
    static const Float noise = last_digits(kNoiseDigits);
    return slack == Slack::None ? Float(0) : noise * sizes_[i];
  }

  /// Leaves bounds that are no worse than `proved`.
  void improve_strategies(std::vector<Float> proved, const Float& enough) {
    for (int round = 0; round < tuning::kMostRoundsOnCycles; ++round) {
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

  bool is_enough(const Float& enough) const {
    const std::uint32_t root = game_.arena().root;
    return root >= first_ && root - first_ < values_.size() && game_.values[root] < enough;
  }

  void adopt(std::size_t i, const typename Game<Float>::Outcome& outcome) {
    const std::span<const Float> weights = game_.answer(outcome.move);
    values_[i] = outcome.value;
    strategy_[i].move = outcome.move;
    strategy_[i].weights.assign(weights.begin(), weights.end());
  }

  void spend_on_sweep() const { game_.spend(first_, first_ + values_.size(), monitor_); }

  /// One sweep, which takes each gain above the slack, and tells whether there was one.
  bool raise(Players players, Slack slack) {
    spend_on_sweep();
    const bool scheduler_moves = players == Players::Both || game_.side() == Side::Upper;
    bool has_raised = false;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const auto outcome = scheduler_moves ? game_.best_move(first_ + i) : game_.play(strategy_[i].move);
      if (outcome.value <= values_[i] + slack_of(i, slack)) continue;
      adopt(i, outcome);
      has_raised = true;
    }
    return has_raised;
  }

  /// Whether, within so many sweeps, one raises nothing.
  bool settles(int sweeps, Players players, Slack slack) {
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      if (!raise(players, slack)) return true;
    }
    return false;
  }

  /// Finds first strategies by iterating from the worst exit, and tells whether that already led to bounds.
  bool start(int sweeps) {
    std::fill(values_.begin(), values_.end(), floor_);
    if (floor_ == ceiling_) return true;
    for (std::size_t i = 0; i < values_.size(); ++i) adopt(i, game_.best_move(first_ + i));
    return settles(sweeps, Players::Both, Slack::None);
  }

  /// Lowers bounds to what the game makes of them, and tells whether the scheduler changed a move for a clear gain.
  bool descend() {
    bool has_switched = false;
    for (int sweep = 0; sweep < tuning::kSweepsPerRound; ++sweep) {
      spend_on_sweep();
      for (std::size_t i = 0; i < values_.size(); ++i) {
        const auto outcome = game_.best_move(first_ + i);
        if (outcome.value + 4 * slack_of(i, Slack::Noise) >= values_[i]) continue;
        has_switched = has_switched || outcome.move != strategy_[i].move;
        adopt(i, outcome);
      }
      if (!has_switched && sweep > 0) break;
    }
    return has_switched;
  }

  /// Gives the worst exit's number to each row from which the strategies never leave the component. That happens only
  /// at a corner where a weight vanishes.
  void close_traps(std::vector<Row<Float>>& rows, std::vector<std::uint32_t> leaving) {
    std::vector<Lists::Entry> entries;
    for (std::uint32_t i = 0; i < rows.size(); ++i) {
      for (const auto& term : rows[i].terms) entries.emplace_back(term.unknown, i);
    }
    const Lists users(rows.size(), entries);
    std::vector<bool> leaves(rows.size());
    for (const std::uint32_t i : leaving) leaves[i] = true;
    for (std::size_t next = 0; next < leaving.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
      for (const std::uint32_t user : users[leaving[next]]) {
        if (!leaves[user]) leaving.push_back(user);
        leaves[user] = true;
      }
    }
    has_end_component_ = has_end_component_ || leaving.size() < rows.size();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (!leaves[i]) rows[i] = {floor_, {}};
    }
  }

  /// Sets the numbers to a guess at the values of the strategies, when each step earns the slack as a reward.
  void evaluate(Slack slack) {
    std::vector<Row<Float>> rows(values_.size());
    std::vector<std::uint32_t> leaving;
    for (std::uint32_t i = 0; i < rows.size(); ++i) {
      const std::span<const std::uint32_t> targets = game_.targets(strategy_[i].move);
      rows[i].constant = slack_of(i, slack);
      rows[i].terms.reserve(targets.size());
      for (std::size_t k = 0; k < targets.size(); ++k) {
        const Float& weight = strategy_[i].weights[k];
        if (weight == 0) continue;
        if (targets[k] >= first_) {
          rows[i].terms.push_back({targets[k] - first_, weight});
          continue;
        }
        rows[i].constant = rows[i].constant + weight * game_.values[targets[k]];
        if (leaving.empty() || leaving.back() != i) leaving.push_back(i);
      }
    }
    if (game_.has_vanishing_weight()) close_traps(rows, std::move(leaving));
    const std::vector<Float> guess = least_solution(std::move(rows), monitor_);
    for (std::size_t i = 0; i < guess.size(); ++i) {
      values_[i] = guess[i] < ceiling_ ? std::max(guess[i], floor_) : ceiling_;
    }
  }

  /// Evaluates the strategies without slack, and takes the sizes of the numbers from that.
  void measure() {
    evaluate(Slack::None);
    for (std::size_t i = 0; i < values_.size(); ++i) sizes_[i] = size_of(values_[i]);
  }

  bool are_sizes_off() const {
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const Float size = size_of(values_[i]);
      if (size > 2 * sizes_[i] || kMostOverestimate * size < sizes_[i]) return true;
    }
    return false;
  }

  /// Strategy iteration with a small reward for each step. That leaves slack at every state, so one sweep proves the
  /// result. It fails where nature can circle for ever.
  bool prove_with_slack() {
    for (int round = 0; round < tuning::kMostRoundsOnCycles && !has_end_component_; ++round) {
      evaluate(Slack::Noise);
      if (!has_end_component_ && are_sizes_off()) {
        measure();
        evaluate(Slack::Noise);
      }
      if (!has_end_component_ && settles(tuning::kSweepsPerRound, Players::Maximisers, Slack::None)) return true;
    }
    return false;
  }

  /// Strategy iteration without a reward. All numbers then get one margin, and climb until they are level on each end
  /// component.
  bool prove_by_climbing() {
    for (int round = 0; round < tuning::kMostRoundsOnCycles; ++round) {
      measure();
      if (!raise(Players::Maximisers, Slack::Noise)) break;
      settles(tuning::kSweepsPerRound, Players::Maximisers, Slack::Noise);
    }
    static const Float margin = last_digits(kClimbDigits);
    for (Float& value : values_) value = std::min(value + margin * size_of(value), ceiling_);
    return settles(tuning::kMostClimbingSweeps, Players::Maximisers, Slack::None);
  }

  Game<Float>& game_;
  const Monitor& monitor_;
  std::uint32_t first_;
  std::span<Float> values_;
  std::vector<Play> strategy_;
  Float floor_;
  Float ceiling_;
  std::vector<Float> sizes_;  ///< What each state's number is taken to be in absolute value, for its slack.
  bool has_end_component_ = false;
};

}  // namespace

template <class Float>
void bound_cycles(Game<Float>& game, Arena::Cycles states, const Float& enough, const Monitor& monitor) {
  CycleSolver<Float>(game, states, monitor).solve(enough);
}

template void bound_cycles(Game<double>&, Arena::Cycles, const double&, const Monitor&);
template void bound_cycles(Game<WideFloat>&, Arena::Cycles, const WideFloat&, const Monitor&);

}  // namespace parapet::mdp
