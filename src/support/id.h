// Ids are scoped enumerations over an unsigned type, so that one kind cannot stand for another.
#pragma once

#include <cstddef>
#include <cstdint>

namespace parapet {

template <class Id>
constexpr std::size_t index(Id id) requires(__is_enum(Id)) {
  return static_cast<std::size_t>(id);
}

template <class Id>
constexpr Id id_at(std::size_t position) {
  return static_cast<Id>(position);
}

constexpr std::size_t hash_combine(std::size_t seed, std::size_t value) {
  seed = (seed ^ value) * 0x9E3779B97F4A7C15ULL;
  return seed ^ (seed >> 29U);
}

}  // namespace parapet
