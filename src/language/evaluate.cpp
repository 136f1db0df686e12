#include "language/evaluate.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "language/limits.h"
#include "language/wording.h"

namespace parapet {
namespace language {
namespace {

using Value = std::optional<Rational>;

std::size_t bits(const Rational& number) {
  return std::max(mpz_sizeinbase(number.get_num_mpz_t(), 2), mpz_sizeinbase(number.get_den_mpz_t(), 2));
}

InputError too_large(const Span& span) { return too_many("this number needs", kMaxNumberBits, "bits", span); }

Rational whole_power(const Rational& base, const Integer& exponent, const Span& span) {
  if (exponent == 0) return 1;
  if (bits(base) == 1) return mpz_even_p(exponent.get_mpz_t()) != 0 ? Rational(abs(base)) : base;
  if (abs(exponent) * (bits(base) - 1) > kMaxNumberBits) throw too_large(span);
  return power(base, exponent.get_si());
}

/// The `degree`-th root of a number that is not negative, if it is rational.
Value exact_root(const Rational& number, const Integer& degree) {
  if (bits(number) == 1) return number;
  if (degree > bits(number)) return std::nullopt;
  Rational root;
  const bool exact = mpz_root(root.get_num_mpz_t(), number.get_num_mpz_t(), degree.get_ui()) != 0 &&
                     mpz_root(root.get_den_mpz_t(), number.get_den_mpz_t(), degree.get_ui()) != 0;
  return exact ? Value(root) : std::nullopt;
}

/// In floats, for a first guess.
double natural_log(const Rational& number) {
  if (abs(number - 1) < Rational(1, 2)) return std::log1p(Rational(number - 1).get_d());
  long above = 0;
  long below = 0;
  const double ratio = mpz_get_d_2exp(&above, number.get_num_mpz_t()) / mpz_get_d_2exp(&below, number.get_den_mpz_t());
  return std::log(ratio) + static_cast<double>(above - below) * std::log(2.0);
}

Integer floor_of_log(const Rational& number, const Rational& base, const Span& span) {
  if (base < 1) return floor_of_log(1 / number, 1 / base, span);
  const double guess = number == 1 ? 0 : natural_log(number) / natural_log(base);
  if (!(std::abs(guess) <= kMaxNumberBits)) throw too_large(span);
  Integer exponent(guess);
  while (whole_power(base, exponent, span) > number) --exponent;
  while (whole_power(base, exponent + 1, span) <= number) ++exponent;
  return exponent;
}

/// Euclid's algorithm on the exponents: the logarithm is rational just if both are powers of one number.
Value exact_log(const Rational& number, const Rational& base) {
  if (number == 1) return Rational(0);
  if (base < 1) return exact_log(1 / number, 1 / base);
  if (number < 1) {
    const Value opposite = exact_log(1 / number, base);
    return opposite ? Value(-*opposite) : std::nullopt;
  }
  if (number < base) {
    const Value inverse = exact_log(base, number);
    return inverse ? Value(1 / *inverse) : std::nullopt;
  }
  Rational rest;
  const auto times = mpz_remove(rest.get_num_mpz_t(), number.get_num_mpz_t(), base.get_num_mpz_t());
  const Rational denominator = fraction(number.get_den(), power(base, static_cast<long>(times)).get_den());
  if (times == 0 || denominator.get_den() != 1) return std::nullopt;
  rest /= denominator;
  const Value remainder = rest < 1 ? std::nullopt : exact_log(rest, base);
  return remainder ? Value(*remainder + times) : std::nullopt;
}

/// For a power or logarithm of `a` and `b`.
bool is_defined(const ExpressionNode& node, const Rational& a, const Rational& b) {
  if (node.op == Op::Log) return a > 0 && b > 0 && b != 1;
  if (b < 0 && (a == 0 || node.type == Type::Int)) return false;
  return a >= 0 || b.get_den() == 1;
}

/// A power or logarithm that is defined. Nothing if it is irrational.
Value rational_value(const ExpressionNode& node, const Rational& a, const Rational& b) {
  if (node.op == Op::Log) return exact_log(a, b);
  const Value root = b.get_den() == 1 ? a : exact_root(a, b.get_den());
  return root ? Value(whole_power(*root, b.get_num(), node.span)) : std::nullopt;
}

/// An irrational power or logarithm is replaced by the middle of the interval (k/2, (k+1)/2) that holds it, which
/// every way of rounding treats alike.
Rational stand_in(const ExpressionNode& node, const Rational& a, const Rational& b) {
  Integer halves;
  if (node.op == Op::Log) {
    halves = floor_of_log(a * a, b, node.span);
  } else {
    const Rational raised = whole_power(a, b.get_num(), node.span) * whole_power(2, b.get_den(), node.span);
    mpz_root(halves.get_mpz_t(), floor(raised).get_mpz_t(), b.get_den().get_ui());
  }
  return fraction(2 * halves + 1, 4);
}

Value binary(const ExpressionNode& node, const Rational& a, const Rational& b) {
  const auto truth = [](bool holds) { return Rational(holds ? 1 : 0); };
  switch (node.op) {
    case Op::Iff:
    case Op::Equal:
      return truth(a == b);
    case Op::Unequal:
      return truth(a != b);
    case Op::Less:
      return truth(a < b);
    case Op::AtMost:
      return truth(a <= b);
    case Op::Greater:
      return truth(a > b);
    case Op::AtLeast:
      return truth(a >= b);
    case Op::Add:
      return a + b;
    case Op::Subtract:
      return a - b;
    case Op::Multiply:
      return a * b;
    case Op::Divide:
      return b == 0 ? std::nullopt : Value(a / b);
    case Op::Mod:
      return b <= 0 ? std::nullopt : Value(a - b * floor(a / b));
    case Op::Min:
      return std::min(a, b);
    case Op::Max:
      return std::max(a, b);
    default:
      break;
  }
  if (!is_defined(node, a, b)) return std::nullopt;
  Value value = rational_value(node, a, b);
  if (!value) throw irrational_value(node.span);
  return value;
}

/// Like `evaluate`, for the operand of a rounding.
Value evaluate_roughly(const Expression& expression, const Environment& environment) {
  if (expression->op != Op::Power && expression->op != Op::Log) return evaluate(expression, environment);
  const Value a = evaluate(expression->operands[0], environment);
  const Value b = evaluate(expression->operands[1], environment);
  if (!a || !b || !is_defined(*expression, *a, *b)) return std::nullopt;
  const Value exact = rational_value(*expression, *a, *b);
  return exact ? *exact : stand_in(*expression, *a, *b);
}

Value evaluate_rounding(const ExpressionNode& node, const Environment& environment) {
  const Value value = evaluate_roughly(node.operands[0], environment);
  if (!value) return std::nullopt;
  return Rational(node.op == Op::Ceil ? ceil(*value) : floor(node.op == Op::Round ? *value + Rational(1, 2) : *value));
}

Value evaluate_junction(const ExpressionNode& node, const Environment& environment) {
  const int neutral = node.op == Op::And ? 1 : 0;
  for (const Expression& operand : node.operands) {
    Value value = evaluate(operand, environment);
    if (!value || *value != neutral) return value;
  }
  return Rational(neutral);
}

Value evaluate_operator(const ExpressionNode& node, const Environment& environment) {
  const std::vector<Expression>& operands = node.operands;
  Value value = evaluate(operands[0], environment);
  if (!value) return value;
  switch (node.op) {
    case Op::Not:
      return 1 - *value;
    case Op::Negate:
      return -*value;
    case Op::Implies:
      return *value == 0 ? Value(1) : evaluate(operands[1], environment);
    case Op::IfThenElse:
      return evaluate(operands[*value != 0 ? 1 : 2], environment);
    default:
      break;
  }
  for (std::size_t i = 1; value && i < operands.size(); ++i) {
    const Value next = evaluate(operands[i], environment);
    value = next ? binary(node, *value, *next) : std::nullopt;
    if (value) check_size(*value, node.span);
  }
  return value;
}

}  // namespace

bool is_irrational(const ExpressionNode& node) {
  if (node.op != Op::Power && node.op != Op::Log) return false;
  const Rational& a = node.operands[0]->value;
  const Rational& b = node.operands[1]->value;
  return is_defined(node, a, b) && !rational_value(node, a, b);
}

bool compute_in_place(ExpressionNode& node) {
  if (node.operands.size() != 2) return false;
  const Rational& a = node.operands[0]->value;
  const Rational& b = node.operands[1]->value;
  if (node.op == Op::Add) {
    node.value = a + b;
  } else if (node.op == Op::Subtract) {
    node.value = a - b;
  } else if (node.op == Op::Multiply) {
    node.value = a * b;
  } else if (node.op == Op::Divide && b != 0) {
    node.value = a / b;
  } else {
    return false;
  }
  check_size(node.value, node.span);
  return true;
}

InputError irrational_value(const Span& span) {
  return InputError(
      "this value is irrational, and all arithmetic is exact; write a fraction, or round it at once with floor, ceil "
      "or round",
      span);
}

void check_size(const Rational& number, const Span& span) {
  if (bits(number) > kMaxNumberBits) throw too_large(span);
}

Rational read_number(std::string_view text, const Span& span) {
  std::int64_t small = 0;
  const auto [end, failure] = std::from_chars(text.begin(), text.end(), small);
  if (failure == std::errc() && end == text.end()) return small;
  Value number = text.size() <= kMaxNumberBits ? parse_rational(text) : std::nullopt;
  if (!number) throw InputError("this number has too many digits, or an exponent beyond the limit of 100000", span);
  check_size(*number, span);
  return std::move(*number);
}

}  // namespace language

std::optional<Rational> evaluate(const Expression& expression, const Environment& environment) {
  const ExpressionNode& node = *expression;
  switch (node.op) {
    case Op::Literal:
      return node.value;
    case Op::StateVariable:
      ensure(environment.variables != nullptr, "a state variable is evaluated in a state");
      return Rational(environment.variables[node.index]);
    case Op::Parameter:
      ensure(environment.parameters != nullptr, "a parameter is evaluated at a valuation");
      return environment.parameters[node.index];
    case Op::Clock:
    case Op::IsInitial:
    case Op::IsDeadlock:
      broken_invariant("clocks and built-in labels are not evaluated");
    case Op::And:
    case Op::Or:
      return language::evaluate_junction(node, environment);
    case Op::Floor:
    case Op::Ceil:
    case Op::Round:
      return language::evaluate_rounding(node, environment);
    default:
      return language::evaluate_operator(node, environment);
  }
}

}  // namespace parapet
