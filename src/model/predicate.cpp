#include "model/predicate.h"

#include "model/syntax.h"

namespace parapet::modelling {
namespace {

bool holds_exactly(const Expression& expression, const Instance& instance, const std::int64_t* values) {
  const std::optional<Rational> value = instance.value(expression, values);
  if (!value) instance.refuse_undefined(expression, values);
  return *value != 0;
}

/// Turns a Boolean expression into a condition, in one location. Like `evaluate`, it skips what cannot matter.
struct ConditionReader {
  const Instance& instance;
  const std::int64_t* values;
  Conditions& conditions;

  ConditionId read(const Expression& expression) const {
    if (!mentions(expression, Op::Clock)) {
      return holds_exactly(expression, instance, values) ? ConditionId::True : ConditionId::False;
    }
    if (const std::optional<Relation> relation = numeric_relation(expression)) {
      const ClockDifference difference = instance.difference(expression, values);
      return conditions.atom(difference.left, difference.right, *relation, -difference.term);
    }
    const std::vector<Expression>& operands = expression->operands;
    ConditionId result = read(operands[0]);
    switch (expression->op) {
      case Op::Not:
        return conditions.complement(result);
      case Op::And:
        for (std::size_t i = 1; i < operands.size(); ++i) result = and_then(result, operands[i]);
        return result;
      case Op::Or:
        for (std::size_t i = 1; i < operands.size(); ++i) result = or_else(result, operands[i]);
        return result;
      case Op::Implies:
        return or_else(conditions.complement(result), operands[1]);
      case Op::IfThenElse: {
        const ConditionId yes = and_then(result, operands[1]);
        return conditions.either(yes, and_then(conditions.complement(result), operands[2]));
      }
      case Op::Unequal:
        return equivalent(conditions.complement(result), read(operands[1]));
      default:
        ensure(expression->op == Op::Iff || expression->op == Op::Equal, "a condition is made of known connectives");
        return equivalent(result, read(operands[1]));
    }
  }

  ConditionId and_then(ConditionId a, const Expression& b) const {
    return a == ConditionId::False ? a : conditions.both(a, read(b));
  }

  ConditionId or_else(ConditionId a, const Expression& b) const {
    return a == ConditionId::True ? a : conditions.either(a, read(b));
  }

  ConditionId equivalent(ConditionId a, ConditionId b) const {
    return conditions.either(conditions.both(a, b),
                             conditions.both(conditions.complement(a), conditions.complement(b)));
  }
};

}  // namespace

Predicate::Predicate(const std::vector<Expression>& parts, const Instance& instance) : instance_(&instance) {
  for (const Expression& part : parts) {
    if (mentions(part, Op::Clock)) {
      timed_.emplace_back(part, leaves(part, Op::StateVariable));
    } else if (part->op != Op::Literal || part->value == 0) {
      discrete_.emplace_back(part, Compiled(part, instance));
    }
  }
}

ConditionId Predicate::at(const std::int64_t* values, Conditions& conditions) {
  for (auto& [expression, compiled] : discrete_) {
    const std::optional<std::int64_t> value = compiled.at(values);
    if (value ? *value == 0 : !holds_exactly(expression, *instance_, values)) return ConditionId::False;
  }
  ConditionId result = ConditionId::True;
  for (auto part = timed_.begin(); part != timed_.end() && result != ConditionId::False; ++part) {
    const auto read = [&] { return ConditionReader{*instance_, values, conditions}.read(part->first); };
    result = conditions.both(result, part->second.get(values, read));
  }
  return result;
}

}  // namespace parapet::modelling
