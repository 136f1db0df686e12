#include "language/operators.h"

#include <array>

namespace parapet::language {
namespace {

struct Notation {
  Op op;
  std::string_view spelling;
  Binding binding;
};

constexpr std::array<Notation, 25> kNotations{{
    {Op::And, "&", Binding::And},
    {Op::Equal, "=", Binding::Equality},
    {Op::Add, "+", Binding::Sum},
    {Op::Subtract, "-", Binding::Sum},
    {Op::Multiply, "*", Binding::Product},
    {Op::Divide, "/", Binding::Product},
    {Op::Less, "<", Binding::Order},
    {Op::AtMost, "<=", Binding::Order},
    {Op::Greater, ">", Binding::Order},
    {Op::AtLeast, ">=", Binding::Order},
    {Op::Unequal, "!=", Binding::Equality},
    {Op::Not, "!", Binding::Not},
    {Op::Or, "|", Binding::Or},
    {Op::Implies, "=>", Binding::Implies},
    {Op::Iff, "<=>", Binding::Iff},
    {Op::IfThenElse, "?", Binding::Choice},
    {Op::Negate, "-", Binding::Sign},
    {Op::Power, "pow", Binding::Atom},
    {Op::Mod, "mod", Binding::Atom},
    {Op::Min, "min", Binding::Atom},
    {Op::Max, "max", Binding::Atom},
    {Op::Floor, "floor", Binding::Atom},
    {Op::Ceil, "ceil", Binding::Atom},
    {Op::Round, "round", Binding::Atom},
    {Op::Log, "log", Binding::Atom},
}};

Notation notation(Op op) {
  for (const Notation& entry : kNotations) {
    if (entry.op == op) return entry;
  }
  return {op, "", Binding::Atom};
}

}  // namespace

Binding binding(Op op) { return notation(op).binding; }

std::string_view spelling(Op op) { return notation(op).spelling; }

std::optional<Op> builtin_function(std::string_view name) {
  for (const Notation& entry : kNotations) {
    if (entry.binding == Binding::Atom && entry.spelling == name) return entry.op;
  }
  return std::nullopt;
}

std::vector<std::string> builtin_function_names() {
  std::vector<std::string> names;
  for (const Notation& entry : kNotations) {
    if (entry.binding == Binding::Atom) names.emplace_back(entry.spelling);
  }
  return names;
}

}  // namespace parapet::language
