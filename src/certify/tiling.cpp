// The graph of what may happen between given zones.
#include <algorithm>

#include "certify/quotient.h"
#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Action;
using verify::Place;
using verify::Target;

class TileWalk {
 public:
  TileWalk(const verify::Game& game, const Focus& focus, const Tiling& tiling)
      : game_(game), focus_(focus), tiling_(tiling) {}

  Quotient run(const Monitor& monitor) {
    const Zone everything = focus_.all_valuations(game_.clock_count());
    const auto set_start = [&](Target target, const Zone& /*part*/) { quotient_.start = target; };
    for_each_landing(everything, {.resets = game_.start()}, set_start);
    for (std::size_t number = 0; number < quotient_.blocks.size(); ++number) {
      monitor.check();
      verify::require(number < tuning::kMostTiles, "there are too many tiles");
      Block block = quotient_.blocks[number];
      const Predicate inside = game_.running(block.place) & game_.admitted(block.place);
      const Federation states = focus_.where(tiles_[number]->zone, inside);
      add_actions(block, states);
      if (game_.is_timed()) add_delays(block, *tiles_[number], states);
      quotient_.blocks[number] = std::move(block);
    }
    return std::move(quotient_);
  }

 private:
  struct Floor {
    std::vector<Tile> tiles;
    std::vector<std::optional<Target>> blocks;  ///< For each tile, once it is reached.
  };

  Floor& floor_of(const Place& place) {
    const auto [entry, added] = floors_.try_emplace(place);
    if (added) entry->second.tiles = tiling_(place);
    entry->second.blocks.resize(entry->second.tiles.size());
    return entry->second;
  }

  Target target_of(const Place& place, Floor& floor, std::size_t tile) {
    if (floor.tiles[tile].is_sure) return verify::kWon;
    if (!floor.blocks[tile]) {
      floor.blocks[tile] = static_cast<Target>(quotient_.blocks.size());
      quotient_.blocks.push_back({place, floor.tiles[tile].bounds});
      tiles_.push_back(&floor.tiles[tile]);
    }
    return *floor.blocks[tile];
  }

  /// Visits each target in which `branch` lands from some of `zone`, with the part from which it does.
  template <class Visit>
  void for_each_landing(const Zone& zone, const Action::Effect& branch, const Visit& visit) {
    if (focus_.where(zone, after_resets(game_.running(branch.target), branch.resets)).empty()) {
      for (const Zone& part : focus_.where(zone, after_resets(game_.won(branch.target), branch.resets)))
        visit(verify::kWon, part);
      for (const Zone& part : focus_.where(zone, after_resets(game_.lost(branch.target), branch.resets)))
        visit(verify::kLost, part);
      return;
    }
    Floor& floor = floor_of(branch.target);
    Zone part;
    for (std::size_t tile = 0; tile < floor.tiles.size(); ++tile) {
      part = zone;
      const auto meets = [&](const Constraint& bound) {
        return focus_.constrain(part, focus_.pinned(after_resets(bound, branch.resets)));
      };
      if (std::ranges::all_of(floor.tiles[tile].bounds, meets)) visit(target_of(branch.target, floor, tile), part);
    }
  }

  /// Completes `option`, which has targets for the first branches, in each way that `zone` allows.
  void add_outcomes(Block& block, const Action& action, const Zone& zone, Option& option) {
    if (option.to.size() == action.branches.size()) {
      const auto is_same = [&](const Option& other) { return other.action == option.action && other.to == option.to; };
      if (std::ranges::none_of(block.options, is_same)) block.options.push_back(option);
      return;
    }
    for_each_landing(zone, action.branches[option.to.size()], [&](Target target, const Zone& part) {
      option.to.push_back(target);
      add_outcomes(block, action, part, option);
      option.to.pop_back();
    });
  }

  void add_actions(Block& block, const Federation& states) {
    const std::vector<Action> actions = actions_at(game_, block.place, focus_);
    verify::require(has_valid_rate(game_, block.place, focus_), "a faulty reward may be reached");
    for (std::size_t i = 0; i < actions.size(); ++i) {
      const auto meets_guard = [&](const Zone& zone) { return !focus_.where(zone, actions[i].guard).empty(); };
      block.guarded.push_back(std::ranges::any_of(states, meets_guard));
      if (!block.guarded.back()) continue;
      verify::require(!blame_of(actions, i, game_, focus_), "a faulty command may be enabled");
      Option option{i};
      for (const Action::Effect& branch : actions[i].branches) option.weights.push_back(branch.weight);
      for (const Zone& zone : states) {
        for (const Zone& enabled : focus_.where(zone, game_.enabled(actions[i])))
          add_outcomes(block, actions[i], enabled, option);
      }
    }
  }

  /// Adds the tiles that a delay enters straight from `from`.
  void add_delays(Block& block, const Tile& from, const Federation& states) {
    Floor& floor = floor_of(block.place);
    if (floor.tiles.size() == 1) return;
    const Predicate invariant = game_.invariant(block.place);
    const Predicate waits = predicate(from.bounds) & game_.running(block.place) & invariant;
    const Federation ends = focus_.where(focus_.all_valuations(game_.clock_count()), just_before(waits) & invariant);
    Zone future = from.zone;
    future.add_future();
    for (std::size_t tile = 0; tile < floor.tiles.size(); ++tile) {
      const Tile& next = floor.tiles[tile];
      if (&next == &from || future.surely_misses(next.zone)) continue;
      const Predicate enters = invariant & just_after(invariant & predicate(next.bounds));
      const auto starts_here = [&](const Zone& zone) { return !focus_.where(zone, enters).empty(); };
      if (std::ranges::any_of(states, starts_here) || !intersection(ends, next.zone).empty()) {
        block.options.push_back({{}, {WeightId::One}, {target_of(block.place, floor, tile)}});
      }
    }
  }

  const verify::Game& game_;
  const Focus& focus_;
  const Tiling& tiling_;
  std::map<Place, Floor> floors_;
  std::vector<const Tile*> tiles_;  ///< For each block.
  Quotient quotient_;
};

}  // namespace

Quotient tiled_quotient(const verify::Game& game, const Focus& focus, const Tiling& tiling, const Monitor& monitor) {
  return TileWalk(game, focus, tiling).run(monitor);
}

Quotient coarse_quotient(const verify::Game& game, const Focus& focus, const Monitor& monitor) {
  const Tiling whole = [&](const Place&) { return std::vector<Tile>{{{}, focus.all_valuations(game.clock_count())}}; };
  return tiled_quotient(game, focus, whole, monitor);
}

}  // namespace parapet::certify
