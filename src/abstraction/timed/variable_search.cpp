#include "abstraction/timed/variable_search.h"

#include <algorithm>
#include <deque>
#include <map>
#include <unordered_map>

namespace parapet::timed {
namespace {

/// Counts the firing zones. kOne stands for the value 1.
using Unknown = std::uint32_t;
constexpr Unknown kOne = UINT32_MAX;
/// Each new zone is held against all older ones of its move, so these comparisons are most of the work.
constexpr Ticks kTicksOfComparison = 8;

struct Labelled {
  Zone zone;
  Unknown unknown;
};

struct Firing {
  MoveIndex move;
  Zone zone;
};

/// A set of zones that drops duplicates.
class ZoneSet {
 public:
  /// The zone as stored, if it is new.
  const Zone* insert(Zone zone) {
    const std::size_t hash = zone.hash();
    const auto [first, last] = zones_.equal_range(hash);
    if (std::any_of(first, last, [&](const auto& entry) { return entry.second.surely_equals(zone); })) return nullptr;
    return &zones_.emplace(hash, std::move(zone))->second;
  }

 private:
  std::unordered_multimap<std::size_t, Zone> zones_;
};

/// Finds the nodes and firing zones.
class Exploration {
 public:
  Exploration(const Objective& objective, const Monitor& monitor)
      : objective_(objective),
        monitor_(monitor),
        certain_(objective.graph.places.size()),
        moves_(objective.graph.moves.size()) {
    for (PlaceIndex at = 0; at < objective.targets.size(); ++at) {
      for (const Zone& zone : objective.targets[at]) offer(at, zone, kOne);
    }
    while (!agenda_.empty()) {
      monitor.check();
      auto [at, node] = std::move(agenda_.extract(agenda_.begin()).mapped());
      if (settle(at, node)) expand(at, node);
    }
  }

  const Firing& firing(Unknown unknown) const { return firings_[unknown]; }
  const std::vector<Labelled>& arrivals(const Arrow& arrow) const { return moves_[arrow.move].arrivals[arrow.outcome]; }
  const std::vector<Labelled>& start_nodes() const { return start_nodes_; }
  std::size_t node_count() const { return node_count_; }

  /// Whether `a` is surely worth at least `b`. Of two firing zones of one move the smaller has all the options of the
  /// larger, so this holds at every step of the iteration to the least solution.
  bool outdoes(Unknown a, Unknown b) const {
    if (a == kOne || b == kOne) return a == kOne;
    return firings_[a].move == firings_[b].move && firings_[b].zone.surely_includes(firings_[a].zone);
  }

 private:
  struct MoveFacts {
    std::vector<std::vector<Labelled>> arrivals;  ///< By outcome: where it lands in a node of that unknown.
    ZoneSet firing_zones;
  };

  void offer(PlaceIndex at, const Zone& firing, Unknown unknown) {
    for (Zone& zone : time_predecessor(objective_.graph.places[at], firing, objective_.avoided[at])) {
      const std::pair key{unknown != kOne, priority_of(objective_, at, zone)};
      agenda_.emplace(key, std::pair{at, Labelled{std::move(zone), unknown}});
    }
  }

  bool settle(PlaceIndex at, const Labelled& node) {
    Federation& same = node.unknown == kOne ? certain_[at] : uncertain_[std::uint64_t{at} << 32U | node.unknown];
    std::vector<const Zone*> cover;
    for (const Zone& zone : decided_.zones()) cover.push_back(&zone);
    for (const Zone& zone : same) cover.push_back(&zone);
    if (node.unknown != kOne) {
      for (const Zone& zone : certain_[at]) cover.push_back(&zone);
    }
    monitor_.spend(kTicksOfComparison * cover.size());
    if (surely_covers(cover, node.zone)) return false;
    add(same, node.zone);
    if (at == kStartPlace) start_nodes_.push_back(node);
    if (at == kStartPlace && node.unknown == kOne) decided_.add(node.zone);
    ++node_count_;
    return true;
  }

  void expand(PlaceIndex at, const Labelled& node) {
    for (const Arrow& arrow : objective_.graph.places[at].incoming) {
      const Move& move = objective_.graph.moves[arrow.move];
      Zone zone = discrete_predecessor(move.guard, move.outcomes[arrow.outcome], node.zone);
      if (zone.is_empty()) continue;
      if (move.outcomes.size() == 1) {
        offer(move.source, zone, node.unknown);
      } else {
        arrive(arrow, {std::move(zone), node.unknown});
      }
    }
  }

  bool is_certain(const std::vector<Labelled>& arrivals, const Zone& zone) const {
    monitor_.spend(kTicksOfComparison * arrivals.size());
    return std::any_of(arrivals.begin(), arrivals.end(), [&](const Labelled& other) {
      return other.unknown == kOne && other.zone.surely_includes(zone);
    });
  }

  /// Closes the firing zones under intersection across outcomes: three outcomes may each need a bound of their own.
  void arrive(const Arrow& arrow, Labelled arrival) {
    const Move& move = objective_.graph.moves[arrow.move];
    MoveFacts& facts = moves_[arrow.move];
    facts.arrivals.resize(move.outcomes.size());
    if (is_certain(facts.arrivals[arrow.outcome], arrival.zone)) return;
    ZoneSet seen;
    std::vector<const Zone*> zones{seen.insert(arrival.zone)};
    facts.arrivals[arrow.outcome].push_back(std::move(arrival));
    for (std::uint32_t outcome = 0; outcome < move.outcomes.size(); ++outcome) {
      for (std::size_t i = 0, known = zones.size(); i < known && outcome != arrow.outcome; ++i) {
        monitor_.spend(kTicksOfAMicrosecond + kTicksOfComparison * facts.arrivals[outcome].size());
        if (is_certain(facts.arrivals[outcome], *zones[i])) continue;
        for (const Labelled& other : facts.arrivals[outcome]) {
          if (other.zone.surely_includes(*zones[i]) || other.zone.surely_misses(*zones[i])) continue;
          Zone both = *zones[i];
          const Zone* added = both.intersect(other.zone) ? seen.insert(std::move(both)) : nullptr;
          if (added != nullptr) zones.push_back(added);
        }
      }
    }
    for (const Zone* zone : zones) fire(arrow.move, *zone);
  }

