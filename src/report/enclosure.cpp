#include "report/enclosure.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

namespace parapet::report {
namespace {

constexpr double kUnbounded = std::numeric_limits<double>::infinity();
constexpr Enclosure kAnything{-kUnbounded, kUnbounded};

/// The hull of rounded results, widened by more than their rounding errors.
Enclosure around(std::initializer_list<double> values) {
  if (!std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); })) return kAnything;
  const auto slack = [](double value) { return std::abs(value) * 1e-15 + 1e-300; };
  const auto [least, greatest] = std::minmax(values);
  return {least - slack(least), greatest + slack(greatest)};
}

bool holds_zero(Enclosure a) { return a.lower <= 0 && a.upper >= 0; }

Enclosure combine(Op op, Enclosure a, Enclosure b) {
  switch (op) {
    case Op::Add:
      return around({a.lower + b.lower, a.upper + b.upper});
    case Op::Subtract:
      return around({a.lower - b.upper, a.upper - b.lower});
    case Op::Multiply:
      return around({a.lower * b.lower, a.lower * b.upper, a.upper * b.lower, a.upper * b.upper});
    case Op::Divide:
      if (holds_zero(b)) return kAnything;
      return around({a.lower / b.lower, a.lower / b.upper, a.upper / b.lower, a.upper / b.upper});
    case Op::Min:
      return {std::min(a.lower, b.lower), std::min(a.upper, b.upper)};
    case Op::Max:
      return {std::max(a.lower, b.lower), std::max(a.upper, b.upper)};
    default:
      return kAnything;
  }
}

Enclosure enclose_power(Enclosure base, const Expression& exponent) {
  if (exponent->op != Op::Literal || exponent->value.get_den() != 1 || exponent->value < 1) return kAnything;
  const double n = exponent->value.get_d();
  const double at_lower = std::pow(base.lower, n);
  return around({at_lower, std::pow(base.upper, n), holds_zero(base) ? 0 : at_lower});
}

std::optional<bool> decide_comparison(const ExpressionNode& comparison, const std::vector<Enclosure>& parameters) {
  const Enclosure left = enclose(comparison.operands[0], parameters);
  const Enclosure right = enclose(comparison.operands[1], parameters);
  const bool below = left.upper < right.lower;
  if (!below && left.lower <= right.upper) return std::nullopt;
  if (comparison.op == Op::Equal || comparison.op == Op::Unequal) return comparison.op == Op::Unequal;
  return below == (comparison.op == Op::Less || comparison.op == Op::AtMost);
}

Expression truth(bool value) { return literal(Type::Bool, value ? 1 : 0); }

Expression connective(Op op, std::vector<Expression> operands) {
  return std::make_shared<const ExpressionNode>(ExpressionNode{op, Type::Bool, 0, 0, std::move(operands), {}});
}

Expression specialise_junction(const ExpressionNode& junction, const std::vector<Enclosure>& parameters) {
  const bool deciding = junction.op == Op::Or;
  std::vector<Expression> open;
  for (const Expression& operand : junction.operands) {
    Expression rest = specialise(operand, parameters);
    if (rest->op != Op::Literal) {
      open.push_back(std::move(rest));
    } else if ((rest->value != 0) == deciding) {
      return rest;
    }
  }
  if (open.empty()) return truth(!deciding);
  return open.size() == 1 ? open.front() : connective(junction.op, std::move(open));
}

}  // namespace

Enclosure enclose(const Rational& number) { return around({number.get_d()}); }

Enclosure enclose(const Expression& expression, const std::vector<Enclosure>& parameters) {
  const std::vector<Expression>& operands = expression->operands;
  if (expression->op == Op::Literal) return enclose(expression->value);
  if (expression->op == Op::Parameter) return parameters.at(expression->index);
  Enclosure value = enclose(operands.at(0), parameters);
  if (expression->op == Op::Negate) return {-value.upper, -value.lower};
  if (expression->op == Op::Power) return enclose_power(value, operands.at(1));
  if (operands.size() == 1) return kAnything;
  for (std::size_t i = 1; i < operands.size(); ++i)
    value = combine(expression->op, value, enclose(operands[i], parameters));
  return value;
}

Expression specialise(const Expression& condition, const std::vector<Enclosure>& parameters) {
  switch (condition->op) {
    case Op::And:
    case Op::Or:
      return specialise_junction(*condition, parameters);
    case Op::Not: {
      const Expression rest = specialise(condition->operands[0], parameters);
      return rest->op == Op::Literal ? truth(rest->value == 0) : connective(Op::Not, {rest});
    }
    case Op::Equal:
    case Op::Unequal:
    case Op::Less:
    case Op::AtMost:
    case Op::Greater:
    case Op::AtLeast: {
      const auto decided = decide_comparison(*condition, parameters);
      return decided ? truth(*decided) : condition;
    }
    default:
      return condition;
  }
}

}  // namespace parapet::report
