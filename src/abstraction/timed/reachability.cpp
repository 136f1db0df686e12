#include "abstraction/timed/reachability.h"

namespace parapet::timed {

Reachability::Reachability(const Graph& graph, std::vector<Federation> avoided, std::vector<Federation> guards)
    : graph_(graph), avoided_(std::move(avoided)), guards_(std::move(guards)), found_(graph.places.size()) {}

void Reachability::add_target(PlaceIndex place, const Zone& zone, std::size_t label) {
  add({place, {}, zone, {}, kTarget, label});
}

void Reachability::add(const Node& node) {
  if (node.firing.is_empty()) return;
  std::vector<std::uint32_t>& known = found_[node.place];
  std::vector<const Zone*> cover;
  for (Zone& zone : time_predecessor(graph_.places[node.place], node.firing, avoided_[node.place])) {
    cover.clear();
    for (const Zone& other : ignored_) cover.push_back(&other);
    for (const std::uint32_t other : known) cover.push_back(&nodes_[other].zone);
    if (surely_covers(cover, zone)) continue;
    std::erase_if(known, [&](std::uint32_t other) -> bool {
      return superseded_[other] = zone.surely_includes(nodes_[other].zone);
    });
    known.push_back(nodes_.size());
    nodes_.push_back(node);
    nodes_.back().zone = std::move(zone);
    superseded_.push_back(false);
  }
}

void Reachability::expand(std::uint32_t index) {
  if (superseded_[index]) return;
  const Node& node = nodes_[index];
  for (const Arrow& arrow : graph_.places[node.place].incoming) {
    const Move& move = graph_.moves[arrow.move];
    for (const Zone& guard : guards_.empty() ? std::span(&move.guard, 1) : std::span<const Zone>(guards_[arrow.move])) {
      Zone firing = discrete_predecessor(guard, move.outcomes[arrow.outcome], node.zone);
      add({move.source, {}, std::move(firing), arrow, index, node.label});
    }
  }
}

const Reachability::Node* Reachability::explore(const Zone& start, const Monitor& monitor) {
  for (std::uint32_t next = 0; next < nodes_.size(); ++next) {
    monitor.check();
    if (nodes_[next].place == kStartPlace && Zone(start).intersect(nodes_[next].zone)) return &nodes_[next];
    expand(next);
  }
  return nullptr;
}

void Reachability::explore(DecidedValuations& reaching, const Monitor& monitor) {
  ignored_ = reaching.zones();
  for (std::uint32_t next = 0; next < nodes_.size(); ++next) {
    monitor.check();
    if (nodes_[next].place == kStartPlace) {
      reaching.add(nodes_[next].zone);
      ignored_ = reaching.zones();
    }
    expand(next);
  }
}

Federation Reachability::found(PlaceIndex place) const {
  Federation result;
  for (const std::uint32_t node : found_[place]) result.push_back(nodes_[node].zone);
  return result;
}

std::vector<Federation> sets_of(const Graph& graph, std::initializer_list<Federation Place::*> parts) {
  std::vector<Federation> result(graph.places.size());
  for (std::size_t at = 0; at < result.size(); ++at) {
    for (const auto part : parts) result[at] = united(std::move(result[at]), graph.places[at].*part);
  }
  return result;
}

}  // namespace parapet::timed
