// Graphs as flat adjacency lists, and the graph of a pMDP.
#pragma once

#include <numeric>
#include <utility>

#include "pmdp/pmdp.h"

namespace parapet::mdp {

/// The first state that may have choices.
constexpr std::uint32_t kFirstInner = 2;
constexpr std::uint32_t kNone = UINT32_MAX;

/// A list of lists of numbers.
class Lists {
 public:
  using Entry = std::pair<std::uint32_t, std::uint32_t>;

  Lists() = default;
  /// `count` lists. An entry names a list and an item; items keep their order.
  Lists(std::size_t count, const std::vector<Entry>& entries);
  /// Likewise without storing the entries: `list_entries(add)` calls `add(list, item)` for each. It is called twice.
  template <class ListEntries>
  static Lists gathered(std::size_t count, const ListEntries& list_entries) {
    Lists lists;
    // Each list's place is kept one further on, where filling the list moves it to the place of the next.
    lists.first_.assign(count + 2, 0);
    list_entries([&](std::size_t list, std::uint32_t /*item*/) { ++lists.first_[list + 2]; });
    std::partial_sum(lists.first_.begin(), lists.first_.end(), lists.first_.begin());
    lists.items_.resize(lists.first_.back());
    list_entries([&](std::size_t list, std::uint32_t item) { lists.items_[lists.first_[list + 1]++] = item; });
    lists.first_.pop_back();
    return lists;
  }

  /// Adds an item to the list that the next `close` ends.
  void push(std::uint32_t item) { items_.push_back(item); }
  void close() { first_.push_back(items_.size()); }

  std::size_t size() const { return first_.size() - 1; }
  std::span<const std::uint32_t> operator[](std::size_t list) const {
    return {items_.data() + first_[list], items_.data() + first_[list + 1]};
  }
  /// All lists, one after the other.
  const std::vector<std::uint32_t>& items() const { return items_; }

 private:
  std::vector<std::uint32_t> first_{0};
  std::vector<std::uint32_t> items_;
};

/// The strongly connected components that `starts` reach, each after those that it leads to. Within one, nodes come in
/// the postorder of a depth-first search, so that most follow their successors.
Lists strong_components(const Lists& successors, std::span<const StateId> starts);
Lists strong_components(const Pmdp& pmdp, std::span<const StateId> starts);
/// The same for all nodes.
Lists strong_components(const Lists& successors);
/// For each of `count` nodes the list that holds it, or kNone.
std::vector<std::uint32_t> list_of_each(const Lists& lists, std::size_t count);
/// Whether a strongly connected component has a cycle.
bool is_cyclic(std::span<const std::uint32_t> component, const Lists& successors);
bool is_cyclic(std::span<const std::uint32_t> component, const Pmdp& pmdp);

/// For each state the targets of its transitions.
Lists successors(const Pmdp& pmdp);

/// The choices of a state, for a range-based loop.
class ChoiceRange {
 public:
  struct Iterator {
    std::uint32_t choice;
    std::uint32_t operator*() const { return choice; }
    void operator++() { ++choice; }
    bool operator==(const Iterator&) const = default;
  };

  ChoiceRange(const Pmdp& pmdp, std::size_t state)
      : first_(pmdp.first_choice(id_at<StateId>(state))), end_(pmdp.end_choice(id_at<StateId>(state))) {}
  Iterator begin() const { return {first_}; }
  Iterator end() const { return {end_}; }
  std::size_t size() const { return end_ - first_; }

 private:
  std::uint32_t first_;
  std::uint32_t end_;
};

}  // namespace parapet::mdp
