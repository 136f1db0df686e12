#include "model/symbolic.h"

#include "model/syntax.h"

namespace parapet::modelling {
namespace {

constexpr std::size_t kMostCases = 1024;
constexpr std::int64_t kGreatestExponent = 10'000;

struct Case {
  Formula when;
  RationalFunction value;
};

/// Wherever `defined` holds, exactly one case does.
struct Piecewise {
  std::vector<Case> cases;
  Formula defined;

  void add(const Formula& when, const RationalFunction& value) {
    if (!when.is_false()) cases.push_back({when, value});
  }
  /// Whether `divisor` can divide anywhere. Leaves the result undefined where it vanishes.
  bool divides_by(const RationalFunction& divisor, const Formula& when) {
    defined = defined & ((!when) | Formula::atom(divisor.numerator(), Relation::Unequal));
    return !divisor.is_zero();
  }
};

Formula choice(const Formula& condition, const Formula& yes, const Formula& no) {
  return yes == no ? yes : (condition & yes) | ((!condition) & no);
}

void add_power(Piecewise& result, const Formula& when, const RationalFunction& base, const RationalFunction& exponent,
               const Span& span) {
  const std::optional<Rational> number = exponent.constant();
  const std::optional<std::int64_t> whole = number ? to_int64(*number) : std::nullopt;
  if (!whole) throw InputError("a power of a parameter needs a whole, known exponent to be a rational function", span);
  if (*whole > kGreatestExponent || *whole < -kGreatestExponent) {
    throw InputError("an exponent beyond " + std::to_string(kGreatestExponent) + " is not supported", span);
  }
  const auto size = static_cast<unsigned>(std::abs(*whole));
  if (*whole >= 0) {
    result.add(when, {base.numerator().pow(size), base.denominator().pow(size)});
  } else if (result.divides_by(base, when)) {
    result.add(when, {base.denominator().pow(size), base.numerator().pow(size)});
  }
}

void add_operation(Piecewise& result, const ExpressionNode& node, const Case& a, const Case& b) {
  const Formula when = a.when & b.when;
  switch (node.op) {
    case Op::Add:
      return result.add(when, a.value + b.value);
    case Op::Subtract:
      return result.add(when, a.value - b.value);
    case Op::Multiply:
      return result.add(when, a.value * b.value);
    case Op::Divide:
      if (result.divides_by(b.value, when)) result.add(when, a.value / b.value);
      return;
    case Op::Power:
      return add_power(result, when, a.value, b.value, node.span);
    default:
      const Formula first = comparison(a.value, node.op == Op::Min ? Relation::AtMost : Relation::AtLeast, b.value);
      result.add(when & first, a.value);
      result.add(when & !first, b.value);
  }
}

class Translation {
 public:
  Translation(const Symbols& symbols, const Environment& environment) : symbols_(symbols), environment_(environment) {}

  Piecewise number(const Expression& expression) const {
    if (!is_open(expression)) {
      const std::optional<Rational> value = evaluate(expression, environment_);
      return value ? everywhere(*value) : Piecewise{{}, Formula::constant(false)};
    }
    switch (expression->op) {
      case Op::Parameter:
        return everywhere(Polynomial::variable(*symbols_.parameters[expression->index]));
      case Op::Clock:
        return everywhere(Polynomial::variable(symbols_.first_clock + expression->index));
      case Op::Negate: {
        Piecewise result = number(expression->operands[0]);
        for (Case& part : result.cases) part.value = -part.value;
        return result;
      }
      case Op::IfThenElse:
        return conditional(expression->operands);
      case Op::Add:
      case Op::Subtract:
      case Op::Multiply:
      case Op::Divide:
      case Op::Power:
      case Op::Min:
      case Op::Max:
        return operation(*expression);
      case Op::Floor:
      case Op::Ceil:
        if (symbols_.floor) return rounded(*expression);
        [[fallthrough]];
      default:
        throw InputError("this is not a rational function of the parameters, which is not supported", expression->span);
    }
  }

