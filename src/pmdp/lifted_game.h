// The game of parameter lifting: the scheduler picks a choice, and nature any distribution that it can have on the box.
//
// Its numbers are offsets (see Orientation), so for either side nature maximises and all rounding is upwards. The
// scheduler maximises the probability, and so minimises the offsets of the lower side. At a point of the face, the
// Bellman operator is at most the game's, and has one fixed point. So any numbers that the game does not raise are
// bounds.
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

  // Of gains and costs only, whose moves leave out the goal.
  std::vector<RationalFunction> payments;
  std::vector<std::uint32_t> payment_of_move;
};

/// An arena on one box, with a number for each state. With `double` it needs a RoundingUp.
template <class Float>
class Game {
 public:
  struct Outcome {
    Float value;
    std::uint32_t move;
  };

  Game(const Arena& arena, const Box& box, Orientation orientation, const Monitor& monitor)
      : values(arena.state_count()),
        arena_(arena),
        side_(orientation.side),
        weights_(arena.shapes.on<Float>(box, orientation, monitor)) {
    values[index(StateId::Sink)] = orientation.offset_of(0);
    values[index(StateId::Goal)] = orientation.offset_of(1);
  }

  const Arena& arena() const { return arena_; }
  Side side() const { return side_; }
  bool has_vanishing_weight() const { return weights_.has_zero(); }
  std::span<const std::uint32_t> targets(std::uint32_t move) const {
    const Arena::Move& played = arena_.moves[move];
    return {arena_.targets.data() + played.first_target, weights_.width(played.shape)};
  }

  /// A move with nature's best answer.
  [[gnu::always_inline]] Outcome play(std::uint32_t move) {
    const Float mean = weights_.mean(arena_.moves[move].shape, successors(move));
    return {payments.empty() ? mean : payment_of(move) + mean, move};
  }
  const Float& payment_of(std::uint32_t move) const { return payments[arena_.payment_of_move[move]]; }
  /// That answer, until the next call.
  std::span<const Float> answer(std::uint32_t move) {
    return weights_.best_distribution(arena_.moves[move].shape, successors(move));
  }

  /// The scheduler's best move.
  [[gnu::always_inline]] Outcome best_move(std::uint32_t state) {
    Outcome best = play(arena_.first_move[state]);
    for (std::uint32_t move = best.move + 1; move < arena_.first_move[state + 1]; ++move) {
      const Float value = play(move).value;
      const bool is_better = side_ == Side::Upper ? value > best.value : value < best.value;
      best = {is_better ? value : best.value, is_better ? move : best.move};
    }
    return best;
  }

  /// Counts the work of one pass over the states from `first` up to `end`.
  void spend(std::uint32_t first, std::uint32_t end, const Monitor& monitor) const {
    monitor.spend(4 * kTicksOfAProduct<Float> * (arena_.first_move[end] - arena_.first_move[first]));
  }

  std::vector<Float> values;
  std::vector<Float> payments;  ///< For each of Arena::payments, what it adds to the number of a move.

 private:
  auto successors(std::uint32_t move) const {
    return [this, next = &arena_.targets[arena_.moves[move].first_target]](std::size_t i) { return values[next[i]]; };
  }

  const Arena& arena_;
  Side side_;
  LiftedWeights<Float> weights_;
};

/// Gives bounds to all states of a game for a probability. Work may stop once the root is below `enough`.
template <class Float>
void bound_states(Game<Float>& game, const Float& enough, const Monitor& monitor);

}  // namespace parapet::mdp
