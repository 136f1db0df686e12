// Few changes of bytes leave valid JSON, so the targets that read it make half of all changes to the tree.
#pragma once

#include <nlohmann/json.hpp>
#include <random>

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t capacity);

namespace parapet::fuzz {

/// The body of a custom mutator. `change_tree` takes the tree and a std::minstd_rand.
template <class Change>
std::size_t mutate_json(std::uint8_t* data, std::size_t size, std::size_t capacity, unsigned seed, Change change_tree) {
  std::minstd_rand random(seed);
  if (random() % 2 == 0) return LLVMFuzzerMutate(data, size, capacity);
  auto tree = nlohmann::json::parse(data, data + size, nullptr, false);
  if (tree.is_discarded()) return LLVMFuzzerMutate(data, size, capacity);
  change_tree(tree, random);
  const std::string text = tree.dump();
  if (text.size() > capacity) return LLVMFuzzerMutate(data, size, capacity);
  std::copy(text.begin(), text.end(), data);
  return text.size();
}

}  // namespace parapet::fuzz
