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

template <class Visit>
void Reachability::for_each_predecessor(std::uint32_t index, Visit visit) const {
  if (superseded_[index]) return;
  const Node& node = nodes_[index];
  for (const Arrow& arrow : graph_.places[node.place].incoming) {
    const Move& move = graph_.moves[arrow.move];
    for (const Zone& guard : guards_.empty() ? std::span(&move.guard, 1) : std::span<const Zone>(guards_[arrow.move])) {
      Zone firing = discrete_predecessor(guard, move.outcomes[arrow.outcome], node.zone);
      if (!firing.is_empty()) visit(Node{move.source, {}, std::move(firing), arrow, index, node.label});
    }
  }
}

void Reachability::expand(std::uint32_t index) {
  for_each_predecessor(index, [this](const Node& predecessor) { add(predecessor); });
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

// Dijkstra's algorithm on zones: a node is added when its turn comes, so whatever covers it then is at least as likely.
std::optional<std::pair<Likelihood, std::uint32_t>> Reachability::explore_likeliest(
    const std::function<bool(const Node&)>& is_start, const std::function<const Rational&(const Arrow&)>& weight_of,
    const Monitor& monitor) {
  LikeliestFirst<Node> queue;
  Likelihood likelihood;  // Of the nodes from `next` on.
  for (std::uint32_t next = 0;;) {
    for (; next < nodes_.size(); ++next) {
      monitor.check();
      if (is_start(nodes_[next])) return std::pair(likelihood, next);
      for_each_predecessor(next, [&](Node predecessor) {
        const Rational& weight = weight_of(predecessor.arrow);
        queue.push(likelihood.then(weight), std::move(predecessor), monitor);
      });
    }
    if (queue.empty()) return std::nullopt;
    auto [of_node, node] = queue.pop();
    monitor.spend(kTicksOfAMicrosecond + found_[node.place].size() * node.firing.size() * node.firing.size());
    likelihood = std::move(of_node);
    add(node);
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
