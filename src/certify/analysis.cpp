#include "certify/analysis.h"

#include "pmdp/qualitative.h"

namespace parapet::certify {
namespace {

using verify::Target;
using OptionId = std::pair<std::size_t, std::size_t>;

/// For each block, the options that may lead to it.
std::vector<std::vector<OptionId>> entrances(const Quotient& quotient) {
  std::vector<std::vector<OptionId>> result(quotient.blocks.size());
  for (std::size_t block = 0; block < result.size(); ++block) {
    const std::vector<Option>& options = quotient.blocks[block].options;
    for (std::size_t option = 0; option < options.size(); ++option) {
      for (const Target target : options[option].to) {
        if (target >= 0) result[target].emplace_back(block, option);
      }
    }
  }
  return result;
}

/// Each option is a choice, in order, except in the blocks that are won by `diverging`. To wait for ever is a loop.
/// `weigh` gives the weight of a branch of an option.
template <class Weigh>
Pmdp pmdp_of(const Quotient& quotient, const Strategy& diverging, const Weigh& weigh) {
  PmdpBuilder builder;
  for (std::size_t block = 0; block < quotient.blocks.size(); ++block) builder.add_state();
  for (std::size_t block = 0; block < quotient.blocks.size(); ++block) {
    const StateId state = state_of(block);
    if (diverging[block]) {
      builder.add_choice(state, std::vector<Transition>{{StateId::Goal}});
      continue;
    }
    for (const Option& option : quotient.blocks[block].options) {
      std::vector<Transition> transitions;
      for (std::size_t i = 0; i < option.to.size(); ++i) {
        const FunctionId weight = option.to.size() == 1 ? FunctionId::One : builder.add_function(weigh(option, i));
        transitions.push_back({state_of(option.to[i]), weight});
      }
      if (transitions.empty()) transitions.push_back({state});
      builder.add_choice(state, transitions);
    }
  }
  return builder.build({state_of(quotient.start)});
}

}  // namespace

StateId state_of(Target target) {
  if (target < 0) return target == verify::kWon ? StateId::Goal : StateId::Sink;
  return id_at<StateId>(index(StateId::Goal) + 1 + target);
}

Strategy attract(const Quotient& quotient, const OptionTest& ends, const OptionTest& allowed) {
  Strategy strategy(quotient.blocks.size());
  std::vector<std::size_t> queue;
  const auto offer = [&](std::size_t block, std::size_t option, std::size_t rank) {
    if (strategy[block] || !allowed(block, option)) return;
    strategy[block] = {option, rank};
    queue.push_back(block);
  };
  for (std::size_t block = 0; block < strategy.size(); ++block) {
    for (std::size_t option = 0; option < quotient.blocks[block].options.size(); ++option) {
      if (ends(block, option)) offer(block, option, 0);
    }
  }
  const std::vector<std::vector<OptionId>> into = entrances(quotient);
  for (std::size_t i = 0; i < queue.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows.
    const std::size_t reached = queue[i];
    for (const auto& [block, option] : into[reached]) offer(block, option, strategy[reached]->rank + 1);
  }
  return strategy;
}

Cycles cycles_of(const Quotient& quotient, const Monitor& monitor) {
  // The true weights may sum to 1 only on a face, which a look at the graph would take for a leak.
  const auto evenly = [](const Option& option, std::size_t) { return fraction(1, std::ssize(option.to)); };
  const Pmdp pmdp = pmdp_of(quotient, Strategy(quotient.blocks.size()), evenly);
  const mdp::EndComponents components = mdp::end_components(pmdp, monitor);
  Cycles cycles;
  for (std::size_t block = 0; block < quotient.blocks.size(); ++block) {
    const StateId state = state_of(block);
    cycles.leader.push_back(index(components.leader[index(state)]) - index(state_of(0)));
    cycles.stays.emplace_back(components.stays.begin() + pmdp.first_choice(state),
                              components.stays.begin() + pmdp.end_choice(state));
  }
  cycles.diverging = attract(
      quotient, [&](std::size_t block, std::size_t option) { return quotient.blocks[block].options[option].ticks; },
      [&](std::size_t block, std::size_t option) { return cycles.stays[block][option]; });
  return cycles;
}

std::vector<std::size_t> levels_of(const Quotient& quotient, const Cycles& cycles, const std::vector<bool>& skipped) {
  const std::size_t count = quotient.blocks.size();
  std::vector<std::vector<std::size_t>> members(count);
  std::vector<std::size_t> waiting(count);  // For each leader, the options that have no branch to a lower level yet.
  std::vector<std::vector<bool>> settled = cycles.stays;
  for (std::size_t block = 0; block < count; ++block) {
    members[cycles.leader[block]].push_back(block);
    for (std::size_t option = 0; option < settled[block].size(); ++option) {
      for (const Target target : quotient.blocks[block].options[option].to) {
        if (target < 0 || skipped[block]) settled[block][option] = true;
      }
      if (!settled[block][option]) ++waiting[cycles.leader[block]];
    }
  }
  std::vector<std::size_t> levels(count);
  std::vector<std::size_t> queue;
  for (std::size_t block = 0; block < count; ++block) {
    if (cycles.leader[block] == block && waiting[block] == 0) queue.push_back(block);
  }
  const std::vector<std::vector<OptionId>> into = entrances(quotient);
  for (std::size_t i = 0; i < queue.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows.
    const std::size_t leader = queue[i];
    for (const std::size_t member : members[leader]) {
      levels[member] = levels[leader];
      for (const auto& [block, option] : into[member]) {
        if (settled[block][option]) continue;
        settled[block][option] = true;
        if (--waiting[cycles.leader[block]] != 0) continue;
        levels[cycles.leader[block]] = levels[leader] + 1;
        queue.push_back(cycles.leader[block]);
      }
    }
  }
  return levels;
}

Rational Play::value(Target target) const { return target >= 0 ? values[target] : target == verify::kWon ? 1 : 0; }

Play best_play(const Quotient& quotient, const Strategy& diverging, const Automaton& automaton, const Point& point,
               const Monitor& monitor) {
  const auto weigh = [&](const Option& option, std::size_t branch) { return automaton.weight(option.weights[branch]); };
  const Pmdp pmdp = pmdp_of(quotient, diverging, weigh);
  const Optimal optimal = solve(pmdp, point, monitor);
  Play play;
  for (std::size_t block = 0; block < quotient.blocks.size(); ++block) {
    const StateId state = state_of(block);
    const std::uint32_t choice = optimal.policy[index(state)];
    play.values.push_back(optimal.values[index(state)]);
    std::optional<std::size_t>& option = play.options.emplace_back();
    if (choice != kNoChoice) option = diverging[block] ? diverging[block]->option : choice - pmdp.first_choice(state);
  }
  return play;
}

}  // namespace parapet::certify
