#include "model/instance.h"

#include "model/syntax.h"
#include "support/id.h"

namespace parapet::modelling {
namespace {

constexpr std::size_t kMostRoundings = 32;

/// `scale` times the parameters' terms and the constant of `linear`.
Term whole_term(const Polynomial& linear, const Integer& scale, Variable first_clock, const Span& span) {
  ensure(linear.total_degree() <= 1, "clock parameters occur linearly");
  Term term;
  for (const auto& [coefficient, powers] : linear.monomials()) {
    if (!powers.empty() && powers[0].first >= first_clock) continue;
    const Rational number = coefficient * scale;
    if (number.get_den() != 1) {
      throw InputError(
          "the clock bound or deadline " + to_string(abs(coefficient)) + " is not whole, which is not supported here",
          span);
    }
    if (abs(number) >= kLimitOfTerms) {
      throw InputError(
          "a clock bound or deadline of 2^48 or more is not supported" +
              (scale == 1 ? "" : ", and its fractions make this model count in units of 1/" + scale.get_str()),
          span);
    }
    if (!powers.empty()) term.coefficients.resize(std::max(term.coefficients.size(), powers[0].first + 1));
    (powers.empty() ? term.constant : term.coefficients[powers[0].first]) = *to_int64(number);
  }
  return term;
}

}  // namespace

Instance::Instance(std::shared_ptr<const Problem> problem, const std::vector<std::int64_t>& valuation,
                   Roundings roundings)
    : problem_(std::move(problem)), parameters_(program().parameters.size()) {
  symbols_.parameters.resize(parameters_.size());
  symbols_.first_clock = problem_->integers.size();
  if (roundings == Roundings::Symbolic) {
    symbols_.first_clock += kMostRoundings;
    symbols_.floor = [this](const Polynomial& linear) { return floor_of(linear); };
  }
  // No expression has both probability and clock parameters, so each kind is numbered from 0.
  for (std::size_t i = 0; i < problem_->reals.size(); ++i) symbols_.parameters[problem_->reals[i].constant] = i;
  for (std::size_t i = 0; i < problem_->integers.size(); ++i) {
    const IntegerParameter& integer = problem_->integers[i];
    if (roundings == Roundings::Symbolic ? is_structural(integer) : shapes_automaton(integer)) {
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
  return to_term(quotient.value.numerator(), number->span);
}

ClockDifference Instance::difference(const Expression& constraint, const std::int64_t* values) const {
  const Quotient left = function(constraint->operands[0], values);
  const Quotient right = function(constraint->operands[1], values);
  if (left.defined.is_false() || right.defined.is_false()) refuse_undefined(constraint, values);
  const Polynomial linear = (left.value - right.value).numerator();
  ClockDifference result{.term = to_term(linear, constraint->span)};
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

Term Instance::to_term(const Polynomial& linear, const Span& span) const {
  Term term = whole_term(linear, problem_->time_scale, symbols_.first_clock, span);
  if (problem_->denominator && term.constant != 0) {
    term.coefficients.resize(*problem_->denominator + 1);
    term.coefficients.back() = std::exchange(term.constant, 0);
  }
  return term;
}

Polynomial Instance::floor_of(const Polynomial& linear) {
  std::vector<Monomial> wholes = linear.monomials();
  Integer divisor = 1;
  for (Monomial& term : wholes) {
    divisor = lcm(divisor, term.coefficient.get_den());
    term.coefficient = floor(term.coefficient);
  }
  std::erase_if(wholes, [](const Monomial& term) { return term.coefficient == 0; });
  Polynomial whole = Polynomial::sum_of(wholes);
  if ((linear - whole).is_constant()) return whole;
  if (divisor >= kLimitOfTerms) throw Undecided("a divisor under floor or ceil is too large");
  const Rounding rounding{whole_term(linear - whole, divisor, symbols_.first_clock, {}), divisor.get_si()};
  const std::size_t number = std::ranges::find(roundings_, rounding) - roundings_.begin();
  if (number == kMostRoundings) throw Undecided("too many different terms stand under floor or ceil");
  if (number == roundings_.size()) roundings_.push_back(rounding);
  return whole + Polynomial::variable(problem_->integers.size() + number);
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
