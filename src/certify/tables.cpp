#include "certify/tables.h"

#include <utility>

namespace parapet::certify {
namespace {

using namespace verify;

template <class Numbers, class Item>
std::size_t intern(Numbers& numbers, std::vector<Item>& table, const Item& item) {
  const auto [entry, added] = numbers.try_emplace(item, table.size());
  if (added) table.push_back(item);
  return entry->second;
}

/// Copies what is used to new tables, and renumbers the users.
class Collector {
 public:
  explicit Collector(const Proof& old) : old_(old), kept_refutations_(old.refutations.size()) {}

  Proof collect() {
    std::vector<Tree> trees = old_.trees;
    for (Tree& tree : trees) keep(tree);
    Proof proof = tables_.proof();
    proof.sample = old_.sample;
    proof.systems = std::move(systems_);
    proof.trees = std::move(trees);
    return proof;
  }

 private:
  /// A negative number refers to no table.
  template <class Position, class Item>
  void keep(std::vector<Position>& numbers, const std::vector<Item>& table) {
    for (Position& number : numbers) {
      if (std::cmp_greater_equal(number, 0)) number = static_cast<Position>(tables_.add(table[number]));
    }
  }

  void keep_refutations(std::vector<std::size_t>& numbers) {
    for (std::size_t& number : numbers) {
      if (!kept_refutations_[number]) {
        Refutation refutation = old_.refutations[number];
        keep_refutations(refutation.cases);
        kept_refutations_[number] = tables_.add(refutation);
      }
      number = *kept_refutations_[number];
    }
  }

  void keep_system(std::size_t& number) {
    const auto [entry, added] = kept_systems_.try_emplace(number, systems_.size());
    if (added) {
      System& system = systems_.emplace_back(old_.systems[number]);
      keep(system.vanishing, old_.functions);
      keep_refutations(system.refutations);
      for (verify::Cell& cell : system.cells) {
        keep(cell.zone, old_.constraints);
        keep(cell.hull, old_.constraints);
      }
    }
    number = entry->second;
  }

  void keep(Tree& tree) {
    for (verify::Step& step : tree.steps) {
      if (Case* split = std::get_if<Case>(&step.content)) keep(split->then);
    }
    for (std::size_t& status : tree.leaf.status) keep_system(status);
    for (Estimate& estimate : tree.leaf.estimates) {
      keep_system(estimate.system);
      keep(estimate.values, old_.functions);
    }
  }

  const Proof& old_;
  Tables tables_;
  std::vector<System> systems_;
  std::map<std::size_t, std::size_t> kept_systems_;
  std::vector<std::optional<std::size_t>> kept_refutations_;
};

}  // namespace

std::size_t Tables::add(const Constraint& constraint) { return intern(constraints_, proof_.constraints, constraint); }
std::size_t Tables::add(const RationalFunction& function) { return intern(functions_, proof_.functions, function); }
std::size_t Tables::add(const Refutation& refutation) { return intern(refutations_, proof_.refutations, refutation); }

Proof without_unused(const Proof& proof) { return Collector(proof).collect(); }

}  // namespace parapet::certify