  void fire(MoveIndex move, const Zone& zone) {
    MoveFacts& facts = moves_[move];
    const PlaceIndex source = objective_.graph.moves[move].source;
    if (std::all_of(facts.arrivals.begin(), facts.arrivals.end(),
                    [&](const std::vector<Labelled>& arrivals) { return is_certain(arrivals, zone); })) {
      offer(source, zone, kOne);
    } else if (facts.firing_zones.insert(zone) != nullptr) {
      firings_.push_back({move, zone});
      offer(source, zone, firings_.size() - 1);
    }
  }

  const Objective& objective_;
  const Monitor& monitor_;
  DecidedValuations decided_ = objective_.decided;
  /// Nodes of value 1 come first, since they prune all others.
  std::multimap<std::pair<bool, Priority>, std::pair<PlaceIndex, Labelled>> agenda_;
  std::vector<Federation> certain_;                          ///< By place.
  std::unordered_map<std::uint64_t, Federation> uncertain_;  ///< By place and unknown.
  std::vector<MoveFacts> moves_;
  std::deque<Firing> firings_;
  std::vector<Labelled> start_nodes_;
  std::size_t node_count_ = 0;
};

/// Writes the equations of the unknowns that are asked for, and of those that they need.
class Equations {
 public:
  Equations(const Exploration& exploration, const Graph& graph, const Face& face, PmdpBuilder& builder)
      : exploration_(exploration), graph_(graph), face_(face), builder_(builder) {}

  StateId state_of(Unknown unknown) {
    if (unknown == kOne) return StateId::Goal;
    const auto [entry, added] = states_.try_emplace(unknown);
    if (added) {
      entry->second = builder_.add_state();
      unwritten_.push_back(unknown);
    }
    return entry->second;
  }

  void write_all(const Monitor& monitor) {
    while (!unwritten_.empty()) {
      monitor.check();
      const Unknown unknown = unwritten_.back();
      unwritten_.pop_back();
      const Firing& firing = exploration_.firing(unknown);
      const std::vector<Outcome>& outcomes = graph_.moves[firing.move].outcomes;
      std::vector<Transition> transitions;
      for (std::uint32_t outcome = 0; outcome < outcomes.size(); ++outcome) {
        monitor.spend(kTicksOfComparison * exploration_.arrivals({firing.move, outcome}).size());
        const std::vector<Unknown> options = best_options({firing.move, outcome}, firing.zone);
        if (!options.empty()) transitions.push_back({maximum_of(options), function_of(outcomes[outcome].weight)});
      }
      builder_.add_choice(state_of(unknown), transitions);
    }
  }

 private:
  std::vector<Unknown> best_options(const Arrow& arrow, const Zone& zone) const {
    std::vector<Unknown> best;
    const std::vector<Labelled>& arrivals = exploration_.arrivals(arrow);
    for (auto arrival = arrivals.rbegin(); arrival != arrivals.rend(); ++arrival) {
      const Unknown option = arrival->unknown;
      if (!arrival->zone.surely_includes(zone)) continue;
      if (std::any_of(best.begin(), best.end(), [&](Unknown other) { return exploration_.outdoes(other, option); })) {
        continue;
      }
      std::erase_if(best, [&](Unknown other) { return exploration_.outdoes(option, other); });
      best.push_back(option);
    }
    std::sort(best.begin(), best.end());
    return best;
  }

  StateId maximum_of(const std::vector<Unknown>& options) {
    if (options.size() == 1) return state_of(options.front());
    const auto [entry, added] = maxima_.try_emplace(options);
    if (added) {
      entry->second = builder_.add_state();
      for (const Unknown option : options) builder_.add_choice(entry->second, std::array{Transition{state_of(option)}});
    }
    return entry->second;
  }

  FunctionId function_of(WeightId weight) {
    const auto [entry, added] = functions_.try_emplace(weight);
    if (added) entry->second = builder_.add_function(face_.weight(weight));
    return entry->second;
  }

  const Exploration& exploration_;
  const Graph& graph_;
  const Face& face_;
  PmdpBuilder& builder_;
  std::unordered_map<Unknown, StateId> states_;
  std::unordered_map<WeightId, FunctionId> functions_;
  std::map<std::vector<Unknown>, StateId> maxima_;
  std::vector<Unknown> unwritten_;
};

}  // namespace

VariableSystem search_variables(const Objective& objective, const Face& face, const Monitor& monitor) {
  const Exploration exploration(objective, monitor);
  VariableSystem system{.node_count = exploration.node_count()};
  Equations equations(exploration, objective.graph, face, system.builder);
  for (const Labelled& node : exploration.start_nodes()) {
    monitor.check();
    system.starts.push_back({node.zone, equations.state_of(node.unknown)});
    for (const Labelled& other : exploration.start_nodes()) {
      system.starts.back().outdone_by.push_back(exploration.outdoes(other.unknown, node.unknown));
    }
  }
  equations.write_all(monitor);
  return system;
}

}  // namespace parapet::timed
