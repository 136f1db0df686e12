#include "model/instance.h"

#include "model/syntax.h"
#include "support/id.h"

namespace parapet::modelling {

std::int64_t term_number(const Rational& number, const Span& span) {
  constexpr std::int64_t limit = std::int64_t{1} << 48U;
  if (number.get_den() != 1) {
    throw InputError("clock bounds and deadlines must be whole numbers, and " + to_string(abs(number)) + " is not",
                     span);
  }
  if (abs(number) >= limit) throw InputError("a clock bound or deadline of 2^48 or more is not supported", span);
  return *to_int64(number);
}

Instance::Instance(std::shared_ptr<const Problem> problem, const std::vector<std::int64_t>& valuation)
    : problem_(std::move(problem)), parameters_(program().parameters.size()) {
  symbols_.parameters.resize(parameters_.size());
  symbols_.first_clock = problem_->integers.size();
  // No expression has both probability and clock parameters, so each kind is numbered from 0.
  for (std::size_t i = 0; i < problem_->reals.size(); ++i) symbols_.parameters[problem_->reals[i].constant] = i;
  for (std::size_t i = 0; i < problem_->integers.size(); ++i) {
    const IntegerParameter& integer = problem_->integers[i];
    if (is_structural(integer)) {
      ensure(i < valuation.size(), "each structural parameter has a value");
      parameters_[integer.constant] = static_cast<long>(valuation[i]);
    } else {
      symbols_.parameters[integer.constant] = i;
    }
  }
}

std::optional<Rational> Instance::value(const Expression& expression, const std::int64_t* values) const {
  return evaluate(expression, {values, parameters_.data()});
}

Quotient Instance::function(const Expression& number, const std::int64_t* values) const {
  return to_quotient(number, symbols_, {values, parameters_.data()});
}

std::optional<Term> Instance::term(const Expression& number, const std::int64_t* values) const {
  const Quotient quotient = function(number, values);
  if (quotient.defined.is_false()) return std::nullopt;
  return to_term(quotient.value.numerator(), number);
}

ClockDifference Instance::difference(const Expression& constraint, const std::int64_t* values) const {
  const Quotient left = function(constraint->operands[0], values);
  const Quotient right = function(constraint->operands[1], values);
  if (left.defined.is_false() || right.defined.is_false()) refuse_undefined(constraint, values);
  const Polynomial linear = (left.value - right.value).numerator();
  ClockDifference result{.term = to_term(linear, constraint)};
  for (const Monomial& monomial : linear.monomials()) {
    if (monomial.powers.empty() || monomial.powers[0].first < symbols_.first_clock) continue;
    ClockId& side = monomial.coefficient > 0 ? result.left : result.right;
    if (side != ClockId::Zero || abs(monomial.coefficient) != 1) {
      throw InputError("a sum of clocks is not supported: a clock constraint compares x or x-y with a bound",
                       constraint->span);
    }
    side = id_at<ClockId>(monomial.powers[0].first - symbols_.first_clock + 1);
  }
  return result;
}

Term Instance::to_term(const Polynomial& linear, const Expression& source) const {
  ensure(linear.total_degree() <= 1, "clock parameters occur linearly");
  Term term;
  for (const Monomial& monomial : linear.monomials()) {
    if (monomial.powers.empty()) {
      term.constant = term_number(monomial.coefficient, source->span);
    } else if (const Variable variable = monomial.powers[0].first; variable < symbols_.first_clock) {
      term.coefficients.resize(std::max(term.coefficients.size(), variable + 1));
      term.coefficients[variable] = term_number(monomial.coefficient, source->span);
    }
  }
  return term;
}

std::string Instance::describe(const std::int64_t* values) const {
  std::string text;
  for (std::size_t i = 0; i < program().variables.size(); ++i) {
    const StateVariable& variable = program().variables[i];
    const auto position = static_cast<std::size_t>(values[i]);
    if (i > 0) text += " & ";
    if (variable.type == Type::Bool) {
      text += (values[i] != 0 ? "" : "!") + variable.name;
    } else {
      const bool named = position < variable.value_names.size();
      text += variable.name + "=" + (named ? variable.value_names[position] : std::to_string(values[i]));
    }
  }
  return text.empty() ? "true" : text;
}

void Instance::refuse_undefined(const Expression& expression, const std::int64_t* values) const {
  throw InputError("this expression is undefined, as after a division by zero, where " + describe(values),
                   expression->span);
}

}  // namespace parapet::modelling
