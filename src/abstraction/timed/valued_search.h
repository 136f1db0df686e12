// The backwards system where values are numbers, so that a node can be dropped once better ones cover it.
#pragma once

#include <algorithm>
#include <deque>
#include <queue>

#include "abstraction/timed/objective.h"

namespace parapet::timed {

using NodeIndex = std::uint32_t;
constexpr std::uint32_t kNothing = UINT32_MAX;

/// Says that an outcome lands in the node `successor`. Links form lists, one for each firing zone.
struct Link {
  std::uint32_t outcome;
  NodeIndex successor;
  std::uint32_t rest;
};

/// `Domain` says what a value is. It has the totally ordered type `Value` and the partially ordered `Sum`, and
/// `one()`, `add(sum, move, outcome, value)`, `finish(sum, move)`, `at_least(sum, sum)` and `guess(sum)`.
template <class Domain>
class ValuedSearch {
 public:
  using Value = typename Domain::Value;
  using Sum = typename Domain::Sum;

  /// Each state in `zone` has at least `value`: it waits for a target, or takes `move` and goes on as `links` say.
  struct Node {
    PlaceIndex place;
    Zone zone;
    Value value;
    MoveIndex move = kNothing;
    std::uint32_t links = kNothing;
  };

  ValuedSearch(const Objective& objective, Domain& domain, const Monitor& monitor)
      : objective_(objective),
        domain_(domain),
        monitor_(monitor),
        frontiers_(objective.graph.places.size()),
        arrivals_(objective.graph.moves.size()) {
    for (PlaceIndex at = 0; at < objective.targets.size(); ++at) {
      for (const Zone& zone : objective.targets[at]) offer({at, zone, domain.one()});
    }
  }

  const Node& node(NodeIndex index) const { return nodes_[index]; }
  const Link& link(std::uint32_t index) const { return links_[index]; }
  /// The settled nodes of a place, best first. At the end, a state is worth the first that holds it.
  const std::vector<NodeIndex>& frontier(PlaceIndex place) const { return frontiers_[place]; }
  std::size_t settled_count() const { return settled_count_; }

  /// The priority of the next node on the agenda, if there is any.
  const Priority* next_priority() const { return agenda_.empty() ? nullptr : &agenda_.top().priority; }

  /// Takes the next node off the agenda, and gives it if it says anything new.
  std::optional<NodeIndex> pop() {
    monitor_.check();
    const NodeIndex next = agenda_.top().node;
    agenda_.pop();
    if (!is_covered(nodes_[next])) return next;
    nodes_[next].zone = Zone();
    unused_.push_back(next);
    return std::nullopt;
  }

  /// Enters a node in its place's frontier.
  void settle(NodeIndex index) {
    insert(frontiers_[nodes_[index].place], index, [&](NodeIndex other) -> const Node& { return nodes_[other]; });
    ++settled_count_;
  }

  /// Puts the predecessors of a node on the agenda.
  void expand(NodeIndex index) {
    for (const Arrow& arrow : objective_.graph.places[nodes_[index].place].incoming) {
      const Move& move = objective_.graph.moves[arrow.move];
      if (move.guard.is_empty()) continue;
      Zone zone = discrete_predecessor(move.guard, move.outcomes[arrow.outcome], nodes_[index].zone);
      if (zone.is_empty()) continue;
      if (move.outcomes.size() == 1) {
        offer({move.source, std::move(zone), nodes_[index].value, arrow.move, add_link({0, index, kNothing})});
      } else {
        arrive(arrow, {std::move(zone), nodes_[index].value, index});
      }
    }
  }

  NodeIndex add_node(Node node) {
    if (unused_.empty()) {
      nodes_.push_back(std::move(node));
      return nodes_.size() - 1;
    }
    const NodeIndex index = unused_.back();
    unused_.pop_back();
    nodes_[index] = std::move(node);
    return index;
  }

  std::uint32_t add_link(const Link& link) {
    ensure(links_.size() < kNothing, "links fit their index");
    links_.push_back(link);
    return links_.size() - 1;
  }

  void set_links(NodeIndex index, std::uint32_t links) { nodes_[index].links = links; }

 private:
  /// From `zone`, one outcome of a move lands in `node`.
  struct Arrival {
    Zone zone;
    Value value;
    NodeIndex node;
  };

  /// A firing zone, with the outcomes that have been summed so far.
  struct Partial {
    Zone zone;
    Sum sum;
    std::uint32_t links;
  };

  struct Entry {
    Priority priority;
    Value value;
    NodeIndex node;

    bool operator<(const Entry& other) const {
      return priority != other.priority ? priority > other.priority : value < other.value;
    }
  };

  /// Keeps `list` sorted, best first, and drops what the new item makes needless.
  template <class Item, class View>
  static void insert(std::vector<Item>& list, Item item, View view) {
    const auto no_better = std::partition_point(
        list.begin(), list.end(), [&](const Item& other) { return view(item).value < view(other).value; });
    const auto needless = [&](const Item& other) { return view(item).zone.surely_includes(view(other).zone); };
    const auto position = no_better - list.begin();
    list.erase(std::remove_if(no_better, list.end(), needless), list.end());
    list.insert(list.begin() + position, std::move(item));
  }

