#pragma once

#include <deque>

#include "abstraction/timed/decided.h"
#include "abstraction/timed/graph.h"

namespace parapet::timed {

/// The states from which some path leads into a target, found breadth first or the most probable first.
class Reachability {
 public:
  static constexpr std::uint32_t kTarget = UINT32_MAX;

  /// From `zone`, wait until `firing`. That is a target, or there `arrow` leads into the node `next`.
  struct Node {
    PlaceIndex place;
    Zone zone;
    Zone firing;
    Arrow arrow;
    std::uint32_t next;
    std::size_t label;  ///< The caller's number for the target.
  };

  /// `avoided` has a set for each place, which delays keep out of. `guards` has one for each move, or is empty for the
  /// moves' own.
  Reachability(const Graph& graph, std::vector<Federation> avoided, std::vector<Federation> guards = {});

  void add_target(PlaceIndex place, const Zone& zone, std::size_t label = 0);
  /// Explores until a node of the start place meets `start`, and gives that node, or until all is found.
  const Node* explore(const Zone& start, const Monitor& monitor);
  /// On polyhedral zones: adds to `reaching` the valuations at which the start leads into a target.
  void explore(DecidedValuations& reaching, const Monitor& monitor);
  /// Explores the most probable paths first, and of those the shortest, until it finds a node that `is_start`. Gives
  /// the likelihood of its path, and its index.
  std::optional<std::pair<Likelihood, std::uint32_t>> explore_likeliest(
      const std::function<bool(const Node&)>& is_start, const std::function<const Rational&(const Arrow&)>& weight_of,
      const Monitor& monitor);

  const Node& node(std::uint32_t index) const { return nodes_[index]; }
  Federation found(PlaceIndex place) const;

 private:
  void add(const Node& node);
  /// Calls `visit` with each way to step into a node. They have no `zone` yet.
  template <class Visit>
  void for_each_predecessor(std::uint32_t index, Visit visit) const;
  void expand(std::uint32_t index);

  const Graph& graph_;
  std::vector<Federation> avoided_;
  std::vector<Federation> guards_;
  Federation ignored_;  ///< At every place.
  std::deque<Node> nodes_;
  std::vector<bool> superseded_;
  std::vector<std::vector<std::uint32_t>> found_;  ///< By place.
};

/// For each place, the union of the sets that `parts` name.
std::vector<Federation> sets_of(const Graph& graph, std::initializer_list<Federation Place::*> parts);

}  // namespace parapet::timed
