// Bounds on cycles. Iteration alone is as slow as the cycle, so strategies are evaluated by elimination. That is only a
// guess: as in optimistic value iteration (Hartmanns and Kaminski), numbers count as bounds once a sweep that rounds
// upwards has raised none of them.
#include "pmdp/factorisation.h"
#include "pmdp/lifted_game.h"
#include "support/error.h"
#include "support/tuning.h"

namespace parapet::mdp {
namespace {

constexpr std::uint32_t kStatesBetweenChecks = 1024;

/// Room for the errors of a guess, as the last so many binary digits of a state's number.
constexpr int kNoiseDigits = 6;
constexpr int kClimbDigits = 21;
/// The room is sized anew once a number is this many times smaller than it was taken to be.
constexpr int kMostOverestimate = 1 << 12;

/// Bounds one strongly connected component after the other. It keeps its arrays, since a model can have millions.
template <class Float>
class CycleSolver {
 public:
  CycleSolver(Game<Float>& game, const Monitor& monitor) : game_(game), arena_(game.arena()), monitor_(monitor) {}

  /// The successors of the states have their bounds. If they hold the root, work may stop once it is below `enough`.
  void solve(Arena::Cycles states, const Float& enough) {
    turn_to(states);
    // Where a weight vanishes, a switch without a gain could close an end component, so no strategy is guessed.
    const bool may_guess = !game_.has_vanishing_weight();
    if (start(may_guess ? 0 : tuning::kSweepsPerRound)) return;
    sizes_.assign(values_.size(), std::max(size_of(floor_), size_of(ceiling_)));
    if (may_guess && guess_strategies() && prove_with_slack()) return;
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

  void turn_to(Arena::Cycles states) {
    first_ = states.first;
    values_ = std::span(game_.values).subspan(first_, states.end - first_);
    const std::uint32_t last_move = arena_.first_move[states.end] - 1;
    first_target_ = arena_.moves[arena_.first_move[first_]].first_target;
    const std::span<const std::uint32_t> targets(&arena_.targets[first_target_],
                                                 std::to_address(game_.targets(last_move).end()));
    moves_.assign(values_.size(), kNone);
    answers_.resize(targets.size());
    has_end_component_ = false;
    std::optional<std::pair<Float, Float>> exits;
    for (const std::uint32_t target : targets) {
      if (target >= first_) continue;
      const Float& value = game_.values[target];
      exits = {std::min(value, exits ? exits->first : value), std::max(value, exits ? exits->second : value)};
    }
    ensure(exits.has_value(), "each component of a contracting pMDP can be left");
    std::tie(floor_, ceiling_) = *exits;
  }

  /// Nature's answer to the move of a state.
  Float* answer_of(std::size_t i) { return &answers_[arena_.moves[moves_[i]].first_target - first_target_]; }

  static Float size_of(const Float& number) { return number < 0 ? -number : number; }
  static Float last_digits(int count) { return round_up<Float>(power(2, count - kDigitsOf<Float>)); }
  Float slack_of(std::size_t i, Slack slack) const { return slack == Slack::None ? Float(0) : noise_ * sizes_[i]; }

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
    const std::uint32_t root = arena_.root;
    return root >= first_ && root - first_ < values_.size() && game_.values[root] < enough;
  }

  void adopt(std::size_t i, const typename Game<Float>::Outcome& outcome) {
    const std::span<const Float> weights = game_.answer(outcome.move);
    values_[i] = outcome.value;
    bool is_same = std::exchange(moves_[i], outcome.move) == outcome.move;
    Float* answer = answer_of(i);
    for (const Float& weight : weights) is_same = std::exchange(*answer++, weight) == weight && is_same;
    is_factorised_ = is_factorised_ && is_same;
  }

  void spend_on_sweep() const { game_.spend(first_, first_ + values_.size(), monitor_); }

  /// One sweep, which takes each gain above the slack, and tells whether there was one.
  bool raise(Players players, Slack slack) {
    spend_on_sweep();
    const bool scheduler_moves = players == Players::Both || game_.side() == Side::Upper;
    bool has_raised = false;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const auto outcome = scheduler_moves ? game_.best_move(first_ + i) : game_.play(moves_[i]);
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

  /// One sweep in which both players switch at once, for any clear gain. It tells whether there was one.
  bool respond() {
    spend_on_sweep();
    bool has_changed = false;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const auto outcome = game_.best_move(first_ + i);
      if (size_of(outcome.value - values_[i]) <= slack_of(i, Slack::Noise)) continue;
      adopt(i, outcome);
      has_changed = true;
    }
    return has_changed;
  }

  /// Strategy iteration for both players at once. It need not end, but mostly takes far fewer rounds than letting them
  /// take turns. It tells whether it has found strategies that seem to be optimal.
  bool guess_strategies() {
    for (int round = 0; round < tuning::kMostRoundsOnCycles; ++round) {
      measure();
      if (!respond() || is_factorised_) return true;
      for (int sweep = 1; sweep < tuning::kSweepsPerEvaluation; ++sweep) respond();
    }
    return false;
  }

