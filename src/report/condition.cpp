#include "report/condition.h"

#include <algorithm>
#include <set>

#include "language/question.h"
#include "report/notation.h"
#include "support/text.h"

namespace parapet::report {
namespace {

constexpr int kHighestPowerRead = 5000;

std::optional<Polynomial> polynomial_of(const Expression& term) {
  if (term->op == Op::Literal) return Polynomial(term->value);
  if (term->op == Op::Parameter) return Polynomial::variable(term->index);
  std::optional<Polynomial> value = term->operands.empty() ? std::nullopt : polynomial_of(term->operands.front());
  if (!value || term->operands.size() == 1)
    return value && term->op == Op::Negate ? std::optional(-*value) : std::nullopt;
  for (std::size_t i = 1; i < term->operands.size(); ++i) {
    const std::optional<Polynomial> next = polynomial_of(term->operands[i]);
    if (!next) return std::nullopt;
    const Rational constant = next->is_constant() ? next->constant_term() : Rational(0);
    if (term->op == Op::Add || term->op == Op::Subtract) {
      value = term->op == Op::Add ? *value + *next : *value - *next;
    } else if (term->op == Op::Multiply) {
      value = *value * *next;
    } else if (term->op == Op::Divide && constant != 0) {
      value = *value * Polynomial(Rational(1 / constant));
    } else if (term->op == Op::Power && constant.get_den() == 1 && constant > 0 && constant <= kHighestPowerRead) {
      value = value->pow(constant.get_num().get_ui());
    } else {
      return std::nullopt;
    }
  }
  return value;
}

Condition read_leaf(const std::string& text, const std::vector<OpenConstant>& declarations) {
  Condition leaf{Condition::Kind::Opaque, text};
  Expression read;
  try {
    read = parse_expression(text, declarations);
  } catch (const InputError&) {
    return leaf;  // It is beyond the reader's limits.
  }
  if (read->op == Op::Literal) return {read->value != 0 ? Condition::Kind::All : Condition::Kind::Any};
  const std::set<Op> relations{Op::Equal, Op::Unequal, Op::Less, Op::AtMost, Op::Greater, Op::AtLeast};
  if (!relations.contains(read->op) || read->operands.front()->type == Type::Bool) return leaf;
  const std::optional<Polynomial> left = polynomial_of(read->operands.front());
  const std::optional<Polynomial> right = polynomial_of(read->operands.back());
  if (!left || !right || (*left - *right).is_constant()) return leaf;
  return {Condition::Kind::Comparison, text, {}, *left - *right, read->op};
}

Condition read_junctions(const std::string& formula, const std::vector<OpenConstant>& declarations) {
  if (is_grouped(formula)) return read_junctions(formula.substr(1, formula.size() - 2), declarations);
  std::vector<std::string> texts = disjuncts_of(formula);
  const Condition::Kind kind = texts.size() > 1 ? Condition::Kind::Any : Condition::Kind::All;
  if (texts.size() == 1) texts = conjuncts_of(formula);
  if (texts.size() == 1) return read_leaf(formula, declarations);
  std::vector<Condition> operands;
  operands.reserve(texts.size());
  for (const std::string& text : texts) operands.push_back(read_junctions(text, declarations));
  return junction(kind, std::move(operands));
}

}  // namespace

bool Condition::accepts(int sign) const {
  if (sign == 0) return relation == Op::Equal || relation == Op::AtMost || relation == Op::AtLeast;
  if (relation == Op::Equal || relation == Op::Unequal) return relation == Op::Unequal;
  return (sign < 0) == (relation == Op::Less || relation == Op::AtMost);
}

void Condition::collect_leaves(std::vector<const Condition*>& leaves) const {
  if (is_leaf()) leaves.push_back(this);
  for (const Condition& operand : operands) operand.collect_leaves(leaves);
}

bool is_whole(const Parameter& parameter) {
  return parameter.kind != ParameterKind::Probability && !parameter.is_real && !parameter.is_boolean;
}

std::vector<OpenConstant> declarations_of(const std::vector<Parameter>& parameters) {
  std::vector<OpenConstant> declarations;
  for (const Parameter& parameter : parameters) {
    const Type number = is_whole(parameter) ? Type::Int : Type::Real;
    declarations.push_back({parameter.name, parameter.is_boolean ? Type::Bool : number, {}});
  }
  return declarations;
}

Condition read_condition(const std::string& formula, const std::vector<Parameter>& parameters) {
  return formula.empty() || formula == "true" ? Condition() : read_junctions(formula, declarations_of(parameters));
}

Condition junction(Condition::Kind kind, std::vector<Condition> operands) {
  Condition whole{kind};
  std::set<std::string> seen;
  const auto add = [&](Condition& operand) {
    if (seen.insert(formula_of(operand)).second) whole.operands.push_back(std::move(operand));
  };
  for (Condition& operand : operands) {
    if (operand.kind == kind) {
      std::ranges::for_each(operand.operands, add);
    } else if (!operand.is_leaf() && operand.operands.empty()) {
      return std::move(operand);
    } else {
      add(operand);
    }
  }
  if (whole.operands.size() == 1) return std::move(whole.operands.front());
  return whole;
}

std::string formula_of(const Condition& condition) {
  if (condition.is_leaf()) return condition.text;
  const bool is_conjunction = condition.kind == Condition::Kind::All;
  if (condition.operands.empty()) return is_conjunction ? "true" : "false";
  std::vector<std::string> texts;
  texts.reserve(condition.operands.size());
  for (const Condition& operand : condition.operands) {
    texts.push_back(operand.is_leaf() ? operand.text : "(" + formula_of(operand) + ")");
  }
  return joined(texts, is_conjunction ? " & " : " | ");
}

}  // namespace parapet::report
