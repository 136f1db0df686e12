#include "certify/quotient.h"

#include <algorithm>

namespace parapet::certify {

using verify::Action;
using verify::Blame;
using verify::Game;
using verify::Place;

std::vector<Action> actions_at(const Game& game, const Place& place, const Focus& focus) {
  std::vector<Action> actions = game.actions(place);
  for (const Action& action : actions) {
    for (const Action::Effect& branch : action.branches) {
      const RationalFunction& weight = game.automaton().weight(branch.weight);
      if (sign_at(weight.numerator(), focus.sample().reals) == 0) throw UnlistedWeight{weight};
    }
  }
  return actions;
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

Quotient coarse_quotient(const Game& game, const Focus& focus, const Monitor& monitor) {
  constexpr std::size_t kMostPlaces = 200'000;
  Quotient quotient;
  std::map<Place, verify::Target> numbers;
  const auto target_in = [&](const Place& place) {
    if (game.running(place).is_false()) return verify::kWon;
    const auto [entry, added] = numbers.try_emplace(place, quotient.blocks.size());
    if (added) quotient.blocks.push_back({place});
    return entry->second;
  };
  quotient.start = target_in({});
  for (std::size_t number = 0; number < quotient.blocks.size(); ++number) {
    monitor.check();
    verify::require(number < kMostPlaces, "there are too many locations");
    Block block = quotient.blocks[number];
    const std::vector<Action> actions = actions_at(game, block.place, focus);
    for (std::size_t i = 0; i < actions.size(); ++i) {
      // The only hope for a faulty action is that it is never enabled.
      block.guarded.push_back(!blame_of(actions, i, game, focus));
      if (!block.guarded.back()) continue;
      Option& option = block.options.emplace_back(Option{i});
      for (const Action::Effect& branch : actions[i].branches) {
        option.weights.push_back(branch.weight);
        option.to.push_back(target_in(branch.target));
      }
    }
    quotient.blocks[number] = std::move(block);
  }
  return quotient;
}

}  // namespace parapet::certify
