// Results as bytes, for pickles and for the way back from a worker. The public result types are plain aggregates, whose
// fields are found by the compiler, so a field that is appended to one needs no change here.
#pragma once

#include <array>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "support/error.h"

namespace parapet::python {

/// Stands for a field of any type, in a trial initialisation.
struct AnyField {
  template <class Field>
  operator Field() const;
};

template <class Aggregate, class... Fields>
consteval std::size_t count_fields() {
  if constexpr (requires { Aggregate{Fields()..., AnyField()}; }) {
    return count_fields<Aggregate, Fields..., AnyField>();
  } else {
    return sizeof...(Fields);
  }
}

/// Calls `visit` once, with all the fields.
template <class Aggregate, class Visit>
void with_fields(Aggregate& aggregate, const Visit& visit) {
  constexpr std::size_t kFields = count_fields<Aggregate>();
  static_assert(kFields <= 16, "add a line below");
#define PARAPET_FIELDS(count, ...)    \
  if constexpr (kFields == (count)) { \
    auto& [__VA_ARGS__] = aggregate;  \
    visit(__VA_ARGS__);               \
  }
  PARAPET_FIELDS(1, a)
  PARAPET_FIELDS(2, a, b)
  PARAPET_FIELDS(3, a, b, c)
  PARAPET_FIELDS(4, a, b, c, d)
  PARAPET_FIELDS(5, a, b, c, d, e)
  PARAPET_FIELDS(6, a, b, c, d, e, f)
  PARAPET_FIELDS(7, a, b, c, d, e, f, g)
  PARAPET_FIELDS(8, a, b, c, d, e, f, g, h)
  PARAPET_FIELDS(9, a, b, c, d, e, f, g, h, i)
  PARAPET_FIELDS(10, a, b, c, d, e, f, g, h, i, j)
  PARAPET_FIELDS(11, a, b, c, d, e, f, g, h, i, j, k)
  PARAPET_FIELDS(12, a, b, c, d, e, f, g, h, i, j, k, l)
  PARAPET_FIELDS(13, a, b, c, d, e, f, g, h, i, j, k, l, m)
  PARAPET_FIELDS(14, a, b, c, d, e, f, g, h, i, j, k, l, m, n)
  PARAPET_FIELDS(15, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
  PARAPET_FIELDS(16, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
#undef PARAPET_FIELDS
}

/// Writes values to bytes, or reads them back, by one walk over their parts.
class Archive {
 public:
  template <class Value>
  static std::string save(Value value) {
    Archive archive;
    archive.transfer(value);
    return std::move(archive.written_);
  }

  /// Throws InputError if the bytes are not those of a Value.
  template <class Value>
  static Value load(std::string_view bytes) {
    Archive archive;
    archive.unread_ = bytes;
    Value value;
    archive.transfer(value);
    require(archive.unread_->empty());
    return value;
  }

 private:
  static void require(bool is_intact) {
    if (!is_intact) throw InputError("the pickled result is damaged");
  }

  void transfer_bytes(void* place, std::size_t size) {
    if (!unread_) {
      written_.append(static_cast<const char*>(place), size);
      return;
    }
    require(size <= unread_->size());
    std::memcpy(place, unread_->data(), size);
    unread_->remove_prefix(size);
  }

  /// Gives back `count` when writing, and the count that was written when reading.
  std::size_t transfer_count(std::size_t count) {
    transfer(count);
    return count;
  }

  template <class Sequence>
  void transfer_size(Sequence& sequence) {
    const std::size_t size = transfer_count(sequence.size());
    require(!unread_ || size <= unread_->size());
    sequence.resize(size);
  }

  template <class Value>
  void transfer(Value& value) {
    if constexpr (std::is_scalar_v<Value>) {
      transfer_bytes(&value, sizeof value);
    } else {
      with_fields(value, [this](auto&... fields) { (this->transfer(fields), ...); });
    }
  }

  void transfer(std::string& text) {
    transfer_size(text);
    transfer_bytes(text.data(), text.size());
  }

  template <class Item>
  void transfer(std::vector<Item>& items) {
    transfer_size(items);
    for (Item& item : items) transfer(item);
  }

  template <class Item, std::size_t kSize>
  void transfer(std::array<Item, kSize>& items) {
    for (Item& item : items) transfer(item);
  }

  template <class First, class Second>
  void transfer(std::pair<First, Second>& pair) {
    transfer(pair.first);
    transfer(pair.second);
  }

  template <class Value>
  void transfer(std::optional<Value>& value) {
    if (transfer_count(value ? 1 : 0) != 0) transfer(value ? *value : value.emplace());
  }

  template <class... Alternatives>
  void transfer(std::variant<Alternatives...>& variant) {
    const std::size_t index = transfer_count(variant.index());
    require(index < sizeof...(Alternatives));
    if (index != variant.index()) variant = std::array{std::variant<Alternatives...>(Alternatives{})...}[index];
    std::visit([this](auto& alternative) { this->transfer(alternative); }, variant);
  }

  std::string written_;
  std::optional<std::string_view> unread_;  ///< Missing when writing.
};

}  // namespace parapet::python
