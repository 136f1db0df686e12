// The tables of a proof, in which each constraint, function and refutation stands once.
#pragma once

#include <unordered_map>

#include "verify/certificate.h"

namespace parapet::certify {

class Tables {
 public:
  /// It has the tables so far, and nothing else.
  const verify::Proof& proof() const { return proof_; }

  std::size_t add(const Constraint& constraint);
  std::size_t add(const RationalFunction& function);
  std::size_t add(const verify::Refutation& refutation);

  template <class Item>
  std::vector<std::size_t> add_all(const std::vector<Item>& items) {
    std::vector<std::size_t> numbers;
    numbers.reserve(items.size());
    for (const Item& item : items) numbers.push_back(add(item));
    return numbers;
  }

 private:
  struct ConstraintOrder {
    bool operator()(const Constraint& a, const Constraint& b) const {
      return std::tie(a.left, a.right, a.strictness, a.bound.constant, a.bound.coefficients) <
             std::tie(b.left, b.right, b.strictness, b.bound.constant, b.bound.coefficients);
    }
  };
  struct FunctionHash {
    std::size_t operator()(const RationalFunction& function) const { return function.hash(); }
  };

  verify::Proof proof_;
  std::map<Constraint, std::size_t, ConstraintOrder> constraints_;
  std::unordered_map<RationalFunction, std::size_t, FunctionHash> functions_;
  std::map<verify::Refutation, std::size_t> refutations_;
};

/// The same proof, without the systems and the entries of tables that no tree relies on.
verify::Proof without_unused(const verify::Proof& proof);

}  // namespace parapet::certify
