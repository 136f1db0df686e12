#include "model/syntax.h"

namespace parapet::modelling {

bool mentions(const Expression& expression, Op leaf) {
  return any_leaf(expression, [&](const ExpressionNode& node) { return node.op == leaf; });
}

std::vector<std::uint32_t> leaves(std::span<const Expression> expressions, Op leaf) {
  std::vector<std::uint32_t> found;
  const auto collect = [&](const ExpressionNode& node) {
    if (node.op == leaf) found.push_back(node.index);
    return false;
  };
  for (const Expression& expression : expressions) any_leaf(expression, collect);
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::vector<Expression> conjuncts(const Expression& expression) {
  if (expression->op != Op::And) return {expression};
  std::vector<Expression> all;
  for (const Expression& operand : expression->operands) std::ranges::move(conjuncts(operand), std::back_inserter(all));
  return all;
}

std::optional<Relation> relation_of(Op op) {
  switch (op) {
    case Op::Less:
      return Relation::Less;
    case Op::AtMost:
      return Relation::AtMost;
    case Op::Equal:
      return Relation::Equal;
    case Op::Unequal:
      return Relation::Unequal;
    case Op::AtLeast:
      return Relation::AtLeast;
    case Op::Greater:
      return Relation::Greater;
    default:
      return std::nullopt;
  }
}

std::optional<Relation> numeric_relation(const Expression& expression) {
  if (expression->operands.empty() || expression->operands[0]->type == Type::Bool) return std::nullopt;
  return relation_of(expression->op);
}

Expression make_leaf(Op op, Type type, std::size_t position) {
  return std::make_shared<const ExpressionNode>(
      ExpressionNode{.op = op, .type = type, .index = static_cast<std::uint32_t>(position)});
}

Expression make_boolean(Op op, std::vector<Expression> operands, const Span& span) {
  return std::make_shared<const ExpressionNode>(
      ExpressionNode{.op = op, .type = Type::Bool, .operands = std::move(operands), .span = span});
}

Expression make_conjunction(std::vector<Expression> parts) {
  if (parts.size() == 1) return parts.front();
  const Span span = parts.front()->span;
  return make_boolean(Op::And, std::move(parts), span);
}

Expression replace(const Expression& expression, Op leaf, const Expression& replacement) {
  if (expression->op == leaf) return replacement;
  if (!mentions(expression, leaf)) return expression;
  ExpressionNode copy = *expression;
  for (Expression& operand : copy.operands) operand = replace(operand, leaf, replacement);
  return std::make_shared<const ExpressionNode>(std::move(copy));
}

}  // namespace parapet::modelling
