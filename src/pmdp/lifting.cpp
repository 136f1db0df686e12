#include "pmdp/lifting.h"

#include "pmdp/lifted_game.h"

namespace parapet {

struct Lifter::Data {
  mdp::Arena arena;
};

Lifter::Lifter(const Pmdp& pmdp) : data_(std::make_shared<const Data>(Data{mdp::Arena(pmdp)})) {}

Rational Lifter::bound(const Box& box, Side side, const Monitor& monitor, const std::optional<Rational>& enough) const {
  // The game of the lower side is about the probability of failure.
  const auto mirrored = [side](const Rational& value) { return side == Side::Upper ? value : Rational(1 - value); };
  const mdp::Fixed low_enough = enough ? mdp::round_down(std::clamp<Rational>(mirrored(*enough), 0, 1)) : 0;

  const mdp::Arena& arena = data_->arena;
  mdp::Game game(arena, box, side, monitor);
  std::uint32_t state = mdp::kFirstInner;
  const auto pass_up_to = [&](std::uint32_t end) {
    for (; state < end; ++state) {
      if (state % 1024 == 0) monitor.check();
      game.values[state] = game.best_move(state).value;
    }
  };
  for (const mdp::Arena::Cycles& cycles : arena.cyclic) {
    pass_up_to(cycles.first);
    mdp::bound_cycles(game, cycles, low_enough, monitor);
    state = cycles.end;
  }
  pass_up_to(arena.state_count());
  return mirrored(mdp::to_rational(game.values[arena.root]));
}

}  // namespace parapet
