// The game of parameter lifting: the scheduler picks a choice, and nature any distribution that it can have on the box.
//
// Both sides are upper bounds, in which nature maximises and all rounding is upwards: on the probability of the goal,
// which the scheduler maximises, or on that of the sink, which it minimises. At a point of the face, the Bellman
// operator is at most the game's, and has one fixed point. So any numbers that the game does not raise are bounds.
#pragma once

#include <algorithm>

#include "pmdp/graph.h"
#include "pmdp/lifted_weights.h"
#include "pmdp/lifting.h"

namespace parapet::mdp {

/// The part of a contracting pMDP that its first root reaches. States follow their successors, as far as cycles allow,
/// each has a choice, and no choice loses weight.
struct Arena {
  explicit Arena(const Pmdp& pmdp);

  struct Move {
    std::uint32_t shape;
    std::uint32_t first_target;
  };
  /// The states from `first` up to `end`.
  struct Cycles {
    std::uint32_t first;
    std::uint32_t end;
  };

  std::uint32_t state_count() const { return first_move.size() - 1; }

  std::vector<std::uint32_t> first_move;
  std::vector<Move> moves;
  std::vector<std::uint32_t> targets;  ///< In the order of the weights of their shape.
  std::vector<Cycles> cyclic;          ///< The strongly connected components that have a cycle, in order.
  ShapeTable shapes;
  std::uint32_t root = 0;
};

/// An arena on one box, with a number for each state.
class Game {
 public:
  struct Outcome {
    Fixed value;
    std::uint32_t move;
    const Fixed* weights;  ///< Nature's, until the move is next played.
  };

  Game(const Arena& arena, const Box& box, Side side, const Monitor& monitor);

  const Arena& arena() const { return arena_; }
  Side side() const { return side_; }
  bool has_vanishing_weight() const { return weights_.has_zero; }
  std::span<const std::uint32_t> targets(std::uint32_t move) const {
    const Arena::Move& played = arena_.moves[move];
    return {arena_.targets.data() + played.first_target, weights_.entries[played.shape].width};
  }

  /// Nature's best answer to a move.
  Outcome play(std::uint32_t move) {
    const LiftedWeights::Entry& entry = weights_.entries[arena_.moves[move].shape];
    const std::uint32_t* next = &arena_.targets[arena_.moves[move].first_target];
    const Fixed* rows = entry.corners > 0 ? &weights_.numbers[entry.first] : fill_intervals(move);
    const std::uint32_t count = std::max(entry.corners, 1U);
    // Nearly all moves are this narrow, and their loops unroll.
    if (entry.width == 2) return best_row(move, std::span<const std::uint32_t, 2>(next, 2), rows, count);
    if (entry.width == 3) return best_row(move, std::span<const std::uint32_t, 3>(next, 3), rows, count);
    return best_row(move, std::span(next, entry.width), rows, count);
  }

  /// The scheduler's best move.
  Outcome best_move(std::uint32_t state) {
    Outcome best = play(arena_.first_move[state]);
    for (std::uint32_t move = best.move + 1; move < arena_.first_move[state + 1]; ++move) {
      const Outcome other = play(move);
      if (side_ == Side::Upper ? other.value > best.value : other.value < best.value) best = other;
    }
    return best;
  }

  std::vector<Fixed> values;

 private:
  __extension__ using Wide = unsigned __int128;

  /// Its products have 128 bits, which no vector unit of x86-64 computes.
  template <std::size_t Width>
  Outcome best_row(std::uint32_t move, std::span<const std::uint32_t, Width> next, const Fixed* row,
                   std::uint32_t count) const {
    const Fixed* chosen = row;
    Wide best = 0;
    Fixed greatest = 0;
    const std::size_t width = next.size();
#pragma GCC unroll 3
    for (std::size_t i = 0; i < width; ++i) greatest = std::max(greatest, values[next[i]]);
    for (std::uint32_t corner = 0; corner < count; ++corner, row += width) {
      Wide sum = 0;
#pragma GCC unroll 3
      for (std::size_t i = 0; i < width; ++i) sum += Wide{row[i]} * values[next[i]];
      chosen = sum > best ? row : chosen;
      best = std::max(best, sum);
    }
    // No mean is above its greatest term. So rounding never lifts equal numbers, as in an end component.
    return {std::min(greatest, static_cast<Fixed>((best + (kFixedOne - 1)) >> kFixedBits)), move, chosen};
  }

  /// The best distribution within the intervals of a move.
  const Fixed* fill_intervals(std::uint32_t move);

  const Arena& arena_;
  Side side_;
  LiftedWeights weights_;
  std::vector<Fixed> filled_;  ///< Beside `Arena::targets`.
  std::vector<std::uint32_t> ranking_;
};

/// Gives bounds to the states of a component whose successors have theirs. If it holds the root, work may stop once
/// the root is below `enough`.
void bound_cycles(Game& game, Arena::Cycles states, Fixed enough, const Monitor& monitor);

}  // namespace parapet::mdp
