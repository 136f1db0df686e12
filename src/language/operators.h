// How PRISM spells and groups its operators.
#pragma once

#include <string_view>

#include "language/expression.h"

namespace parapet::language {

/// From loosest to tightest.
enum class Binding { Choice, Implies, Iff, Or, And, Not, Equality, Order, Sum, Product, Power, Sign, Atom };

constexpr Binding tighter(Binding binding) { return static_cast<Binding>(static_cast<int>(binding) + 1); }
constexpr bool groups_right(Binding binding) {
  return binding == Binding::Choice || binding == Binding::Implies || binding == Binding::Power;
}

/// Leaves and functions are atoms.
Binding binding(Op op);
/// The operator's symbol, or the function's name.
std::string_view spelling(Op op);

/// The function of this name, if there is one.
std::optional<Op> builtin_function(std::string_view name);
std::vector<std::string> builtin_function_names();

}  // namespace parapet::language
