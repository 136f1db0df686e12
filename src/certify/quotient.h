// A game as a finite graph of zones, at one valuation.
#pragma once

#include <functional>

#include "certify/focus.h"

namespace parapet::certify {

/// What can be done all over a block.
struct Option {
  std::optional<std::size_t> action;  ///< Without one it is a delay: into a target, or with none for ever.
  std::vector<WeightId> weights;
  verify::Outcome to;  ///< The numbers of blocks.
  bool ticks = false;  ///< Whether time must diverge if this is done for ever.
  ClockId tick = ClockId::Zero;
};

struct Block {
  verify::Place place;
  Conjunction zone;
  std::vector<bool> guarded;  ///< For each action, whether its guard as written holds anywhere in the block.
  std::vector<Option> options;
  std::optional<verify::Blame> blame;  ///< With one, there are no options.
  // These are known only in a stable quotient.
  bool can_wait = false;
  std::optional<Constraint> border;  ///< The upper bound of the zone that a delay crosses first.
};

struct Quotient {
  verify::Target start = verify::kWon;
  std::vector<Block> blocks;  ///< The start reaches each.
};

/// A weight or a reward is 0 at the focus, and the game does not know.
struct UnlistedWeight {
  RationalFunction weight;
};

/// The game's actions. Throws UnlistedWeight.
std::vector<verify::Action> actions_at(const verify::Game& game, const verify::Place& place, const Focus& focus);
/// Whether the reward for a unit of time in the place, if there is one, is defined and not negative at the focus.
bool has_valid_rate(const verify::Game& game, const verify::Place& place, const Focus& focus);
/// Why it is a fault, at the focus, to have the guard of `actions[number]` hold.
std::optional<verify::Blame> blame_of(const std::vector<verify::Action>& actions, std::size_t number,
                                      const verify::Game& game, const Focus& focus);

/// A time-abstract bisimulation of the reachable states: all states of a block have the same options. So the graph has
/// the value of the game, and serves for upper bounds, lower bounds and faults alike. The start is admitted.
Quotient stable_quotient(const verify::Game& game, const Focus& focus, const Monitor& monitor);

/// The same, or nothing if it needs many cuts.
std::optional<Quotient> small_stable_quotient(const verify::Game& game, const Focus& focus, const Monitor& monitor);

/// A convex set of clock valuations.
struct Tile {
  Conjunction bounds;
  Zone zone;
  bool is_sure = false;  ///< Whether to count it as won.
};
/// Disjoint tiles that hold the reachable states of a place.
using Tiling = std::function<std::vector<Tile>(const verify::Place&)>;

/// One block for each tile that a path of tiles reaches. Its options are what may happen, and need not be possible.
Quotient tiled_quotient(const verify::Game& game, const Focus& focus, const Tiling& tiling, const Monitor& monitor);
/// The same, with one tile for each place.
Quotient coarse_quotient(const verify::Game& game, const Focus& focus, const Monitor& monitor);

}  // namespace parapet::certify
