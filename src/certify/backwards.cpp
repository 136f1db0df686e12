#include "certify/backwards.h"

#include <algorithm>
#include <deque>

#include "abstraction/timed/exact_search.h"

namespace parapet::certify {
namespace {

using timed::NodeIndex;
using verify::Action;
using verify::Target;

/// The symbolic clock parameters, as many as a parametric zone can have, after so many are skipped.
std::vector<Variable> symbolic_in(const Focus& focus, const Problem& problem, std::size_t skipped) {
  std::vector<Variable> symbolic = focus.treated(Treatment::Symbolic);
  std::erase_if(symbolic, [&](Variable i) { return shapes_automaton(problem.integers[i]); });
  symbolic.erase(symbolic.begin(), symbolic.begin() + std::min(symbolic.size(), skipped));
  symbolic.resize(std::min(symbolic.size(), kMostSymbolic));
  return symbolic;
}

/// The engine's graph of locations and hulls, read in the checker's terms.
class GraphReader {
 public:
  GraphReader(const verify::Game& game, const Focus& focus, const timed::Graph& graph, std::size_t skipped = 0)
      : game_(game), focus_(focus), graph_(graph), symbolic_(symbolic_in(focus, game.automaton().problem(), skipped)) {
    for (timed::PlaceIndex at = 0; at < graph.places.size(); ++at) places_[graph.places[at].location] = at;
  }

  timed::PlaceIndex place_of(const verify::Place& place) const {
    verify::require(places_.contains(place.location), "a location has no hull");
    return places_.at(place.location);
  }

  const Zone& hull_of(const verify::Place& place) const { return graph_.places[place_of(place)].hull; }

  Tile tile_of(const Zone& zone) const {
    return tile_of(zone, [&](ClockId left, ClockId right) { return term_of(zone.bound(left, right)); });
  }

  /// `term_between` words the zone's bound on the difference of two clocks.
  Tile tile_of(const Zone& zone, const std::function<Term(ClockId, ClockId)>& term_between) const {
    Tile tile{{}, focus_.all_valuations(game_.clock_count())};
    const std::size_t size = game_.clock_count() + 1;  // The engine may have a timer that the game lacks.
    // Bounds on single clocks come first, so that the differences that they imply are left out.
    for (std::size_t pass = 0; pass < 2; ++pass) {
      for (std::size_t k = 0; k < size * size; ++k) {
        const auto left = id_at<ClockId>(k / size);
        const auto right = id_at<ClockId>(k % size);
        const Bound bound = zone.bound(left, right);
        if (left == right || bound.raw == kNoBound || (left == ClockId::Zero || right == ClockId::Zero) != (pass == 0))
          continue;
        focus_.constrain(tile.bounds, tile.zone, {left, right, strictness_of(bound.raw), term_between(left, right)});
      }
    }
    tile.bounds = focus_.reduced(std::move(tile.bounds), game_.clock_count());
    return tile;
  }

  Term term_of(const Bound& bound) const { return with_slopes(bound, {value_of(bound.raw)}); }

  Term with_slopes(const Bound& bound, Term term) const {
    for (std::size_t i = 0; i < symbolic_.size(); ++i) {
      if (bound.slope[i] != 0) term = plus_multiple(term, bound.slope[i], focus_.offset(symbolic_[i]));
    }
    return term;
  }

 protected:
  const verify::Game& game_;
  const Focus& focus_;
  const timed::Graph& graph_;

 private:
  std::vector<Variable> symbolic_;
  std::map<LocationId, timed::PlaceIndex> places_;
};

/// Likewise a finished search.
class NodeReader : GraphReader {
 public:
  NodeReader(const verify::Game& game, const Focus& focus, const timed::Graph& graph, const timed::ExactSearch& search,
             const Monitor& monitor)
      : GraphReader(game, focus, graph), search_(search), monitor_(monitor) {}

