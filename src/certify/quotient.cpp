#include "certify/quotient.h"

#include <algorithm>

namespace parapet::certify {

using verify::Action;
using verify::Blame;
using verify::Game;
using verify::Place;

std::vector<Action> actions_at(const Game& game, const Place& place, const Focus& focus) {
  std::vector<Action> actions = game.actions(place);
  const auto note_zeros = [&](const Action& action) {
    for (const WeightId id : action.positive) {
      const RationalFunction& weight = game.automaton().weight(id);
      if (sign_at(weight.numerator(), focus.sample().reals) == 0) throw UnlistedWeight{weight};
    }
  };
  std::ranges::for_each(actions, note_zeros);
  note_zeros(game.waiting(place));
  return actions;
}

bool has_valid_rate(const Game& game, const Place& place, const Focus& focus) {
  return game.automaton().validity(game.waiting(place).validity).holds_at(focus.sample().reals);
}

std::optional<Blame> blame_of(const std::vector<Action>& actions, std::size_t number, const Game& game,
                              const Focus& focus) {
  const Action& action = actions[number];
  if (!game.automaton().validity(action.validity).holds_at(focus.sample().reals)) return Blame{number};
  const auto is_negative = [&](const Reset& reset) { return focus.value(reset.value) < 0; };
  for (std::size_t i = 0; i < action.branches.size(); ++i) {
    const Action::Effect& branch = action.branches[i];
    if (branch.target.location == LocationId::Undefined || std::ranges::any_of(branch.resets, is_negative)) {
      return Blame{number, i};
    }
  }
  return std::nullopt;
}

}  // namespace parapet::certify
