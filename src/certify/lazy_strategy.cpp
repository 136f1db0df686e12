#include "certify/lazy_strategy.h"

#include <algorithm>
#include <set>

namespace parapet::certify {
namespace {

using verify::Action;
using verify::Target;

/// The predicate as a disjunction of conjunctions.
Condition expanded(const Predicate& predicate) {
  if (predicate.kind == Predicate::Kind::Atom) return {{predicate.atom}};
  Condition result(predicate.kind == Predicate::Kind::All ? 1 : 0);
  for (const Predicate& part : predicate.parts) {
    const Condition of_part = expanded(part);
    if (predicate.kind == Predicate::Kind::Any) {
      result.insert(result.end(), of_part.begin(), of_part.end());
      continue;
    }
    for (const Conjunction& so_far : std::exchange(result, {})) {
      for (const Conjunction& more : of_part) std::ranges::copy(more, std::back_inserter(result.emplace_back(so_far)));
    }
  }
  return result;
}

class LazyPlanner {
 public:
  LazyPlanner(Quotient& quotient, const verify::Game& game, const Focus& focus)
      : quotient_(quotient),
        game_(game),
        focus_(focus),
        everything_(focus.all_valuations(game.clock_count())),
        strategy_(quotient.blocks.size()) {}

  Strategy run(const Monitor& monitor) {
    std::vector<std::size_t> open;
    for (std::size_t block = 0; block < quotient_.blocks.size(); ++block) {
      actions_.push_back(game_.actions(quotient_.blocks[block].place));
      for (const Action& action : actions_.back()) note_raised_clocks(action);
      open.push_back(block);
    }
    // Later places tend to be nearer to the end.
    std::ranges::reverse(open);
    while (!open.empty()) {
      std::vector<std::size_t> left;
      for (const std::size_t block : open) {
        monitor.check();
        if (!plan(block)) left.push_back(block);
      }
      verify::require(left.size() < open.size(), "no lazy strategy lets time diverge");
      open = std::move(left);
    }
    return std::move(strategy_);
  }

 private:
  /// Where to take an option, so that it ticks or may lead to a lower rank.
  struct Firing {
    std::size_t option;
    Conjunction zone;
    ClockId tick = ClockId::Zero;
    std::size_t rank = 0;
  };

  void note_raised_clocks(const Action& action) {
    for (const Action::Effect& branch : action.branches) {
      for (const Reset& reset : branch.resets) {
        if (reset.value != Term{}) raised_.insert(reset.clock);
      }
    }
  }

  std::vector<Firing> firings(std::size_t block) const {
    std::vector<Firing> result;
    const std::vector<Option>& options = quotient_.blocks[block].options;
    for (std::size_t i = 0; i < options.size(); ++i) {
      const Action& action = actions_[block][*options[i].action];
      std::optional<std::size_t> rank;
      std::set<ClockId> ticks;
      for (std::size_t branch = 0; branch < action.branches.size(); ++branch) {
        const Target target = options[i].to[branch];
        if (target < 0) rank = 0;
        if (!rank && strategy_[target]) rank = strategy_[target]->rank + 1;
        for (const Reset& reset : action.branches[branch].resets) {
          if (!raised_.contains(reset.clock)) ticks.insert(reset.clock);
        }
      }
      for (const Conjunction& zone : expanded(game_.enabled(action))) {
        if (rank) result.push_back({i, zone, ClockId::Zero, *rank});
        for (const ClockId clock : rank ? std::set<ClockId>() : ticks) {
          result.emplace_back(Firing{i, zone, clock}).zone.push_back(at_least(clock, {1}));
        }
      }
    }
    return result;
  }

  /// The points of `states` from which no delay leads into `target`.
  Federation out_of_reach(Federation states, const Predicate& target, const Predicate& invariant) const {
    for (Zone& zone : focus_.where(everything_, target & invariant)) {
      zone.add_past();
      states = difference(std::move(states), zone);
    }
    return difference(std::move(states), focus_.where(everything_, target));
  }

  /// Whether the block gets a move now.
  bool plan(std::size_t block) {
    const verify::Place place = quotient_.blocks[block].place;
    const Predicate invariant = game_.invariant(place);
    const Predicate inside = predicate(quotient_.blocks[block].zone) & game_.admitted(place);
    if (focus_.where(everything_, inside & !in_the_end(invariant)).empty()) return wait(block, {});
    Federation states = focus_.where(everything_, game_.running(place) & inside);
    states = out_of_reach(std::move(states), game_.won(place), invariant);
    std::vector<Firing> needed;
    for (Firing& firing : firings(block)) {
      Federation left = out_of_reach(states, predicate(firing.zone), invariant);
      if (difference(states, left).empty()) continue;
      states = std::move(left);
      needed.push_back(std::move(firing));
    }
    if (!states.empty()) return false;
    verify::Outcome targets{verify::kWon};
    for (const Firing& firing : needed) targets.push_back(add_block(block, firing));
    return wait(block, std::move(targets));
  }

  Target add_block(std::size_t whole, const Firing& firing) {
    Block block = quotient_.blocks[whole];
    block.zone.insert(block.zone.end(), firing.zone.begin(), firing.zone.end());
    block.options[firing.option].tick = firing.tick;
    block.options.push_back({{}, {WeightId::One}, {static_cast<Target>(whole)}});
    quotient_.blocks.push_back(std::move(block));
    strategy_.emplace_back(Progress{firing.option, firing.rank});
    return std::ssize(strategy_) - 1;
  }

  bool wait(std::size_t block, verify::Outcome targets) {
    std::size_t rank = 0;
    for (const Target target : targets) rank = std::max(rank, target < 0 ? 0 : strategy_[target]->rank + 1);
    std::vector<Option>& options = quotient_.blocks[block].options;
    strategy_[block] = {options.size(), rank};
    options.push_back({.to = std::move(targets)});
    return true;
  }

  Quotient& quotient_;
  const verify::Game& game_;
  const Focus& focus_;
  Zone everything_;
  Strategy strategy_;
  std::vector<std::vector<Action>> actions_;  ///< For each block that stands for a whole place.
  std::set<ClockId> raised_;                  ///< The clocks that some action sets to other than 0.
};

}  // namespace

Strategy add_lazy_strategy(Quotient& coarse, const verify::Game& game, const Focus& focus, const Monitor& monitor) {
  return LazyPlanner(coarse, game, focus).run(monitor);
}

}  // namespace parapet::certify
