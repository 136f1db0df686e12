#include "pmdp/graph.h"

#include <algorithm>
#include <numeric>

namespace parapet::mdp {
namespace {

/// Tarjan's algorithm, with its own stack.
class ComponentSearch {
 public:
  explicit ComponentSearch(const Lists& successors) : successors_(successors), low_(successors.size(), kUnseen) {}

  void search_from(std::uint32_t start) {
    if (low_[start] == kUnseen) enter(start);
    while (!path_.empty()) {
      Frame& frame = path_.back();
      const auto targets = successors_[frame.node];
      if (frame.next == targets.size()) {
        leave();
      } else if (const std::uint32_t target = targets[frame.next]; low_[target] == kUnseen) {
        enter(target);
      } else {
        low_[frame.node] = std::min(low_[frame.node], low_[target]);
        ++frame.next;
      }
    }
  }

  Lists take() { return std::move(components_); }

 private:
  static constexpr std::uint32_t kUnseen = 0;
  static constexpr std::uint32_t kPlaced = UINT32_MAX;

  struct Frame {
    std::uint32_t node;
    std::uint32_t number;
    std::size_t waiting_before;
    std::size_t next = 0;
  };

  void enter(std::uint32_t node) {
    low_[node] = ++entered_;
    path_.push_back({node, entered_, waiting_.size()});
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

  const Lists& successors_;
  std::vector<std::uint32_t> low_;
  std::vector<Frame> path_;
  std::vector<std::uint32_t> waiting_;
  std::uint32_t entered_ = 0;
  Lists components_;
};

}  // namespace

Lists::Lists(std::size_t count, const std::vector<Entry>& entries) : first_(count + 1, 0), items_(entries.size()) {
  for (const auto& [list, item] : entries) ++first_[list];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) items_[--first_[entry->first]] = entry->second;
}

Lists strong_components(const Lists& successors, std::span<const StateId> starts) {
  ComponentSearch search(successors);
  for (const StateId start : starts) search.search_from(index(start));
  return search.take();
}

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
  const auto targets = successors[component.front()];
  return component.size() > 1 || std::find(targets.begin(), targets.end(), component.front()) != targets.end();
}

Lists successors(const Pmdp& pmdp) {
  Lists result;
  for (std::size_t state = 0; state < pmdp.state_count(); ++state) {
    for (const std::uint32_t choice : ChoiceRange(pmdp, state)) {
      for (const Transition& transition : pmdp.transitions(choice)) result.push(index(transition.target));
    }
    result.close();
  }
  return result;
}

}  // namespace parapet::mdp
