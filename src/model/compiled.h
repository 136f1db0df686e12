#pragma once

#include "model/instance.h"
#include "model/tables.h"

namespace parapet::modelling {

/// An integer or Boolean expression with no clock, ready to be evaluated in 64 bits. Its parts that need fractions are
/// evaluated exactly, once for each value of the variables that they read.
class Compiled {
 public:
  Compiled(const Expression& expression, const Instance& instance);

  /// Nothing if the value is undefined, or it or a step towards it does not fit. Instance::value then tells which.
  std::optional<std::int64_t> at(const std::int64_t* values) {
    failed_ = false;
    const std::int64_t result = value(nodes_.front(), values);
    return failed_ ? std::nullopt : std::optional(result);
  }

 private:
  struct Node {
    enum class Kind : std::uint8_t { Constant, Variable, Operation, Exact };
    Kind kind = Kind::Constant;
    Op op = Op::Literal;
    std::uint32_t count = 0;  ///< Of an operation's operands, which are adjacent.
    std::int64_t number = 0;  ///< The constant, or the position of the variable, first operand or exact part.
  };
  struct ExactPart {
    Expression expression;
    Memo<std::optional<std::int64_t>> memo;
  };

  Node compile(const Expression& expression);
  std::int64_t value(const Node& node, const std::int64_t* values) {
    if (node.kind == Node::Kind::Constant) return node.number;
    if (node.kind == Node::Kind::Variable) return values[node.number];
    return node.kind == Node::Kind::Operation ? operate(node, values) : look_up(exact_parts_[node.number], values);
  }
  std::int64_t operate(const Node& node, const std::int64_t* values);
  std::int64_t apply(Op op, std::int64_t a, std::int64_t b);
  std::int64_t look_up(ExactPart& part, const std::int64_t* values);

  const Instance* instance_;
  std::vector<Node> nodes_;
  std::vector<ExactPart> exact_parts_;
  bool failed_ = false;
};

}  // namespace parapet::modelling
