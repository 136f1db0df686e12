// The backwards system where values are numbers, so that a node can be dropped once better ones cover it.
#pragma once

#include <algorithm>
#include <deque>
#include <queue>

#include "abstraction/timed/objective.h"
#include "abstraction/timed/ranked_zones.h"

namespace parapet::timed {

using NodeIndex = std::uint32_t;
constexpr std::uint32_t kNothing = UINT32_MAX;

/// Says that an outcome lands in the node `successor`. Links form lists, one for each firing zone.
struct Link {
  std::uint32_t outcome;
  NodeIndex successor;
  std::uint32_t rest;
};

/// `Domain` says what a value is. It has the totally ordered type `Value` and the type `Sum`, and `one()`,
/// `add(sum, move, outcome, value)` and `finish(sum, move)`, which are monotone in each value.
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

  /// A zone that is worth `value` thanks to `node`.
  struct Ranked {
    Zone zone;
    Value value;
    NodeIndex node;
  };

  ValuedSearch(const Objective& objective, Domain& domain, const Monitor& monitor)
      : objective_(objective),
        domain_(domain),
        monitor_(monitor),
        frontiers_(objective.graph.places.size(), RankedZones<Ranked>(objective.timer)),
        arrivals_(objective.graph.moves.size()) {
    for (PlaceIndex at = 0; at < objective.targets.size(); ++at) {
      for (const Zone& zone : objective.targets[at]) offer({at, zone, domain.one()});
    }
  }

  const Node& node(NodeIndex index) const { return nodes_[index]; }
  const Link& link(std::uint32_t index) const { return links_[index]; }
  /// The settled nodes of a place, best first. At the end, a state is worth the first that holds it.
  std::span<const Ranked> frontier(PlaceIndex place) const { return frontiers_[place].items(); }
  std::size_t settled_count() const { return settled_count_; }

  /// The priority of the next node on the agenda, if there is any.
  const Priority* next_priority() const { return agenda_.empty() ? nullptr : &agenda_.top().priority; }

  /// Takes the next node off the agenda, and gives it if it says anything new.
  std::optional<NodeIndex> pop() {
    monitor_.check();
    const NodeIndex next = agenda_.top().node;
    agenda_.pop();
    const Node& node = nodes_[next];
    if (!frontiers_[node.place].covers(node.zone, node.value)) return next;
    nodes_[next].zone = Zone();
    unused_.push_back(next);
    return std::nullopt;
  }

  /// Enters a node in its place's frontier.
  void settle(NodeIndex index) {
    const Node& node = nodes_[index];
    frontiers_[node.place].insert({node.zone, node.value, index});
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
  using Arrival = Ranked;

  /// A firing zone, with the outcomes that have been summed so far.
  struct Partial {
    Zone zone;
    Federation needed;  ///< The points of `zone` at which no other sum is known to be as good.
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

  /// Takes a firing zone or a target, and puts its time predecessors on the agenda.
  void offer(const Node& firing) {
    const Place& place = objective_.graph.places[firing.place];
    for (Zone& zone : time_predecessor(place, firing.zone, objective_.avoided[firing.place])) {
      const Priority priority = priority_of(objective_, firing.place, zone);
      agenda_.push(
          {priority, firing.value, add_node({firing.place, std::move(zone), firing.value, firing.move, firing.links})});
    }
  }

  /// At each point only the best arrival of each outcome counts. So a new arrival is combined with those of the other
  /// outcomes just where it is the best of its own.
  void arrive(const Arrow& arrow, Arrival arrival) {
    const Move& move = objective_.graph.moves[arrow.move];
    std::vector<RankedZones<Arrival>>& lists = arrivals_[arrow.move];
    lists.resize(move.outcomes.size(), RankedZones<Arrival>(objective_.timer));
    RankedZones<Arrival>& own = lists[arrow.outcome];
    Federation fresh = own.uncovered_part(arrival.zone, arrival.value);
    if (fresh.empty()) return;
    std::vector<Partial> partials;
    partials.push_back(extended({{}, {}, {}, kNothing}, arrow, arrival, arrival.zone, std::move(fresh)));
    own.insert(std::move(arrival));
    for (std::uint32_t outcome = 0; outcome < lists.size(); ++outcome) {
      if (outcome == arrow.outcome || lists[outcome].items().empty()) continue;
      std::vector<Partial> next;
      for (Partial& partial : partials) combine(std::move(partial), {arrow.move, outcome}, next);
      partials = std::move(next);
    }
    for (Partial& partial : partials) {
      offer({move.source, std::move(partial.zone), domain_.finish(std::move(partial.sum), arrow.move), arrow.move,
             partial.links});
    }
  }

  Partial extended(const Partial& partial, const Arrow& arrow, const Arrival& arrival, Zone zone, Federation needed) {
    return {std::move(zone), std::move(needed), domain_.add(partial.sum, arrow.move, arrow.outcome, arrival.value),
            add_link({arrow.outcome, arrival.node, partial.links})};
  }

  /// Adds one more outcome to a partial sum: each point that needs it takes the best arrival that holds it, or none.
  void combine(Partial partial, const Arrow& arrow, std::vector<Partial>& results) {
    monitor_.check();
    for (const Arrival& arrival : arrivals_[arrow.move][arrow.outcome].from_first_meeting(partial.needed)) {
      const auto missed = [&](const Zone& zone) { return zone.surely_misses(arrival.zone); };
      if (std::all_of(partial.needed.begin(), partial.needed.end(), missed)) continue;
      if (arrival.zone.surely_includes(partial.zone)) {
        results.push_back(extended(partial, arrow, arrival, std::move(partial.zone), std::move(partial.needed)));
        return;
      }
      Federation served = intersection(partial.needed, arrival.zone);
      if (served.empty()) continue;
      Zone both = partial.zone;
      both.intersect(arrival.zone);
      results.push_back(extended(partial, arrow, arrival, std::move(both), std::move(served)));
      partial.needed = difference(std::move(partial.needed), arrival.zone);
      if (partial.needed.empty()) return;
    }
    results.push_back(std::move(partial));
  }

  const Objective& objective_;
  Domain& domain_;
  const Monitor& monitor_;
  std::deque<Node> nodes_;
  std::vector<NodeIndex> unused_;
  std::vector<Link> links_;
  std::priority_queue<Entry> agenda_;
  std::vector<RankedZones<Ranked>> frontiers_;
  std::vector<std::vector<RankedZones<Arrival>>> arrivals_;  ///< By move and outcome.
  std::size_t settled_count_ = 0;
};

}  // namespace parapet::timed
