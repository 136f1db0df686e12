#include "pmdp/graph.h"

#include <algorithm>

namespace parapet::mdp {
namespace {

std::size_t node_count(const Lists& graph) { return graph.size(); }
std::size_t node_count(const Pmdp& graph) { return graph.state_count(); }
auto edges_from(const Lists& graph, std::uint32_t node) { return graph[node]; }
auto edges_from(const Pmdp& graph, std::uint32_t node) { return graph.transitions_of(id_at<StateId>(node)); }
std::uint32_t end_of_edge(std::uint32_t edge) { return edge; }
std::uint32_t end_of_edge(const Transition& edge) { return index(edge.target); }

/// Tarjan's algorithm, with its own stack.
template <class Graph>
class ComponentSearch {
 public:
  explicit ComponentSearch(const Graph& graph) : graph_(graph), low_(node_count(graph), kUnseen) {}

  void search_from(std::uint32_t start) {
    if (low_[start] == kUnseen) enter(start);
    while (!path_.empty()) {
      Frame& frame = path_.back();
      std::uint32_t& low = low_[frame.node];
      for (; frame.next != frame.end && low_[end_of_edge(*frame.next)] != kUnseen; ++frame.next) {
        low = std::min(low, low_[end_of_edge(*frame.next)]);
      }
      if (frame.next == frame.end) {
        leave();
      } else {
        enter(end_of_edge(*frame.next));
      }
    }
  }

  Lists take() { return std::move(components_); }

 private:
  static constexpr std::uint32_t kUnseen = 0;
  static constexpr std::uint32_t kPlaced = UINT32_MAX;

  using Edge = typename decltype(edges_from(std::declval<const Graph&>(), 0))::iterator;

  struct Frame {
    std::uint32_t node;
    std::uint32_t number;
    std::size_t waiting_before;
    Edge next;
    Edge end;
  };

  void enter(std::uint32_t node) {
    low_[node] = ++entered_;
    const auto edges = edges_from(graph_, node);
    path_.push_back({node, entered_, waiting_.size(), edges.begin(), edges.end()});
  }

  void leave() {
    const Frame frame = path_.back();
    path_.pop_back();
    waiting_.push_back(frame.node);
    if (low_[frame.node] != frame.number) return;
    for (std::size_t i = frame.waiting_before; i < waiting_.size(); ++i) {
      low_[waiting_[i]] = kPlaced;
      components_.push(waiting_[i]);
    }
    components_.close();
    waiting_.resize(frame.waiting_before);
  }

  const Graph& graph_;
  std::vector<std::uint32_t> low_;
  std::vector<Frame> path_;
  std::vector<std::uint32_t> waiting_;
  std::uint32_t entered_ = 0;
  Lists components_;
};

template <class Graph>
Lists components_from(const Graph& graph, std::span<const StateId> starts) {
  ComponentSearch search(graph);
  for (const StateId start : starts) search.search_from(index(start));
  return search.take();
}

template <class Graph>
bool holds_cycle(std::span<const std::uint32_t> component, const Graph& graph) {
  const auto loops = [&](const auto& edge) { return end_of_edge(edge) == component.front(); };
  return component.size() > 1 || std::ranges::any_of(edges_from(graph, component.front()), loops);
}

}  // namespace

Lists::Lists(std::size_t count, const std::vector<Entry>& entries)
    : Lists(gathered(count, [&](const auto& add) {
        for (const auto& [list, item] : entries) add(list, item);
      })) {}

Lists strong_components(const Lists& successors, std::span<const StateId> starts) {
  return components_from(successors, starts);
}

Lists strong_components(const Pmdp& pmdp, std::span<const StateId> starts) { return components_from(pmdp, starts); }

Lists strong_components(const Lists& successors) {
  ComponentSearch search(successors);
  for (std::uint32_t start = 0; start < successors.size(); ++start) search.search_from(start);
  return search.take();
}

std::vector<std::uint32_t> list_of_each(const Lists& lists, std::size_t count) {
  std::vector<std::uint32_t> result(count, kNone);
  for (std::uint32_t list = 0; list < lists.size(); ++list) {
    for (const std::uint32_t node : lists[list]) result[node] = list;
  }
  return result;
}

bool is_cyclic(std::span<const std::uint32_t> component, const Lists& successors) {
  return holds_cycle(component, successors);
}

bool is_cyclic(std::span<const std::uint32_t> component, const Pmdp& pmdp) { return holds_cycle(component, pmdp); }

Lists successors(const Pmdp& pmdp) {
  Lists result;
  for (std::size_t state = 0; state < pmdp.state_count(); ++state) {
    for (const Transition& transition : edges_from(pmdp, state)) result.push(index(transition.target));
    result.close();
  }
  return result;
}

}  // namespace parapet::mdp
