#include "support/digraph.h"

#include <algorithm>

namespace parapet {
namespace {

/// Appends the nodes that `root` reaches and that have not been seen, in the order in which the search leaves them.
void search_from(const Digraph& graph, std::size_t root, std::vector<bool>& seen, std::vector<std::size_t>& left) {
  if (seen[root]) return;
  seen[root] = true;
  std::vector<std::pair<std::size_t, std::size_t>> path{{root, 0}};
  while (!path.empty()) {
    auto& [node, done] = path.back();
    if (done == graph[node].size()) {
      left.push_back(node);
      path.pop_back();
    } else if (const std::size_t next = graph[node][done++]; !seen[next]) {
      seen[next] = true;
      path.emplace_back(next, 0);
    }
  }
}

Digraph reversed(const Digraph& graph) {
  Digraph result(graph.size());
  for (std::size_t node = 0; node < graph.size(); ++node) {
    for (const std::size_t next : graph[node]) result[next].push_back(node);
  }
  return result;
}

}  // namespace

std::vector<std::size_t> post_order(const Digraph& graph) {
  std::vector<bool> seen(graph.size());
  std::vector<std::size_t> order;
  for (std::size_t node = 0; node < graph.size(); ++node) search_from(graph, node, seen, order);
  return order;
}

std::vector<bool> reaching(const Digraph& graph, const std::vector<std::size_t>& goals) {
  const Digraph backwards = reversed(graph);
  std::vector<bool> seen(graph.size());
  std::vector<std::size_t> order;
  for (const std::size_t goal : goals) search_from(backwards, goal, seen, order);
  return seen;
}

// Kosaraju's algorithm.
std::vector<std::size_t> components(const Digraph& graph) {
  const Digraph backwards = reversed(graph);
  const std::vector<std::size_t> order = post_order(graph);
  std::vector<bool> seen(graph.size());
  std::vector<std::size_t> first(graph.size());
  for (auto root = order.rbegin(); root != order.rend(); ++root) {
    std::vector<std::size_t> members;
    search_from(backwards, *root, seen, members);
    std::ranges::sort(members);
    for (const std::size_t member : members) first[member] = members.front();
  }
  return first;
}

}  // namespace parapet
