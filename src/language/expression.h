// Typed expressions. Formulas, labels and constants with a value are already expanded and folded.
#pragma once

#include <memory>
#include <vector>

#include "arith/number.h"
#include "support/error.h"

namespace parapet {

/// `Clock` is the type of any number in which a clock occurs. A comparison of such numbers is a `Bool`.
enum class Type { Bool, Int, Real, Clock };

enum class Op {
  // Leaves. `index` counts in Program::variables, Program::clocks or Program::parameters.
  Literal,
  StateVariable,
  Clock,
  Parameter,
  IsInitial,   ///< The label "init".
  IsDeadlock,  ///< The label "deadlock".
  // And, Or, Add, Multiply, Min and Max take two or more operands. And, Or, Implies and IfThenElse are lazy.
  Not,
  And,
  Or,
  Implies,
  Iff,
  IfThenElse,
  Equal,
  Unequal,
  Less,
  AtMost,
  Greater,
  AtLeast,
  Negate,
  Add,
  Subtract,
  Multiply,
  Divide,
  Power,
  Mod,
  Min,
  Max,
  Floor,
  Ceil,
  Round,
  Log,  ///< Of the first operand, to the base of the second.
};

struct ExpressionNode;
/// Immutable. Subexpressions are shared, and their depth and expanded size are within the reader's limits.
using Expression = std::shared_ptr<const ExpressionNode>;

/// What occurs in an expression, with shared parts counted as often as they occur. The reader sets it, for its checks.
struct Contents {
  std::uint32_t size = 1;
  std::uint16_t depth = 1;
  bool state = false;  ///< A state variable or a built-in label.
  bool clock = false;
  bool irrational = false;  ///< A constant that is irrational, and not rounded at once.
};

struct ExpressionNode {
  Op op = Op::Literal;
  Type type = Type::Int;
  Rational value;  ///< Of a literal; 0 or 1 for a Boolean.
  std::uint32_t index = 0;
  std::vector<Expression> operands;
  Span span;
  Contents contents;
};

Expression literal(Type type, const Rational& value, const Span& span = {});

/// Values for the leaves of an expression. Booleans are 0 and 1.
struct Environment {
  const std::int64_t* variables = nullptr;
  const Rational* parameters = nullptr;
};

/// The exact value of an expression with no clock and no built-in label. Nothing where it is undefined, as after a
/// division by zero. Throws InputError if it is irrational and not rounded at once, or too large.
std::optional<Rational> evaluate(const Expression& expression, const Environment& environment = {});

}  // namespace parapet