  /// Lowers bounds to what the game makes of them, and tells whether the scheduler changed a move for a clear gain.
  bool descend() {
    bool has_switched = false;
    for (int sweep = 0; sweep < tuning::kSweepsPerRound; ++sweep) {
      spend_on_sweep();
      for (std::size_t i = 0; i < values_.size(); ++i) {
        const auto outcome = game_.best_move(first_ + i);
        if (outcome.value + 4 * slack_of(i, Slack::Noise) >= values_[i]) continue;
        has_switched = has_switched || outcome.move != moves_[i];
        adopt(i, outcome);
      }
      if (!has_switched && sweep > 0) break;
    }
    return has_switched;
  }

  /// Calls `visit` with each successor of a state under the strategies, and its weight, unless that is 0.
  template <class Visit>
  void for_each_step(std::size_t i, const Visit& visit) {
    const Float* weight = answer_of(i);
    for (const std::uint32_t target : game_.targets(moves_[i])) {
      if (*weight != 0) visit(target, *weight);
      ++weight;
    }
  }

  /// Finds the states from which the strategies never leave the component. There are some only at a corner where a
  /// weight vanishes.
  void find_traps() {
    const std::uint32_t outside = values_.size();
    const Lists users = Lists::gathered(outside + 1, [&](const auto& add) {
      for (std::uint32_t i = 0; i < outside; ++i) {
        for_each_step(i,
                      [&](std::uint32_t target, const Float&) { add(target < first_ ? outside : target - first_, i); });
      }
    });
    is_trapped_.assign(outside, true);
    std::vector<std::uint32_t> leaving{outside};
    for (std::size_t next = 0; next < leaving.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
      for (const std::uint32_t user : users[leaving[next]]) {
        if (is_trapped_[user]) leaving.push_back(user);
        is_trapped_[user] = false;
      }
    }
    has_end_component_ = has_end_component_ || leaving.size() <= outside;
  }

  /// Sets up the equations of the strategies. A trapped state is worth the worst exit.
  void factorise() {
    if (game_.has_vanishing_weight()) find_traps();
    equations_.clear();
    constants_.clear();
    for (std::uint32_t i = 0; i < values_.size(); ++i) {
      Float constant = floor_;
      if (!is_trapped(i)) {
        constant = 0;
        for_each_step(i, [&](std::uint32_t target, const Float& weight) {
          if (target >= first_) return equations_.add_term(target - first_, weight);
          constant = constant + weight * game_.values[target];
        });
      }
      constants_.push_back(constant);
      equations_.close_row();
    }
    equations_.factorise(monitor_);
    is_factorised_ = true;
  }

  bool is_trapped(std::size_t i) const { return has_end_component_ && is_trapped_[i]; }

  /// Sets the numbers to a guess at the values of the strategies, when each step earns the slack as a reward.
  void evaluate(Slack slack) {
    if (!is_factorised_) factorise();
    for (std::size_t i = 0; i < values_.size(); ++i) {
      values_[i] = is_trapped(i) ? constants_[i] : constants_[i] + slack_of(i, slack);
    }
    equations_.solve(values_, monitor_);
    for (Float& value : values_) value = value < ceiling_ ? std::max(value, floor_) : ceiling_;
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
  const Arena& arena_;
  const Monitor& monitor_;
  const Float noise_ = last_digits(kNoiseDigits);

  // The component at hand.
  std::uint32_t first_ = 0;
  std::uint32_t first_target_ = 0;
  std::span<Float> values_;
  Float floor_ = 0;
  Float ceiling_ = 0;
  std::vector<Float> sizes_;  ///< What each state's number is taken to be in absolute value, for its slack.
  bool has_end_component_ = false;

  // The strategies, and their equations.
  std::vector<std::uint32_t> moves_;
  std::vector<Float> answers_;  ///< Beside Arena::targets, from `first_target_` on.
  Factorisation<Float> equations_;
  std::vector<Float> constants_;
  std::vector<bool> is_trapped_;
  bool is_factorised_ = false;
};

}  // namespace

template <class Float>
void bound_states(Game<Float>& game, const Float& enough, const Monitor& monitor) {
  std::uint32_t state = kFirstInner;
  const auto pass_up_to = [&](std::uint32_t end) {
    while (state < end) {
      const std::uint32_t stop = std::min(end - state, kStatesBetweenChecks) + state;
      game.spend(state, stop, monitor);
      for (; state < stop; ++state) game.values[state] = game.best_move(state).value;
    }
  };
  std::optional<CycleSolver<Float>> solver;
  for (const Arena::Cycles& cycles : game.arena().cyclic) {
    pass_up_to(cycles.first);
    if (!solver) solver.emplace(game, monitor);
    solver->solve(cycles, enough);
    state = cycles.end;
  }
  pass_up_to(game.arena().state_count());
}

template void bound_states(Game<double>&, const double&, const Monitor&);
template void bound_states(Game<WideFloat>&, const WideFloat&, const Monitor&);

}  // namespace parapet::mdp
