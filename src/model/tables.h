// The containers that keep the work per location free of allocation and of big numbers.
#pragma once

#include <algorithm>
#include <deque>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "support/id.h"

namespace parapet::modelling {

/// Numbers tuples of one width, from 0, in an open-addressing table.
class TupleTable {
 public:
  explicit TupleTable(std::size_t width) : width_(width) {}

  std::size_t size() const { return size_; }
  const std::uint64_t* operator[](std::size_t number) const { return words_.data() + number * width_; }

  /// Begins to fetch from memory what `insert` will look at first.
  void prefetch(const std::uint64_t* tuple) const {
    if (!slots_.empty()) __builtin_prefetch(&slots_[hash_of(tuple) & (slots_.size() - 1)]);
  }

  /// The number of `tuple`, which is the old size if it is new.
  std::uint32_t insert(const std::uint64_t* tuple) {
    if (3 * size_ >= 2 * slots_.size()) grow();
    const std::uint32_t hash = hash_of(tuple);
    const std::size_t mask = slots_.size() - 1;
    std::size_t i = hash & mask;
    for (; !slots_[i].is_free(); i = (i + 1) & mask) {
      if (slots_[i].hash == hash && same(tuple, (*this)[slots_[i].number])) return slots_[i].number;
    }
    for (std::size_t word = 0; word < width_; ++word) words_.push_back(tuple[word]);
    slots_[i] = {hash, static_cast<std::uint32_t>(size_++)};
    return slots_[i].number;
  }

 private:
  /// With the hash at hand, a probe seldom has to fetch a tuple from memory.
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t number = UINT32_MAX;
    bool is_free() const { return number == UINT32_MAX; }
  };

  std::uint32_t hash_of(const std::uint64_t* tuple) const {
    std::size_t hash = 0;
    for (std::size_t i = 0; i < width_; ++i) hash = hash_combine(hash, tuple[i]);
    return static_cast<std::uint32_t>(hash_combine(hash, 0) >> 32U);
  }

  bool same(const std::uint64_t* a, const std::uint64_t* b) const {
    for (std::size_t i = 0; i < width_; ++i) {
      if (a[i] != b[i]) return false;
    }
    return true;
  }

  void grow() {
    std::vector<Slot> larger(std::max<std::size_t>(4, 2 * slots_.size()));
    const std::size_t mask = larger.size() - 1;
    for (const Slot& slot : slots_) {
      if (slot.is_free()) continue;
      std::size_t i = slot.hash & mask;
      while (!larger[i].is_free()) i = (i + 1) & mask;
      larger[i] = slot;
    }
    slots_ = std::move(larger);
  }

  std::size_t width_;
  std::size_t size_ = 0;
  std::vector<std::uint64_t> words_;
  std::vector<Slot> slots_;
};

/// Remembers a function of tuples. `compute` may throw, and must not use this cache. A result lasts until the next
/// call.
template <class T>
class Cache {
 public:
  explicit Cache(std::size_t width = 1) : keys_(width) {}

  template <class Compute>
  const T& get(const std::uint64_t* key, const Compute& compute) {
    const std::size_t number = keys_.insert(key);
    if (number >= results_.size()) results_.resize(number + 1);
    if (!results_[number]) results_[number].emplace(compute());
    return *results_[number];
  }

  /// For a cache of width 1, whose key is a pair of ids.
  template <class Id, class Compute>
  const T& get(Id a, Id b, const Compute& compute) {
    const std::uint64_t key = index(a) << 32U | index(b);
    return get(&key, compute);
  }

 private:
  TupleTable keys_;
  std::vector<std::optional<T>> results_;
};

/// Remembers a function of the state that reads only some of the variables.
template <class T>
class Memo {
 public:
  explicit Memo(std::vector<std::uint32_t> variables = {})
      : variables_(std::move(variables)), key_(variables_.size()), cache_(variables_.size()) {}

  template <class Compute>
  const T& get(const std::int64_t* values, const Compute& compute) {
    if (variables_.empty()) return constant_ ? *constant_ : constant_.emplace(compute());
    for (std::size_t i = 0; i < variables_.size(); ++i) key_[i] = static_cast<std::uint64_t>(values[variables_[i]]);
    return cache_.get(key_.data(), compute);
  }

 private:
  std::vector<std::uint32_t> variables_;
  std::optional<T> constant_;
  std::vector<std::uint64_t> key_;
  Cache<T> cache_;
};

/// Gives equal values one id, from 0. References stay valid.
template <class Id, class T>
class Pool {
 public:
  const T& operator[](Id id) const { return values_[index(id)]; }

  Id add(T value, std::size_t hash) {
    for (auto [entry, end] = ids_.equal_range(hash); entry != end; ++entry) {
      if ((*this)[entry->second] == value) return entry->second;
    }
    values_.push_back(std::move(value));
    return ids_.emplace(hash, id_at<Id>(values_.size() - 1))->second;
  }

 private:
  std::deque<T> values_;
  std::unordered_multimap<std::size_t, Id> ids_;
};

/// Keeps copies of short sequences, which never move.
template <class T>
class Arena {
 public:
  std::span<const T> keep(std::span<const T> items) {
    if (blocks_.empty() || blocks_.back().capacity() - blocks_.back().size() < items.size()) {
      const std::size_t usual = std::size_t{64} << std::min<std::size_t>(blocks_.size(), 10);
      blocks_.emplace_back().reserve(std::max(usual, items.size()));
    }
    std::vector<T>& block = blocks_.back();
    block.insert(block.end(), items.begin(), items.end());
    return std::span<const T>(block).last(items.size());
  }

 private:
  std::vector<std::vector<T>> blocks_;
};

}  // namespace parapet::modelling
