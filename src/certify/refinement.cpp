// Minimal model generation. Each place has a binary tree of constraints, whose leaves are the blocks. Only a block that
// is known to hold a reachable state is examined, and it is cut in two as soon as its states differ in anything.
#include <algorithm>
#include <deque>
#include <set>

#include "certify/quotient.h"
#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Action;
using verify::kLost;
using verify::kWon;
using verify::Place;
using verify::Target;

class Refinement {
 public:
  Refinement(const verify::Game& game, const Focus& focus, const Monitor& monitor)
      : game_(game), focus_(focus), monitor_(monitor), everything_(focus.all_valuations(game.clock_count())) {}

  std::optional<Quotient> run(std::size_t most_nodes) {
    for (;;) {
      zone_ = &everything_;
      cut_.reset();
      const std::vector<Reset> zero = game_.start();
      const Target start = locate({}, [&](const Constraint& atom) { return after_resets(atom, zero); });
      if (start < 0 || nodes_[start].reached) return collect(start);
      reach(start);
      while (!queue_.empty()) {
        if (nodes_.size() > most_nodes + sites_.size()) return std::nullopt;
        const Target next = queue_.front();
        queue_.pop_front();
        examine(next);
      }
    }
  }

 private:
  struct Site {
    Target root = 0;
    Predicate invariant;
    Predicate inside;  ///< Admitted and running.
    Predicate won;
    Predicate lost;
    std::optional<std::vector<Action>> actions;
    std::vector<std::optional<verify::Blame>> blames;
  };

  struct Node {
    Block block;
    Zone zone;
    bool reached = false;
    bool queued = false;
    std::vector<Target> users;
    Predicate test;    ///< An atom, once the node is cut.
    Target meets = 0;  ///< The half that meets the test. The next node is the other.
  };

  Site& site(const Place& place) {
    const auto [entry, added] = sites_.try_emplace(place);
    if (added) {
      entry->second = {static_cast<Target>(nodes_.size()), game_.invariant(place),
                       game_.admitted(place) & game_.running(place), game_.won(place), game_.lost(place)};
      nodes_.push_back({{place}, everything_});
    }
    return entry->second;
  }

  /// Whether `predicate`, seen through `view`, holds on the zone at hand. If it depends, the zone must be cut.
  template <class View = std::identity>
  bool holds(const Predicate& predicate, const View& view = {}) {
    const auto pinned = [&](const Constraint& atom) { return focus_.pinned(view(atom)); };
    return !cut_ && focus_.value_on(*zone_, predicate, pinned, cut_).value_or(false);
  }

  template <class View>
  Target locate(const Place& place, const View& view) {
    const Site& there = site(place);
    if (holds(there.won, view)) return kWon;
    if (holds(there.lost, view)) return kLost;
    Target number = there.root;
    while (!cut_ && nodes_[number].meets != 0)
      number = nodes_[number].meets + (holds(nodes_[number].test, view) ? 0 : 1);
    return number;
  }

  void examine(Target number) {
    monitor_.check();
    Node& node = nodes_[number];
    node.queued = false;
    if (node.meets != 0) return;
    zone_ = &node.zone;
    cut_.reset();
    Block& block = node.block;
    block = {block.place, std::move(block.zone)};
    Site& here = site(block.place);
    if (holds(here.inside)) add_actions(block, here);
    if (!block.blame && game_.is_timed() && holds(here.invariant)) add_delay(block, here);
    if (cut_) return cut(number, *cut_);
    for (const Option& option : block.options) {
      for (const Target target : option.to) {
        if (target < 0) continue;
        std::vector<Target>& users = nodes_[target].users;
        if (users.empty() || users.back() != number) users.push_back(number);
        if (!nodes_[target].reached) reach(target);
      }
    }
  }

  void add_actions(Block& block, Site& here) {
    if (!here.actions) {
      here.actions = actions_at(game_, block.place, focus_);
      for (std::size_t i = 0; i < here.actions->size(); ++i)
        here.blames.push_back(blame_of(*here.actions, i, game_, focus_));
    }
    if (!has_valid_rate(game_, block.place, focus_)) block.blame.emplace();
    for (std::size_t i = 0; i < here.actions->size(); ++i) {
      block.guarded.push_back(holds((*here.actions)[i].guard));
      if (block.guarded.back() && !block.blame) block.blame = here.blames[i];
    }
    for (std::size_t i = 0; i < here.actions->size() && !block.blame; ++i) {
      const Action& action = (*here.actions)[i];
      if (!block.guarded[i] || !holds(game_.enabled(action))) continue;
      Option& option = block.options.emplace_back(Option{i});
      for (const Action::Effect& branch : action.branches) {
        const auto view = [&](const Constraint& atom) { return after_resets(atom, branch.resets); };
        option.weights.push_back(branch.weight);
        option.to.push_back(locate(branch.target, view));
      }
    }
  }