  Quotient level_sets() {
    return tiled_quotient(
        game_, focus_, [&](const verify::Place& place) { return tiles_of(place_of(place)); }, monitor_);
  }

  Quotient strategy() {
    const auto first = search_.frontier(timed::kStartPlace);
    const auto best =
        std::ranges::find_if(first, [&](const auto& ranked) { return timed::holds_origin(tile_of(ranked.zone).zone); });
    strategy_.start = best == first.end() ? verify::kLost : block_of(best->node);
    while (!unfinished_.empty()) {
      monitor_.check();
      const NodeIndex node = unfinished_.back();
      unfinished_.pop_back();
      add_move(search_.node(node), blocks_.at(node));
    }
    return std::move(strategy_);
  }

 private:
  /// Each node less the better ones, and the hull less all of them.
  std::vector<Tile> tiles_of(timed::PlaceIndex at) const {
    std::vector<Tile> layers;
    for (const auto& ranked : search_.frontier(at)) {
      layers.push_back(tile_of(ranked.zone));
      layers.back().is_sure = *ranked.value.exact == 1;
    }
    layers.push_back(tile_of(graph_.places[at].hull));
    std::vector<Tile> tiles;
    for (std::size_t layer = 0; layer < layers.size(); ++layer) {
      monitor_.check();
      std::vector<Tile> left{layers[layer]};
      // The nearest in value tend to be the largest, and so leave the fewest pieces.
      for (std::size_t better = layer; better-- > 0;) {
        if (layers[layer].zone.surely_misses(layers[better].zone)) continue;
        for (Tile& tile : std::exchange(left, {})) subtract(std::move(tile), layers[better], left);
      }
      std::ranges::move(left, std::back_inserter(tiles));
    }
    return tiles;
  }

  void subtract(Tile tile, const Tile& removed, std::vector<Tile>& pieces) const {
    if (tile.zone.surely_misses(removed.zone) || !Zone(tile.zone).intersect(removed.zone))
      return pieces.push_back(std::move(tile));
    for (const Constraint& bound : removed.bounds) {
      if (focus_.value_on(tile.zone, bound) == true) continue;
      Tile& outside = pieces.emplace_back(tile);
      focus_.constrain(outside.bounds, outside.zone, opposite(bound));
      focus_.constrain(tile.bounds, tile.zone, bound);
    }
  }

  Target block_of(NodeIndex node) {
    const timed::Place& place = graph_.places[search_.node(node).place];
    if (place.running.empty()) return verify::kWon;
    const auto [entry, added] = blocks_.try_emplace(node, strategy_.blocks.size());
    if (added) {
      strategy_.blocks.push_back({{place.location}, tile_of(search_.node(node).zone).bounds});
      unfinished_.push_back(node);
    }
    return entry->second;
  }

  /// A node waits for its firing zone, which is a block of its own unless it is all of the node.
  void add_move(const timed::ExactSearch::Node& node, Target block) {
    if (node.move == timed::kNothing) return wait_for(verify::kWon, block);
    const timed::Move& move = graph_.moves[node.move];
    const verify::Place place{graph_.places[node.place].location};
    const Action action = actions_at(game_, place, focus_)[move.edge];
    Option option{move.edge, {}, verify::Outcome(action.branches.size(), verify::kLost)};
    for (const Action::Effect& branch : action.branches) option.weights.push_back(branch.weight);
    Zone firing = move.guard;
    for (std::uint32_t link = node.links; link != timed::kNothing; link = search_.link(link).rest) {
      const timed::Link& step = search_.link(link);
      option.to[position_of(move.outcomes[step.outcome], action)] = block_of(step.successor);
      firing = timed::discrete_predecessor(firing, move.outcomes[step.outcome], search_.node(step.successor).zone);
    }
    if (firing.includes(node.zone)) return strategy_.blocks[block].options.push_back(std::move(option));
    wait_for(std::ssize(strategy_.blocks), block);
    strategy_.blocks.push_back({place, tile_of(firing).bounds, {}, {std::move(option)}});
  }

