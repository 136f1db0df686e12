#include "pmdp/lifting.h"

#include "pmdp/lifted_game.h"

namespace parapet {
namespace {

/// An upper bound on the offset of the root.
template <class Float>
Rational play_game(const mdp::Arena& arena, const Box& box, Orientation orientation,
                   const std::optional<Rational>& enough, const Monitor& monitor) {
  const Rational goal = enough ? orientation.offset_of(std::clamp<Rational>(*enough, 0, 1)) : -1;
  mdp::Game<Float> game(arena, box, orientation, monitor);
  mdp::bound_states(game, round_down<Float>(goal), monitor);
  return to_rational(game.values[arena.root]);
}

/// In doubles, unless they underflow and that may have cost the result its digits.
Rational bound_in_any_floats(const mdp::Arena& arena, const Box& box, Orientation orientation,
                             const std::optional<Rational>& enough, const Monitor& monitor) {
  const RoundingUp rounding;
  Rational offset = play_game<double>(arena, box, orientation, enough, monitor);
  const bool is_enough = enough && offset < orientation.offset_of(*enough);
  if (rounding.has_underflowed() && !is_enough && is_near_underflow(offset)) {
    offset = play_game<WideFloat>(arena, box, orientation, enough, monitor);
  }
  return orientation.probability_of(offset);
}

}  // namespace

struct Lifter::Data {
  mdp::Arena arena;
};

Lifter::Lifter(const Pmdp& pmdp) : data_(std::make_shared<const Data>(Data{mdp::Arena(pmdp)})) {}

Rational Lifter::bound(const Box& box, Side side, const Monitor& monitor, const std::optional<Rational>& enough) const {
  const Anchor anchor = enough ? anchor_for(*enough) : Anchor::Zero;
  Rational bound = bound_in_any_floats(data_->arena, box, {side, anchor}, enough, monitor);
  if (enough || anchor_for(bound) == anchor) return bound;
  return bound_in_any_floats(data_->arena, box, {side, Anchor::One}, enough, monitor);
}

Rational Lifter::bound(const Box& box, Orientation orientation, Floats floats, const Monitor& monitor) const {
  const RoundingUp rounding;
  const auto play = floats == Floats::Double ? play_game<double> : play_game<WideFloat>;
  return orientation.probability_of(play(data_->arena, box, orientation, {}, monitor));
}

}  // namespace parapet
