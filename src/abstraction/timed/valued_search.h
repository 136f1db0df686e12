// The backwards system where values are numbers, so that a node can be dropped once better ones cover it.
#pragma once

#include <algorithm>
#include <deque>

#include "abstraction/timed/move_weights.h"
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

/// What is wanted of a search. The less it is, the more can be forgotten on the way.
enum class Keep {
  Origin,      ///< The value of the state in which all clocks are 0.
  StartPlace,  ///< The values at the start place, which answer every earlier deadline too.
  Everything,  ///< All nodes and their links: a strategy.
};

/// `Domain` says what a value is. It has the totally ordered type `Value`, `one()`, and `mean(move, values, work)`,
/// which weighs one value for each outcome, or null for 0, and counts its work.
template <class Domain>
class ValuedSearch {
 public:
  using Value = typename Domain::Value;

  /// Each state in `zone` has at least `value`: it waits for a target, or takes `move` and goes on as `links` say.
  struct Node {
    PlaceIndex place;
    Zone zone;
    Value value;
    MoveIndex move = kNothing;
    std::uint32_t links = kNothing;

    /// Nodes of one place and zone have the same.
    std::size_t hash() const { return hash_combine(zone.hash(), place); }
  };

  /// A zone that is worth `value` thanks to `node`.
  struct Ranked {
    Zone zone;
    Value value;
    NodeIndex node;
  };

  ValuedSearch(const Objective& objective, Domain& domain, Keep keep = Keep::Everything)
      : objective_(objective),
        domain_(domain),
        keep_(keep),
        ticks_of_a_step_(ticks_of_comparison(objective.graph.places[kStartPlace].hull)),
        frontiers_(objective.graph.places.size(), empty_list()),
        arrivals_(objective.graph.moves.size()) {
    for (PlaceIndex at = 0; at < objective.targets.size(); ++at) {
      for (const Zone& zone : objective.targets[at]) offer({at, zone, domain.one()});
    }
  }
  ValuedSearch(const ValuedSearch&) = delete;

  /// On polyhedral zones, a valuation is dropped once its start has such a value.
  std::function<bool(const Value&)> is_decisive = [this](const Value& value) { return !(value < domain_.one()); };
  /// If it is set, polyhedral nodes of at least this value cover any other. The values are then only lower bounds.
  std::optional<Value> covering_value;

  const DecidedValuations& decided() const { return decided_; }
  const Node& node(NodeIndex index) const { return nodes_[index]; }
  const Link& link(std::uint32_t index) const { return links_[index]; }
  /// The settled nodes of a place, best first. At the end, a state is worth the first that holds it.
  std::span<const Ranked> frontier(PlaceIndex place) const { return frontiers_[place].items(); }
  std::size_t settled_count() const { return settled_count_; }
  Ticks work() const { return steps_ * ticks_of_a_step_ + arithmetic_; }

  /// The best value so far of the start, if the timer shows `time` there. Null stands for 0.
  const Value* start_value(std::int64_t time) const {
    for (const Ranked& start : frontier(kStartPlace)) {
      if (holds_start(start.zone, time)) return &start.value;
    }
    return nullptr;
  }
  /// The final value of the start at the earliest time that is done, once some time is.
  const std::optional<Value>& value_of_late_start() const { return late_start_; }

  /// The priority of the next node on the agenda, if there is any.
  const Priority* next_priority() const { return agenda_.empty() ? nullptr : &agenda_.front().priority; }

  /// Takes the next node off the agenda, and gives it if it says anything new.
  std::optional<NodeIndex> pop(const Monitor& monitor) {
    charge(monitor);
    std::pop_heap(agenda_.begin(), agenda_.end());
    const NodeIndex next = agenda_.back().node;
    agenda_.pop_back();
    const Node& node = nodes_[next];
    if (node.zone.is_empty()) {
      fire_at_once(node.move, monitor);
    } else if (!is_covered(node)) {
      return next;
    }
    release(next);
    return std::nullopt;
  }

  /// Enters a node in its place's frontier.
  void settle(NodeIndex index) {
    const Node& node = nodes_[index];
    frontiers_[node.place].insert({node.zone, node.value, index});
    if (node.place == kStartPlace && node.zone.polyhedral() && is_decisive(node.value)) decided_.add(node.zone);
    ++settled_count_;
  }