  void wait_for(Target target, Target block) {
    strategy_.blocks[block].options.push_back({{}, {WeightId::One}, {target}});
  }

  /// The checker sorts the branches.
  std::size_t position_of(const timed::Outcome& outcome, const Action& action) const {
    const auto is_same_reset = [&](const Reset& a, const ClockReset& b) {
      return a.clock == b.clock && focus_.pinned({.bound = a.value}).bound == term_of(b.value);
    };
    const auto found = std::ranges::find_if(action.branches, [&](const Action::Effect& branch) {
      return branch.target.location == graph_.places[outcome.target].location &&
             std::ranges::equal(branch.resets, outcome.resets, is_same_reset);
    });
    verify::require(found != action.branches.end(), "an outcome is no branch");
    return found - action.branches.begin();
  }

  const timed::ExactSearch& search_;
  const Monitor& monitor_;
  Quotient strategy_;
  std::map<NodeIndex, Target> blocks_;
  std::vector<NodeIndex> unfinished_;
};

/// The engine's forward pass, at the focus.
struct Forward {
  Forward(const verify::Game& game, const Focus& focus, const Decider& decider, std::size_t skipped = 0)
      : monitor(decider.monitor().noting_to({})),
        guide(focus.sample().integers, symbolic_in(focus, game.automaton().problem(), skipped)),
        space(game.automaton(), guide),
        face(only_point(focus.sample().rational_reals()), game.automaton(), decider) {}

  Monitor monitor;
  Guide guide;
  Guide::Trial unrecorded{guide};  ///< The refuter finds out for itself which valuations a system serves.
  timed::ClockSpace space;
  Face face;
  timed::Graph graph = build_graph(space, face, monitor);
};

}  // namespace

Quotient hull_quotient(const verify::Game& game, const Focus& focus, const Decider& decider) {
  // A pass finds the slopes of a few parameters. All passes are at one valuation, so their slopes add up.
  std::deque<Forward> passes;
  std::deque<GraphReader> readers;
  for (std::size_t done = 0; done == 0 || !symbolic_in(focus, game.automaton().problem(), done).empty();
       done += kMostSymbolic)
    readers.emplace_back(game, focus, passes.emplace_back(game, focus, decider, done).graph, done);
  const Tiling hulls = [&](const verify::Place& place) {
    const Zone& hull = readers.front().hull_of(place);
    return std::vector{readers.front().tile_of(hull, [&](ClockId left, ClockId right) {
      Term term{value_of(hull.bound(left, right).raw)};
      for (const GraphReader& reader : readers)
        term = reader.with_slopes(reader.hull_of(place).bound(left, right), term);
      return term;
    })};
  };
  return tiled_quotient(game, focus, hulls, passes.front().monitor);
}

bool backwards_applies(const verify::Game& game, const Focus& focus) {
  return game.is_timed() && !game.divergence_wins() && !game.automaton().problem().query.branches_are_choices &&
         focus.treated(Treatment::Infinite).empty() && rational_point(focus.sample().reals).has_value();
}

Quotient backwards_quotient(const verify::Game& game, verify::Purpose purpose, const Focus& focus,
                            const Decider& decider) {
  Forward forward(game, focus, decider);
  const Monitor& monitor = forward.monitor;
  const timed::Objective objective =
      make_objective(std::move(forward.graph), forward.space, deadline_bound(forward.space), monitor);
  timed::ExactDomain domain(timed::MoveWeights(objective.graph, forward.face));
  timed::ExactSearch search(objective, domain);
  run_to_end(search, domain, monitor);
  NodeReader reader(game, focus, objective.graph, search, monitor);
  return purpose == verify::Purpose::Upper ? reader.level_sets() : reader.strategy();
}

}  // namespace parapet::certify
