#include "model/connectives.h"

#include <algorithm>

namespace parapet::modelling {
namespace {

/// Each `<=>` doubles its operands, so a formula that has many grows beyond reach.
constexpr std::size_t kMostAtomsOfCondition = 1'000'000;

struct SizedSides : Sides {
  std::size_t atoms = 1;  ///< At least those of either formula, with shared ones counted as often as they occur.

  SizedSides negated() const { return {{fails, holds}, atoms}; }
};

SizedSides lazy_and(const SizedSides& a, const SizedSides& b) {
  const bool has_value = a.fails == !a.holds;
  return {{a.holds & b.holds, a.fails | (has_value ? b.fails : a.holds & b.fails)},
          (has_value ? 1 : 2) * a.atoms + b.atoms};
}

SizedSides if_then_else(const SizedSides& test, const SizedSides& a, const SizedSides& b) {
  return {{(test.holds & a.holds) | (test.fails & b.holds), (test.holds & a.fails) | (test.fails & b.fails)},
          2 * test.atoms + a.atoms + b.atoms};
}

SizedSides sides_of(const Expression& condition, const ReadCondition& read) {
  if (std::optional<Sides> own = read(condition)) return {*own};
  ensure(is_connective(condition), "what is not read is a connective");
  std::vector<SizedSides> operands;
  for (const Expression& operand : condition->operands) operands.push_back(sides_of(operand, read));
  SizedSides result = condition->op == Op::Not ? operands[0].negated() : operands[0];
  if (condition->op == Op::IfThenElse) {
    result = if_then_else(result, operands[1], operands[2]);
    operands.clear();
  }
  for (std::size_t i = 1; i < operands.size() && result.atoms <= kMostAtomsOfCondition; ++i) {
    const SizedSides& next = operands[i];
    switch (condition->op) {
      case Op::And:
        result = lazy_and(result, next);
        break;
      case Op::Or:
        result = lazy_and(result.negated(), next.negated()).negated();
        break;
      case Op::Implies:
        result = lazy_and(result, next.negated()).negated();
        break;
      case Op::Unequal:
        result = if_then_else(result, next.negated(), next);
        break;
      default:
        result = if_then_else(result, next, next.negated());
    }
  }
  if (result.atoms <= kMostAtomsOfCondition) return result;
  throw InputError("a condition this large is not supported: written with & and | alone, it has over a million parts",
                   condition->span);
}

}  // namespace

bool is_connective(const Expression& condition) {
  const auto is_boolean = [](const Expression& operand) { return operand->type == Type::Bool; };
  return !condition->operands.empty() && std::ranges::all_of(condition->operands, is_boolean);
}

Sides by_connectives(const Expression& condition, const ReadCondition& read) {
  const SizedSides sides = sides_of(condition, read);
  return {sides.holds, sides.fails};
}

}  // namespace parapet::modelling
