#include "language/typing.h"

#include <algorithm>

#include "language/evaluate.h"
#include "language/limits.h"
#include "language/operators.h"
#include "language/wording.h"

namespace parapet {

Expression literal(Type type, const Rational& value, const Span& span) {
  auto node = language::leaf(Op::Literal, type, 0, span);
  node->value = value;
  return node;
}

namespace language {
namespace {

using Operands = std::vector<Operand>;

bool is_literal(const Expression& expression) { return expression->op == Op::Literal; }
bool is_rounding(Op op) { return op == Op::Floor || op == Op::Ceil || op == Op::Round; }

[[noreturn]] void mismatch(Op op, const std::string& wanted, const Operand& operand) {
  const std::string words = operand.written->text();
  const bool joins_conditions = (op == Op::Add || op == Op::Multiply) && operand.expression->type == Type::Bool;
  throw InputError(quote(spelling(op)) + " needs " + wanted + ", but " +
                       (words.empty() ? "its operand" : quote(words)) + " is " + describe(operand.expression->type) +
                       (joins_conditions ? "; conditions are joined by '&' or '|'" : ""),
                   *operand.written);
}

Type boolean_type(Op op, const Operands& operands, std::size_t first, std::size_t last) {
  for (std::size_t i = first; i < last; ++i) {
    if (operands[i].expression->type != Type::Bool) mismatch(op, "a Boolean", operands[i]);
  }
  return Type::Bool;
}

/// The widest type of the operands from `first` on, which must be numbers.
Type number_type(Op op, const Operands& operands, std::size_t first = 0) {
  Type widest = Type::Int;
  for (std::size_t i = first; i < operands.size(); ++i) {
    if (operands[i].expression->type == Type::Bool) mismatch(op, "a number", operands[i]);
    widest = std::max(widest, operands[i].expression->type);
  }
  return widest;
}

/// The operands from `first` on are all Booleans or all numbers.
Type common_type(Op op, const Operands& operands, std::size_t first) {
  return operands[first].expression->type == Type::Bool ? boolean_type(op, operands, first, operands.size())
                                                        : number_type(op, operands, first);
}

Type result_type(Op op, const Operands& operands) {
  switch (op) {
    case Op::Not:
    case Op::And:
    case Op::Or:
    case Op::Implies:
    case Op::Iff:
      return boolean_type(op, operands, 0, operands.size());
    case Op::IfThenElse:
      boolean_type(op, operands, 0, 1);
      return common_type(op, operands, 1);
    case Op::Equal:
    case Op::Unequal:
      common_type(op, operands, 0);
      return Type::Bool;
    case Op::Less:
    case Op::AtMost:
    case Op::Greater:
    case Op::AtLeast:
      number_type(op, operands);
      return Type::Bool;
    case Op::Divide:
    case Op::Log:
      return std::max(Type::Real, number_type(op, operands));
    case Op::Mod:
      for (const Operand& operand : operands) {
        if (operand.expression->type != Type::Int) mismatch(op, "an int", operand);
      }
      return Type::Int;
    default: {
      const Type type = number_type(op, operands);
      return is_rounding(op) ? Type::Int : type;
    }
  }
}

Contents contents_of(const ExpressionNode& node) {
  Contents sum;
  std::size_t size = 1;
  for (const Expression& operand : node.operands) {
    const Contents& part = operand->contents;
    size += part.size;
    sum.depth = std::max<std::uint16_t>(sum.depth, part.depth + 1);
    sum.state = sum.state || part.state;
    sum.clock = sum.clock || part.clock;
    sum.irrational = sum.irrational || part.irrational;
  }
  if (sum.depth > kMaxDepth) throw too_deep(kMaxDepth, node.span);
  if (size > kMaxExpressionSize) {
    throw too_many("with its formulas expanded, this expression has", kMaxExpressionSize, "parts", node.span);
  }
  sum.size = static_cast<std::uint32_t>(size);
  return sum;
}

/// Drops the neutral operands of `&` or `|`, and all after one that decides it.
Expression shorten_junction(ExpressionNode& node) {
  const int neutral = node.op == Op::And ? 1 : 0;
  std::vector<Expression>& operands = node.operands;
  std::erase_if(operands, [&](const Expression& operand) { return is_literal(operand) && operand->value == neutral; });
  const auto deciding = std::find_if(operands.begin(), operands.end(), is_literal);
  if (deciding != operands.end()) operands.erase(deciding + 1, operands.end());
  if (operands.empty()) return literal(Type::Bool, neutral, node.span);
  return operands.size() == 1 ? operands[0] : nullptr;
}

/// What is left of a lazy operator whose course is known, or null.
Expression shortcut(ExpressionNode& node) {
  if (node.op == Op::And || node.op == Op::Or) return shorten_junction(node);
  if ((node.op != Op::Implies && node.op != Op::IfThenElse) || !is_literal(node.operands[0])) return nullptr;
  const bool holds = node.operands[0]->value != 0;
  if (node.op == Op::Implies) return holds ? node.operands[1] : literal(Type::Bool, 1, node.span);
  const Expression& chosen = node.operands[holds ? 1 : 2];
  return node.type == Type::Real ? as_real(chosen) : chosen;
}

bool has_literal_operands(const ExpressionNode& node) {
  return std::all_of(node.operands.begin(), node.operands.end(), is_literal);
}

}  // namespace

std::shared_ptr<ExpressionNode> leaf(Op op, Type type, std::uint32_t index, const Span& span) {
  auto node = std::make_shared<ExpressionNode>();
  node->op = op;
  node->type = type;
  node->index = index;
  node->span = span;
  node->contents.state = op == Op::StateVariable || op == Op::IsInitial || op == Op::IsDeadlock;
  node->contents.clock = op == Op::Clock;
  return node;
}

Expression apply(Op op, std::vector<Operand> operands, const Span& span) {
  const auto node = leaf(op, result_type(op, operands), 0, span);
  node->operands.reserve(operands.size());
  for (Operand& operand : operands) node->operands.push_back(std::move(operand.expression));
  if (Expression rest = shortcut(*node)) return rest;
  node->contents = contents_of(*node);
  if (node->contents.clock && node->type != Type::Bool) node->type = Type::Clock;

  const bool rounds_irrational =
      is_rounding(op) && node->contents.irrational && has_literal_operands(*node->operands[0]);
  if (!rounds_irrational && !has_literal_operands(*node)) return node;
  node->contents.irrational = is_irrational(*node);
  if (node->contents.irrational) return node;
  if (!compute_in_place(*node)) {
    std::optional<Rational> value = evaluate(node);
    if (!value) return node;
    node->value = std::move(*value);
  }
  node->op = Op::Literal;
  node->operands = std::vector<Expression>();
  node->contents = {};
  return node;
}

Expression apply(Op op, const Expression& left, const Expression& right, const Span& span) {
  return apply(op, {{left, &span}, {right, &span}}, span);
}

Expression as_real(const Expression& expression) {
  if (expression->type != Type::Int) return expression;
  return apply(Op::Multiply, literal(Type::Real, 1, expression->span), expression, expression->span);
}

void add_conjuncts(const Expression& condition, std::vector<Expression>& conjuncts) {
  if (condition->op == Op::And) {
    for (const Expression& operand : condition->operands) add_conjuncts(operand, conjuncts);
  } else if (!is_literal(condition) || condition->value == 0) {
    conjuncts.push_back(condition);
  }
}

}  // namespace language
}  // namespace parapet