  /// The settled nodes that are worth at least `value`.
  std::span<const NodeIndex> at_least(PlaceIndex place, const Value& value) const {
    const std::vector<NodeIndex>& frontier = frontiers_[place];
    return {frontier.begin(), std::partition_point(frontier.begin(), frontier.end(),
                                                   [&](NodeIndex other) { return !(nodes_[other].value < value); })};
  }

  // The nodes nearest in value tend to be the largest, so they are tried first.
  bool is_covered(const Node& node) {
    const std::span<const NodeIndex> better = at_least(node.place, node.value);
    cover_.clear();
    for (auto other = better.rbegin(); other != better.rend(); ++other) {
      const Zone& zone = nodes_[*other].zone;
      if (zone.surely_includes(node.zone)) return true;
      cover_.push_back(&zone);
    }
    return cover_.size() > 1 && surely_covers(cover_, node.zone);
  }

  /// Takes a firing zone or a target, and puts its time predecessors on the agenda.
  void offer(const Node& firing) {
    const Place& place = objective_.graph.places[firing.place];
    for (Zone& zone : time_predecessor(place, firing.zone, objective_.avoided[firing.place])) {
      const Priority priority = priority_of(objective_, firing.place, zone);
      agenda_.push(
          {priority, firing.value, add_node({firing.place, std::move(zone), firing.value, firing.move, firing.links})});
    }
  }

  void arrive(const Arrow& arrow, Arrival arrival) {
    const Move& move = objective_.graph.moves[arrow.move];
    std::vector<std::vector<Arrival>>& lists = arrivals_[arrow.move];
    lists.resize(move.outcomes.size());
    for (const Arrival& other : lists[arrow.outcome]) {
      if (other.value < arrival.value) break;
      if (other.zone.surely_includes(arrival.zone)) return;
    }
    std::vector<Partial> partials;
    partials.push_back(extended({{}, {}, kNothing}, arrow, arrival, arrival.zone));
    insert(lists[arrow.outcome], std::move(arrival), [](const Arrival& other) -> const Arrival& { return other; });
    for (std::uint32_t outcome = 0; outcome < lists.size(); ++outcome) {
      if (outcome == arrow.outcome || lists[outcome].empty()) continue;
      std::vector<Partial> next;
      for (Partial& partial : partials) combine(std::move(partial), {arrow.move, outcome}, next);
      partials = pruned(std::move(next));
    }
    for (Partial& partial : partials) {
      offer({move.source, std::move(partial.zone), domain_.finish(std::move(partial.sum), arrow.move), arrow.move,
             partial.links});
    }
  }

  Partial extended(const Partial& partial, const Arrow& arrow, const Arrival& arrival, Zone zone) {
    return {std::move(zone), domain_.add(partial.sum, arrow.move, arrow.outcome, arrival.value),
            add_link({arrow.outcome, arrival.node, partial.links})};
  }

  /// Adds one more outcome to a partial sum: each point of its zone takes the best arrival that holds it, or none.
  void combine(Partial partial, const Arrow& arrow, std::vector<Partial>& results) {
    monitor_.check();
    std::optional<Federation> unserved;
    for (const Arrival& arrival : arrivals_[arrow.move][arrow.outcome]) {
      if (arrival.zone.surely_includes(partial.zone)) {
        results.push_back(extended(partial, arrow, arrival, std::move(partial.zone)));
        return;
      }
      const auto missed = [&](const Zone& zone) { return zone.surely_misses(arrival.zone); };
      if (unserved ? std::all_of(unserved->begin(), unserved->end(), missed) : missed(partial.zone)) continue;
      Zone both = partial.zone;
      if (!both.intersect(arrival.zone)) continue;
      unserved = difference(unserved ? std::move(*unserved) : Federation(1, partial.zone), arrival.zone);
      results.push_back(extended(partial, arrow, arrival, std::move(both)));
      if (unserved->empty()) return;
    }
    results.push_back(std::move(partial));
  }

  std::vector<Partial> pruned(std::vector<Partial> partials) {
    if (partials.size() < 2) return partials;
    std::vector<std::pair<double, std::size_t>> order;
    for (std::size_t i = 0; i < partials.size(); ++i) order.emplace_back(-domain_.guess(partials[i].sum), i);
    std::sort(order.begin(), order.end());
    std::vector<Partial> kept;
    for (const auto& [guess, i] : order) {
      cover_.clear();
      for (const Partial& other : kept) {
        if (domain_.at_least(other.sum, partials[i].sum)) cover_.push_back(&other.zone);
      }
      if (!surely_covers(cover_, partials[i].zone)) kept.push_back(std::move(partials[i]));
    }
    return kept;
  }

  const Objective& objective_;
  Domain& domain_;
  const Monitor& monitor_;
  std::deque<Node> nodes_;
  std::vector<NodeIndex> unused_;
  std::vector<Link> links_;
  std::priority_queue<Entry> agenda_;
  std::vector<std::vector<NodeIndex>> frontiers_;
  std::vector<std::vector<std::vector<Arrival>>> arrivals_;  ///< By move and outcome, best first.
  std::vector<const Zone*> cover_;
  std::size_t settled_count_ = 0;
};

}  // namespace parapet::timed
