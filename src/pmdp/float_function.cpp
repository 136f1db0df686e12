#include "pmdp/float_function.h"

namespace parapet::mdp {
namespace {

const Range kAnyNumber(-HUGE_VAL, HUGE_VAL);

template <class Terms>
double sum_at(const Terms& terms, const std::vector<double>& point) {
  double sum = 0;
  for (const auto& [coefficient, powers] : terms) {
    double product = coefficient.high;
    for (const auto& [variable, exponent] : powers) {
      for (unsigned i = 0; i < exponent; ++i) product *= point[variable];
    }
    sum += product;
  }
  return sum;
}

template <class Terms>
Range sum_at(const Terms& terms, const std::vector<Range>& point) {
  Range sum;
  for (const auto& [coefficient, powers] : terms) {
    Range product = coefficient;
    for (const auto& [variable, exponent] : powers) {
      for (unsigned i = 0; i < exponent; ++i) {
        if (!product.is_moderate() || !point[variable].is_moderate()) return kAnyNumber;
        product = product * point[variable];
      }
    }
    sum = sum + product;
  }
  return sum;
}

double divided(double top, double bottom) { return top / bottom; }

Range divided(const Range& top, const Range& bottom) {
  if (!top.is_moderate() || !bottom.is_moderate() || (bottom.low <= 0 && bottom.high >= 0)) return kAnyNumber;
  const Range inverse(-(-1 / bottom.high), 1 / bottom.low);
  return inverse.is_moderate() ? top * inverse : kAnyNumber;
}

template <class Quotient, class Number>
Number quotient_at(const Quotient& quotient, const std::vector<Number>& point) {
  const Number top = sum_at(quotient.top, point);
  return quotient.bottom.empty() ? top : divided(top, sum_at(quotient.bottom, point));
}

}  // namespace

FloatFunction::FloatFunction(const RationalFunction& function)
    : variables_(function.variables()), function_(compiled(function)) {
  for (const Variable variable : variables_) derivatives_.push_back(compiled(function.derivative(variable)));
}

FloatFunction::Quotient FloatFunction::compiled(const RationalFunction& function) {
  const auto terms_of = [&](const Polynomial& polynomial) {
    std::vector<Term> terms;
    for (auto& [coefficient, powers] : polynomial.monomials()) {
      terms.push_back({Range::around({coefficient, coefficient}), std::move(powers)});
    }
    size_ += terms.size();
    return terms;
  };
  return {terms_of(function.numerator()),
          function.is_polynomial() ? std::vector<Term>() : terms_of(function.denominator())};
}

template <class Number>
Number FloatFunction::at(const std::vector<Number>& point) const {
  return quotient_at(function_, point);
}

template <class Number>
Number FloatFunction::derivative_at(std::size_t position, const std::vector<Number>& point) const {
  return quotient_at(derivatives_[position], point);
}

void FloatFunction::add_gradient(double factor, const std::vector<double>& point, std::vector<double>& sum) const {
  for (std::size_t k = 0; k < variables_.size(); ++k) sum[variables_[k]] += factor * derivative_at(k, point);
}

template double FloatFunction::at(const std::vector<double>&) const;
template Range FloatFunction::at(const std::vector<Range>&) const;
template double FloatFunction::derivative_at(std::size_t, const std::vector<double>&) const;
template Range FloatFunction::derivative_at(std::size_t, const std::vector<Range>&) const;

}  // namespace parapet::mdp
