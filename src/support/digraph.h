// Depth-first search in a directed graph, without recursion.
#pragma once

#include <cstddef>
#include <vector>

namespace parapet {

/// For each node its successors.
using Digraph = std::vector<std::vector<std::size_t>>;

/// All nodes. Each comes after its successors, but for those from which it can be reached again.
std::vector<std::size_t> post_order(const Digraph& graph);
/// For each node, whether a path leads from it to one of `goals`.
std::vector<bool> reaching(const Digraph& graph, const std::vector<std::size_t>& goals);
/// For each node, the first of its strongly connected component.
std::vector<std::size_t> components(const Digraph& graph);

}  // namespace parapet
