#include "model/compiled.h"

#include "model/syntax.h"

namespace parapet::modelling {
namespace {

bool needs_no_fractions(const ExpressionNode& node) {
  const Op op = node.op;
  if (op == Op::Divide || op == Op::Power || op == Op::Log || op == Op::Floor || op == Op::Ceil || op == Op::Round) {
    return false;
  }
  return !node.operands.empty() &&
         std::ranges::none_of(node.operands, [](const Expression& operand) { return operand->type == Type::Real; });
}

}  // namespace

Compiled::Compiled(const Expression& expression, const Instance& instance) : instance_(&instance), nodes_(1) {
  const Node root = compile(expression);
  nodes_.front() = root;
}

Compiled::Node Compiled::compile(const Expression& expression) {
  const Op op = expression->op;
  if (op == Op::StateVariable) return {.kind = Node::Kind::Variable, .number = expression->index};
  if (op == Op::Literal || op == Op::Parameter) {
    const auto number = to_int64(op == Op::Literal ? expression->value : instance_->parameter(expression->index));
    if (number) return {.number = *number};
  }
  if (!needs_no_fractions(*expression)) {
    exact_parts_.push_back({expression, Memo<std::optional<std::int64_t>>(leaves(expression, Op::StateVariable))});
    return {.kind = Node::Kind::Exact, .number = std::ssize(exact_parts_) - 1};
  }
  const std::size_t first = nodes_.size();
  const std::size_t count = expression->operands.size();
  nodes_.resize(first + count);
  for (std::size_t i = 0; i < count; ++i) {
    const Node operand = compile(expression->operands[i]);
    nodes_[first + i] = operand;
  }
  return {Node::Kind::Operation, op, static_cast<std::uint32_t>(count), static_cast<std::int64_t>(first)};
}

std::int64_t Compiled::operate(const Node& node, const std::int64_t* values) {
  const Node* operands = &nodes_[node.number];
  std::int64_t result = value(operands[0], values);
  switch (node.op) {
    case Op::Not:
      return result == 0;
    case Op::Negate:
      return apply(Op::Subtract, 0, result);
    case Op::And:
      for (std::uint32_t i = 1; i < node.count && result != 0; ++i) result = value(operands[i], values);
      return result;
    case Op::Or:
      for (std::uint32_t i = 1; i < node.count && result == 0; ++i) result = value(operands[i], values);
      return result;
    case Op::Implies:
      return result == 0 ? 1 : value(operands[1], values);
    case Op::IfThenElse:
      return value(operands[result != 0 ? 1 : 2], values);
    default:
      for (std::uint32_t i = 1; i < node.count; ++i) result = apply(node.op, result, value(operands[i], values));
      return result;
  }
}

std::int64_t Compiled::apply(Op op, std::int64_t a, std::int64_t b) {
  std::int64_t result = 0;
  switch (op) {
    case Op::Iff:
    case Op::Equal:
      return a == b;
    case Op::Unequal:
      return a != b;
    case Op::Less:
      return a < b;
    case Op::AtMost:
      return a <= b;
    case Op::Greater:
      return a > b;
    case Op::AtLeast:
      return a >= b;
    case Op::Min:
      return std::min(a, b);
    case Op::Max:
      return std::max(a, b);
    case Op::Add:
      failed_ |= __builtin_add_overflow(a, b, &result);
      return result;
    case Op::Subtract:
      failed_ |= __builtin_sub_overflow(a, b, &result);
      return result;
    case Op::Multiply:
      failed_ |= __builtin_mul_overflow(a, b, &result);
      return result;
    case Op::Mod:
      if (b > 0) return a % b < 0 ? a % b + b : a % b;
      [[fallthrough]];
    default:
      failed_ = true;
      return 0;
  }
}

std::int64_t Compiled::look_up(ExactPart& part, const std::int64_t* values) {
  if (failed_) return 0;  // An earlier step went wrong, so this part may not be meant to be evaluated.
  const std::optional<std::int64_t> result = part.memo.get(values, [&] {
    const std::optional<Rational> exact = instance_->value(part.expression, values);
    return exact ? to_int64(*exact) : std::nullopt;
  });
  failed_ = !result;
  return result.value_or(0);
}

}  // namespace parapet::modelling
