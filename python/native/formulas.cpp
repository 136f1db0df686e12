#include "native/formulas.h"

#include "language/question.h"

namespace parapet::python {
namespace {

std::string python_name(Op op) {
  static const std::map<Op, std::string> kNames{
      {Op::Not, "Not"},           {Op::And, "And"},        {Op::Or, "Or"},          {Op::Equal, "Eq"},
      {Op::Unequal, "Ne"},        {Op::Less, "Lt"},        {Op::AtMost, "Le"},      {Op::Greater, "Gt"},
      {Op::AtLeast, "Ge"},        {Op::Add, "Add"},        {Op::Multiply, "Mul"},   {Op::Power, "Pow"},
      {Op::Mod, "Mod"},           {Op::Min, "Min"},        {Op::Max, "Max"},        {Op::Floor, "floor"},
      {Op::Ceil, "ceiling"},      {Op::Iff, "Equivalent"}, {Op::Negate, "__neg__"}, {Op::Subtract, "__sub__"},
      {Op::Divide, "__truediv__"}};
  const auto found = kNames.find(op);
  ensure(found != kNames.end(), "a formula of a result has only the documented operators");
  return found->second;
}

void append_postfix(const Expression& formula, Formulas::Pairs& steps) {
  for (const Expression& operand : formula->operands) append_postfix(operand, steps);
  if (formula->op == Op::Parameter) {
    steps.emplace_back("parameter", std::to_string(formula->index));
  } else if (formula->op == Op::Literal) {
    steps.emplace_back(formula->type == Type::Bool ? "truth" : "number", to_string(formula->value));
  } else {
    steps.emplace_back(python_name(formula->op), std::to_string(formula->operands.size()));
  }
}

}  // namespace

Formulas::Formulas(const Pairs& parameters, Texts parts) : parts_(std::move(parts)) {
  for (const auto& [name, type] : parameters) {
    parameters_.push_back({name, type == "bool" ? Type::Bool : type == "int" ? Type::Int : Type::Real, {}});
  }
}

std::string Formulas::value(const std::string& formula, const Texts& point) {
  const Point values = read_point(point);
  const std::optional<Rational> value = evaluate(expression(formula), {.parameters = values.data()});
  if (!value) throw InputError("the formula " + formula + " has no value at this point");
  return to_string(*value);
}

std::size_t Formulas::part_at(const Texts& point) {
  const Point values = read_point(point);
  for (std::size_t position = 0; position < parts_.size(); ++position) {
    if (evaluate(expression(parts_[position]), {.parameters = values.data()}).value_or(0) != 0) return position;
  }
  broken_invariant("the parts of a result cover its region");
}

Formulas::Pairs Formulas::postfix(const std::string& formula) {
  Pairs steps;
  append_postfix(expression(formula), steps);
  return steps;
}

const Expression& Formulas::expression(const std::string& formula) {
  Expression& known = expressions_[formula];
  if (!known) known = parse_expression(formula, parameters_);
  return known;
}

Point Formulas::read_point(const Texts& texts) const {
  ensure(texts.size() == parameters_.size(), "a point has a coordinate for each parameter");
  Point point;
  for (const std::string& text : texts) point.push_back(parse_rational(text).value());
  return point;
}

}  // namespace parapet::python
