// The input is a JANI document.
#include "json_mutator.h"
#include "reader.h"

namespace {

using Tree = nlohmann::json;

/// Replaces, adds or drops one value. What it puts in is from elsewhere in the document, or an operator.
void change_tree(Tree& root, std::minstd_rand& random) {
  static const Tree operators = Tree::parse(R"(["∧", "∨", "⇒", "=", "≠", "<", "≤", ">", "≥", "+", "-", "*", "/", "%",
    "pow", "log", "min", "max", "U"])");
  std::vector<Tree*> values{&root};
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!values[i]->is_structured()) continue;
    for (Tree& child : *values[i]) values.push_back(&child);
  }
  Tree& target = *values[random() % values.size()];
  const Tree other = *values[random() % values.size()];
  const auto some_child = [&] { return std::next(target.begin(), static_cast<long>(random() % target.size())); };
  const auto way = random() % 4;
  if (way == 0 && target.is_structured() && !target.empty()) {
    target.erase(some_child());
  } else if (way == 1 && target.is_array() && !target.empty()) {
    target.push_back(Tree(*some_child()));
  } else if (way == 1 && target.is_object() && other.is_object()) {
    target.insert(other.begin(), other.end());
  } else if (way == 2) {
    target = {{"op", operators[random() % operators.size()]}, {"left", target}, {"right", other}};
  } else {
    target = other;
  }
}

}  // namespace

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t capacity,
                                               unsigned seed) {
  return parapet::fuzz::mutate_json(data, size, capacity, seed, change_tree);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace parapet;
  if (size == 0 || data[0] != '{') return 0;
  fuzz::attempt([&](const Monitor& monitor) {
    fuzz::ask_all(Document::read({"model", fuzz::text_of(data, size)}, std::nullopt, monitor), {}, monitor);
  });
  return 0;
}