  void add_delay(Block& block, const Site& here) {
    const Constraint* border = nullptr;
    for (const Constraint& bound : block.zone) {
      if (!is_upper_bound(bound)) continue;
      if (border == nullptr || !holds(predicate(crossed_first(*border, bound)))) border = &bound;
    }
    block.can_wait = true;
    if (border != nullptr) block.border = *border;
    if (border == nullptr) return block.options.push_back({.ticks = true});
    const auto view = [&](const Constraint& atom) { return on_crossing(atom, *border); };
    if (holds(here.invariant, view)) block.options.push_back({{}, {WeightId::One}, {locate(block.place, view)}});
  }

  void reach(Target number) {
    nodes_[number].reached = true;
    nodes_[number].queued = true;
    queue_.push_back(number);
  }

  /// Neither half is known to be reachable until a user leads to it again.
  void cut(Target number, const Constraint& test) {
    const Node old =
        std::exchange(nodes_[number], {.test = predicate(test), .meets = static_cast<Target>(nodes_.size())});
    for (const Constraint& side : {test, opposite(test)}) {
      Node& half = nodes_.emplace_back(Node{{old.block.place, old.block.zone}, old.zone});
      focus_.constrain(half.block.zone, half.zone, side);
    }
    for (const Target user : old.users) {
      if (!std::exchange(nodes_[user].queued, true)) queue_.push_front(user);
    }
  }

  /// Marks the actions that set a clock from at least 1 to 0, unless that clock is ever set to more.
  void mark_ticks(const std::vector<Target>& order) {
    std::set<ClockId> raised;
    const auto for_each_reset = [&](const auto& visit) {
      for (const Target number : order) {
        Node& node = nodes_[number];
        for (Option& option : node.block.options) {
          if (!option.action) continue;
          if (!game_.is_timed()) option.ticks = true;
          for (const Action::Effect& branch : (*site(node.block.place).actions)[*option.action].branches) {
            for (const Reset& reset : branch.resets) visit(node.zone, option, reset);
          }
        }
      }
    };
    for_each_reset([&](const Zone&, Option&, const Reset& reset) {
      if (reset.value != Term{}) raised.insert(reset.clock);
    });
    for_each_reset([&](const Zone& zone, Option& option, const Reset& reset) {
      if (raised.contains(reset.clock) || focus_.value_on(zone, at_least(reset.clock, {1})) != true) return;
      option.ticks = true;
      option.tick = reset.clock;
    });
  }

  Quotient collect(Target start) {
    std::vector<Target> order;
    std::vector<Target> numbers(nodes_.size(), -1);
    const auto renumber = [&](Target& target) {
      if (target < 0) return;
      if (numbers[target] < 0) {
        numbers[target] = static_cast<Target>(order.size());
        order.push_back(target);
      }
      target = numbers[target];
    };
    renumber(start);
    for (std::size_t i = 0; i < order.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows.
      for (Option& option : nodes_[order[i]].block.options) std::ranges::for_each(option.to, renumber);
    }
    mark_ticks(order);
    Quotient quotient{start};
    for (const Target number : order) quotient.blocks.push_back(std::move(nodes_[number].block));
    return quotient;
  }

  const verify::Game& game_;
  const Focus& focus_;
  const Monitor& monitor_;
  Zone everything_;
  std::map<Place, Site> sites_;
  std::deque<Node> nodes_;
  std::deque<Target> queue_;
  const Zone* zone_ = nullptr;     ///< The zone at hand.
  std::optional<Constraint> cut_;  ///< Once it is set, all answers about that zone are void.
};

}  // namespace

std::optional<Quotient> small_stable_quotient(const verify::Game& game, const Focus& focus, const Monitor& monitor) {
  return Refinement(game, focus, monitor).run(tuning::kNodesOfSmallQuotient);
}

Quotient stable_quotient(const verify::Game& game, const Focus& focus, const Monitor& monitor) {
  std::optional<Quotient> quotient = Refinement(game, focus, monitor).run(tuning::kMostNodesOfQuotient);
  if (!quotient) throw Undecided("its proof needs over " + std::to_string(tuning::kMostNodesOfQuotient / 2) + " cells");
  return *std::move(quotient);
}

}  // namespace parapet::certify