  /// Puts the predecessors of a node on the agenda.
  void expand(NodeIndex index, const Monitor& monitor) {
    for (const Arrow& arrow : objective_.graph.places[nodes_[index].place].incoming) {
      const Move& move = objective_.graph.moves[arrow.move];
      if (move.guard.is_empty()) continue;
      steps_ += kStepsOfAnIntersection;
      Zone zone = discrete_predecessor(move.guard, move.outcomes[arrow.outcome], nodes_[index].zone);
      const Federation& reached = objective_.graph.places[move.source].reached;
      const auto is_missed = [&](const Zone& part) { return ++steps_, part.surely_misses(zone); };
      if (zone.is_empty() || (!reached.empty() && std::ranges::all_of(reached, is_missed))) continue;
      if (move.outcomes.size() == 1) {
        offer({move.source, std::move(zone), nodes_[index].value, arrow.move, add_link({0, index, kNothing})});
      } else {
        arrive(arrow, {std::move(zone), nodes_[index].value, index}, monitor);
      }
    }
  }

  /// Frees what can no longer bear on what is to be kept, whenever about as much has come in as was left the last time.
  /// All settled nodes have been expanded, and the caller holds on to none.
  void forget_what_is_done(const Monitor& monitor) {
    if (keep_ == Keep::Everything || settled_count_ < next_forgetting_ || agenda_.empty()) return;
    if (!objective_.goes_by_time) {
      forget_finished_places();
    } else if (!nodes_[agenda_.front().node].zone.guide().is_symbolic()) {
      forget_later_times(monitor);
    }
    collect_nodes();
    const std::size_t left = nodes_.size() - unused_.size();
    next_forgetting_ = settled_count_ + kLeastBetweenForgetting + left + (frontiers_.size() + arrivals_.size()) / 8;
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

  /// Replaces the zone of a node that is not yet settled by a superset. The values are then only upper bounds.
  void enlarge(NodeIndex index, const Zone& zone) { nodes_[index].zone = zone; }
  void set_links(NodeIndex index, std::uint32_t links) { nodes_[index].links = links; }

 private:
  static constexpr std::size_t kLeastBetweenForgetting = 256;

  /// From `zone`, one outcome of a move lands in `node`.
  using Arrival = Ranked;

  /// A firing zone, with successors for some of its outcomes.
  struct Partial {
    Zone zone;
    Federation needed;  ///< The points of `zone` at which no other choice of successors is known to be as good.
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

  RankedZones<Ranked> empty_list() { return RankedZones<Ranked>(objective_.timer, steps_); }

  void charge(const Monitor& monitor) { monitor.spend(work() - std::exchange(charged_, work())); }

  bool is_covered(const Node& node) const {
    const RankedZones<Ranked>& known = frontiers_[node.place];
    return node.zone.polyhedral()
               ? known.covers_polyhedron(node.zone, covering_value.value_or(node.value), decided_.zones())
               : known.covers(node.zone, node.value, objective_.graph.places[node.place].reached);
  }

  void release(NodeIndex index) {
    nodes_[index] = {};
    unused_.push_back(index);
  }

  /// Takes a firing zone or a target, and puts its time predecessors on the agenda.
  void offer(const Node& firing) {
    const Place& place = objective_.graph.places[firing.place];
    steps_ += 2 * kStepsOfAnIntersection;
    for (Zone& zone : time_predecessor(place, firing.zone, objective_.avoided[firing.place])) {
      const Priority priority = priority_of(objective_, firing.place, zone);
      agenda_.push_back(
          {priority, firing.value, add_node({firing.place, std::move(zone), firing.value, firing.move, firing.links})});
      std::push_heap(agenda_.begin(), agenda_.end());
    }
  }

  /// At each point only the best arrival of each outcome counts. So a new arrival is combined with those of the other
  /// outcomes just where it is the best of its own.
  void arrive(const Arrow& arrow, Arrival arrival, const Monitor& monitor) {
    const Move& move = objective_.graph.moves[arrow.move];
    std::vector<RankedZones<Arrival>>& lists = arrivals_[arrow.move];
    const bool is_deferred = leaves_its_component(move);
    if (is_deferred && lists.empty()) {
      // A node with no zone stands for the move, and comes before all others of its component.
      agenda_.push_back({{{objective_.graph.places[move.source].component, -1}, 0},
                         domain_.one(),
                         add_node({move.source, {}, domain_.one(), arrow.move})});
      std::push_heap(agenda_.begin(), agenda_.end());
    }
    lists.resize(move.outcomes.size(), empty_list());
    RankedZones<Arrival>& own = lists[arrow.outcome];
    Federation fresh = own.uncovered_part(arrival.zone, arrival.value, objective_.graph.places[move.source].reached);
    if (fresh.empty()) return;
    if (!is_deferred) {
      fire(arrow, {arrival.zone, std::move(fresh), add_link({arrow.outcome, arrival.node, kNothing})}, monitor);
    }
    own.insert(std::move(arrival));
  }

  /// Whether all arrivals of the move are known before its source is worked on. They are then combined just once.
  bool leaves_its_component(const Move& move) const {
    const std::vector<Place>& places = objective_.graph.places;
    return !objective_.goes_by_time && std::ranges::all_of(move.outcomes, [&](const Outcome& outcome) {
      return places[outcome.target].component < places[move.source].component;
    });
  }

  void fire_at_once(MoveIndex index, const Monitor& monitor) {
    const Move& move = objective_.graph.moves[index];
    const Federation& reached = objective_.graph.places[move.source].reached;
    Federation needed = reached.empty() ? Federation(1, move.guard) : intersection(reached, move.guard);
    fire({index, kNothing}, {move.guard, std::move(needed), kNothing}, monitor);
    arrivals_[index] = {};
  }

  /// Offers the firing zones that `first` leads to, with arrivals for the outcomes other than that of `arrow`.
  void fire(const Arrow& arrow, Partial first, const Monitor& monitor) {
    const std::vector<RankedZones<Arrival>>& lists = arrivals_[arrow.move];
    std::vector<Partial> partials;
    partials.push_back(std::move(first));
    for (std::uint32_t outcome = 0; outcome < lists.size(); ++outcome) {
      if (outcome == arrow.outcome || lists[outcome].items().empty()) continue;
      std::vector<Partial> next;
      for (Partial& partial : partials) {
        charge(monitor);
        combine(std::move(partial), {arrow.move, outcome}, next);
      }
      partials = std::move(next);
    }
    for (Partial& partial : partials) {
      if (partial.links == kNothing) continue;
      successors_.assign(lists.size(), nullptr);
      for (std::uint32_t link = partial.links; link != kNothing; link = links_[link].rest) {
        successors_[links_[link].outcome] = &nodes_[links_[link].successor].value;
      }
      offer({objective_.graph.moves[arrow.move].source, std::move(partial.zone),
             domain_.mean(arrow.move, successors_, arithmetic_), arrow.move, partial.links});
    }
  }

  /// Adds one more outcome to a firing zone: each point that needs it takes the best arrival that holds it, or none.
  void combine(Partial partial, const Arrow& arrow, std::vector<Partial>& results) {
    for (const Arrival& arrival : arrivals_[arrow.move][arrow.outcome].from_first_meeting(partial.needed)) {
      const auto missed = [&](const Zone& zone) { return ++steps_, zone.surely_misses(arrival.zone); };
      if (std::all_of(partial.needed.begin(), partial.needed.end(), missed)) continue;
      const Link link{arrow.outcome, arrival.node, partial.links};
      if (arrival.zone.surely_includes(partial.zone)) {
        partial.links = add_link(link);
        break;
      }
      steps_ += 3 * kStepsOfAnIntersection * partial.needed.size();
      Federation served = intersection(partial.needed, arrival.zone);
      if (served.empty()) continue;
      Zone both = partial.zone;
      both.intersect(arrival.zone);
      results.push_back({std::move(both), std::move(served), add_link(link)});
      partial.needed = difference(std::move(partial.needed), arrival.zone);
      if (partial.needed.empty()) return;
    }
    results.push_back(std::move(partial));
  }

  /// Components are finished in order, and then nothing looks at their lists again.
  void forget_finished_places() {
    const std::uint32_t component = objective_.graph.places[nodes_[agenda_.front().node].place].component;
    for (PlaceIndex at = 0; at < frontiers_.size(); ++at) {
      const Place& place = objective_.graph.places[at];
      if (place.component >= component || frontiers_[at].items().empty()) continue;
      frontiers_[at] = empty_list();
      for (MoveIndex move = place.first_move; move < place.end_move; ++move) arrivals_[move].clear();
    }
  }

  /// The *horizon* is the latest time at which the agenda has any news. Predecessors are no later than their
  /// successors, so all values beyond it are final and have been passed on, and every zone can be cut off there. Of the
  /// older nodes, nothing is then left that newer ones do not cover. So the lists stay short, whatever the deadline.
  void forget_later_times(const Monitor& monitor) {
    const ClockId timer = *objective_.timer;
    RawBound horizon = kAtMostZero;
    std::erase_if(agenda_, [&](const Entry& entry) {
      charge(monitor);
      const Node& node = nodes_[entry.node];
      const Federation news = frontiers_[node.place].uncovered_part(node.zone, node.value);
      for (const Zone& zone : news) horizon = std::max(horizon, zone.bound(timer, ClockId::Zero).raw);
      return news.empty();
    });
    if (horizon < horizon_ && !agenda_.empty()) {
      const std::int64_t beyond = value_of(horizon) + 1;
      if (raw_bound(beyond, Strictness::Weak) <= horizon_ && start_value(beyond)) late_start_ = *start_value(beyond);
      horizon_ = horizon;
      for (Entry& entry : agenda_) {
        Node& node = nodes_[entry.node];
        node.zone.constrain(timer, ClockId::Zero, {horizon});
        entry.priority = priority_of(objective_, node.place, node.zone);
      }
      for (PlaceIndex at = keep_ == Keep::StartPlace ? kStartPlace + 1 : 0; at < frontiers_.size(); ++at) {
        frontiers_[at].cut_off(horizon, monitor);
      }
      for (std::vector<RankedZones<Arrival>>& lists : arrivals_) {
        for (RankedZones<Arrival>& list : lists) list.cut_off(horizon, monitor);
      }
    }
    std::make_heap(agenda_.begin(), agenda_.end());
  }

  /// Keeps the nodes that the lists and the agenda name. Only those of the agenda keep their links.
  void collect_nodes() {
    enum class Use : std::uint8_t { None, Read, Waiting };
    std::vector<Use> uses(nodes_.size(), Use::None);
    const auto keep_values = [&](const RankedZones<Ranked>& list) {
      for (const Ranked& item : list.items()) uses[item.node] = Use::Read;
    };
    std::ranges::for_each(frontiers_, keep_values);
    for (const std::vector<RankedZones<Arrival>>& lists : arrivals_) std::ranges::for_each(lists, keep_values);
    const std::vector<Link> earlier = std::exchange(links_, {});
    for (const Entry& entry : agenda_) {
      std::uint32_t links = kNothing;
      for (std::uint32_t link = nodes_[entry.node].links; link != kNothing; link = earlier[link].rest) {
        links = add_link({earlier[link].outcome, earlier[link].successor, links});
        uses[earlier[link].successor] = Use::Read;
      }
      set_links(entry.node, links);
      uses[entry.node] = Use::Waiting;
    }
    unused_.clear();
    for (NodeIndex index = 0; index < nodes_.size(); ++index) {
      if (uses[index] == Use::None) release(index);
      if (uses[index] == Use::Read) set_links(index, kNothing);
    }
    steps_ += nodes_.size();
  }

  const Objective& objective_;
  DecidedValuations decided_ = objective_.decided;
  Domain& domain_;
  Keep keep_;
  Ticks ticks_of_a_step_;
  std::size_t steps_ = 0;  ///< In comparisons of zones.
  Ticks arithmetic_ = 0;
  Ticks charged_ = 0;

  std::deque<Node> nodes_;
  std::vector<NodeIndex> unused_;
  std::vector<Link> links_;
  std::vector<Entry> agenda_;  ///< A heap.
  std::vector<RankedZones<Ranked>> frontiers_;
  std::vector<std::vector<RankedZones<Arrival>>> arrivals_;  ///< By move and outcome.
  std::vector<const Value*> successors_;
  std::size_t settled_count_ = 0;
  std::size_t next_forgetting_ = kLeastBetweenForgetting;
  RawBound horizon_ = kNoBound;
  std::optional<Value> late_start_;
};

}  // namespace parapet::timed