  Truth truth(const Expression& expression) const {
    if (!is_open(expression)) {
      const std::optional<Rational> value = evaluate(expression, environment_);
      return {Formula::constant(value && *value != 0), Formula::constant(value.has_value())};
    }
    const std::vector<Expression>& operands = expression->operands;
    if (const auto relation = numeric_relation(expression)) return compared(operands[0], *relation, operands[1]);
    if (expression->op == Op::Parameter) {
      return {Formula::atom(Polynomial::variable(*symbols_.parameters[expression->index]) - 1, Relation::Equal), {}};
    }
    Truth a = truth(operands[0]);
    if (expression->op == Op::Not) return {!a.holds, a.defined};
    if (expression->op == Op::IfThenElse) {
      const Truth yes = truth(operands[1]);
      const Truth no = truth(operands[2]);
      return {choice(a.holds, yes.holds, no.holds), a.defined & choice(a.holds, yes.defined, no.defined)};
    }
    for (std::size_t i = 1; i < operands.size(); ++i) a = connected(a, expression->op, truth(operands[i]));
    return a;
  }

 private:
  static Piecewise everywhere(const RationalFunction& value) { return {{{Formula(), value}}, Formula()}; }

  static Truth connected(const Truth& a, Op op, const Truth& b) {
    switch (op) {
      case Op::And:
        return {a.holds & b.holds, a.defined & ((!a.holds) | b.defined)};
      case Op::Or:
        return {a.holds | b.holds, a.defined & (a.holds | b.defined)};
      case Op::Implies:
        return connected({!a.holds, a.defined}, Op::Or, b);
      case Op::Unequal:
        return {choice(a.holds, !b.holds, b.holds), a.defined & b.defined};
      default:
        return {choice(a.holds, b.holds, !b.holds), a.defined & b.defined};
    }
  }

  bool is_open(const Expression& expression) const {
    return any_leaf(expression, [&](const ExpressionNode& leaf) {
      return leaf.op == Op::Clock || (leaf.op == Op::Parameter && symbols_.parameters[leaf.index]);
    });
  }

  Piecewise rounded(const ExpressionNode& node) const {
    Piecewise result = number(node.operands[0]);
    const Rational sign = node.op == Op::Floor ? 1 : -1;
    for (Case& part : result.cases) part.value = symbols_.floor(part.value.numerator() * sign) * sign;
    return result;
  }

  Piecewise conditional(const std::vector<Expression>& operands) const {
    const Truth condition = truth(operands[0]);
    Piecewise result{{}, condition.defined};
    for (const std::size_t side : {1, 2}) {
      const Formula taken = side == 1 ? condition.holds : !condition.holds;
      if (taken.is_false()) continue;
      const Piecewise branch = number(operands[side]);
      result.defined = result.defined & ((!taken) | branch.defined);
      for (const Case& part : branch.cases) result.add(taken & part.when, part.value);
    }
    return result;
  }

  Piecewise operation(const ExpressionNode& node) const {
    Piecewise left = number(node.operands[0]);
    for (std::size_t i = 1; i < node.operands.size(); ++i) {
      const Piecewise right = number(node.operands[i]);
      limit_cases(left, right, node.span);
      Piecewise result{{}, left.defined & right.defined};
      for (const Case& a : left.cases) {
        for (const Case& b : right.cases) add_operation(result, node, a, b);
      }
      left = std::move(result);
    }
    return left;
  }

  Truth compared(const Expression& first, Relation relation, const Expression& second) const {
    const Piecewise left = number(first);
    const Piecewise right = number(second);
    limit_cases(left, right, first->span);
    std::vector<Formula> ways;
    for (const Case& a : left.cases) {
      for (const Case& b : right.cases) ways.push_back(a.when & b.when & comparison(a.value, relation, b.value));
    }
    return {Formula::any_of(ways), left.defined & right.defined};
  }

  static void limit_cases(const Piecewise& a, const Piecewise& b, const Span& span) {
    if (a.cases.size() * b.cases.size() > kMostCases) {
      throw InputError("an expression with over " + std::to_string(kMostCases) + " cases is not supported", span);
    }
  }

  const Symbols& symbols_;
  Environment environment_;
};

}  // namespace

Quotient to_quotient(const Expression& number, const Symbols& symbols, const Environment& environment) {
  const Piecewise result = Translation(symbols, environment).number(number);
  if (result.cases.empty()) return {0, Formula::constant(false)};
  ensure(result.cases.size() == 1, "a weight or clock bound has one case");
  return {result.cases[0].value, result.defined};
}

std::vector<Quotient> to_cases(const Expression& number, const Symbols& symbols) {
  const Piecewise whole = Translation(symbols, {}).number(number);
  std::vector<Quotient> cases;
  cases.reserve(whole.cases.size());
  for (const Case& part : whole.cases) cases.push_back({part.value, whole.defined & part.when});
  return cases;
}

Truth to_truth(const Expression& condition, const Symbols& symbols) {
  return Translation(symbols, {}).truth(condition);
}

}  // namespace parapet::modelling
