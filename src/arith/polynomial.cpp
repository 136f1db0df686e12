// Making polynomials, taking them apart, and the ring operations.
#include "arith/polynomial.h"

#include <algorithm>
#include <limits>

#include "support/error.h"
#include "support/id.h"

// Last, since it brings FLINT's macros.
#include "arith/terms.h"

namespace parapet {

using arith::FlintRational;
using arith::Operands;
using arith::Ring;
using arith::Terms;

namespace {

using SharedData = std::shared_ptr<const Polynomial::Data>;

constexpr unsigned long kMostBitsOfAPower = 1UL << 33U;

/// A pointer that owns nothing, so that copying 0 and 1 touches no counter.
template <int kValue>
SharedData shared_constant() {
  static const Polynomial::Data data{kValue};
  return {SharedData(), &data};
}

template <class Number>
SharedData constant_data(const Number& constant) {
  if (constant == 0) return shared_constant<0>();
  if (constant == 1) return shared_constant<1>();
  auto data = std::make_shared<Polynomial::Data>();
  data->constant = constant;
  return data;
}

bool is_one(const Polynomial& polynomial) { return polynomial.data().constant == 1; }

template <class Operation>
Polynomial combine(const Polynomial& a, const Polynomial& b, Operation operation) {
  const Operands operands(a, b);
  Terms result(operands.ring());
  operation(result.get(), operands.first(), operands.second(), operands.context());
  return to_polynomial(std::move(result));
}

/// A bound on the size of a power, since FLINT aborts when memory runs out.
Integer bits_of_power(const Polynomial& base, unsigned exponent) {
  Integer in_grid = 1;
  for (const slong degree : base.data().degrees) in_grid *= Integer(degree) * exponent + 1;
  Integer products;
  mpz_bin_uiui(products.get_mpz_t(), base.size() - 1 + exponent, base.size() - 1);
  const fmpq_mpoly_struct* value = base.data().terms->get();
  const Integer bits_per_factor =
      std::abs(fmpz_mpoly_max_bits(value->zpoly)) + FLINT_BIT_COUNT(base.size()) + fmpq_height_bits(value->content);
  return std::min(in_grid, products) * bits_per_factor * exponent;
}

}  // namespace

Polynomial::Polynomial() : data_(shared_constant<0>()) {}
Polynomial::Polynomial(const Rational& constant) : data_(constant_data(constant)) {}
Polynomial::Polynomial(long constant) : data_(constant_data(constant)) {}

Polynomial Polynomial::variable(Variable variable) {
  Terms result(std::make_shared<const Ring>(std::vector{variable}));
  fmpq_mpoly_gen(result.get(), 0, result.context());
  return to_polynomial(std::move(result));
}

Polynomial Polynomial::sum_of(const std::vector<Monomial>& monomials) {
  std::vector<Variable> variables;
  Integer denominator = 1;
  for (const Monomial& monomial : monomials) {
    for (const auto& factor : monomial.powers) variables.push_back(factor.first);
    denominator = lcm(denominator, monomial.coefficient.get_den());
  }
  if (variables.empty()) variables.push_back(0);
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());

  Terms result(std::make_shared<const Ring>(variables));
  fmpq_set_mpq(result.get()->content, fraction(1, denominator).get_mpq_t());
  std::vector<ulong> exponents;
  arith::FlintInteger coefficient;
  for (const Monomial& monomial : monomials) {
    exponents.assign(variables.size(), 0);
    for (const auto& [variable, exponent] : monomial.powers) exponents[*result.ring()->position(variable)] += exponent;
    const Integer whole = denominator / monomial.coefficient.get_den() * monomial.coefficient.get_num();
    fmpz_set_mpz(coefficient.get(), whole.get_mpz_t());
    fmpz_mpoly_push_term_fmpz_ui(result.get()->zpoly, coefficient.get(), exponents.data(), result.context()->zctx);
  }
  fmpq_mpoly_sort_terms(result.get(), result.context());
  fmpq_mpoly_combine_like_terms(result.get(), result.context());
  return to_polynomial(std::move(result));
}

bool Polynomial::is_zero() const { return is_constant() && data_->constant == 0; }
bool Polynomial::is_constant() const { return !data_->terms; }

Rational Polynomial::constant_term() const {
  if (is_constant()) return data_->constant;
  const std::vector<ulong> exponents(data_->degrees.size(), 0);
  FlintRational result;
  fmpq_mpoly_get_coeff_fmpq_ui(result.get(), data_->terms->get(), exponents.data(), data_->terms->context());
  return arith::to_rational(result.get());
}

Rational Polynomial::leading_coefficient() const {
  if (is_constant()) return data_->constant;
  FlintRational result;
  fmpq_mpoly_get_term_coeff_fmpq(result.get(), data_->terms->get(), 0, data_->terms->context());
  return arith::to_rational(result.get());
}

std::size_t Polynomial::size() const {
  if (is_constant()) return is_zero() ? 0 : 1;
  return data_->terms->size();
}

unsigned Polynomial::degree(Variable variable) const {
  if (is_constant()) return 0;
  const auto position = data_->terms->ring()->position(variable);
  return position ? data_->degrees[*position] : 0;
}

unsigned Polynomial::total_degree() const {
  if (is_constant()) return 0;
  const slong total = fmpq_mpoly_total_degree_si(data_->terms->get(), data_->terms->context());
  ensure(total <= std::numeric_limits<unsigned>::max(), "a total degree fits");
  return total;
}

bool Polynomial::is_multi_affine() const {
  return std::ranges::all_of(data_->degrees, [](slong degree) { return degree == 1; });
}

std::vector<Variable> Polynomial::variables() const {
  return is_constant() ? std::vector<Variable>() : data_->terms->variables();
}

std::vector<Monomial> Polynomial::monomials() const {
  if (is_constant()) return std::vector<Monomial>(size(), {data_->constant, {}});
  const Terms& terms = *data_->terms;
  std::vector<Monomial> result(size());
  std::vector<ulong> exponents;
  FlintRational coefficient;
  for (slong term = 0; term < terms.size(); ++term) {
    fmpq_mpoly_get_term_coeff_fmpq(coefficient.get(), terms.get(), term, terms.context());
    fmpq_get_mpq(result[term].coefficient.get_mpq_t(), coefficient.get());
    terms.read_exponents(term, exponents);
    for (std::size_t i = 0; i < exponents.size(); ++i) {
      if (exponents[i] > 0) result[term].powers.emplace_back(terms.variables()[i], exponents[i]);
    }
  }
  return result;
}

std::vector<Polynomial> Polynomial::coefficients(Variable variable) const {
  if (degree(variable) == 0) return {*this};
  const Terms& terms = *data_->terms;
  const auto position = static_cast<slong>(*terms.ring()->position(variable));
  std::vector<Polynomial> result(degree(variable) + 1);
  fmpq_mpoly_univar_t split;
  fmpq_mpoly_univar_init(split, terms.context());
  fmpq_mpoly_to_univar(split, terms.get(), position, terms.context());
  for (slong i = 0; i < split->length; ++i) {
    Terms coefficient(terms.ring());
    fmpq_mpoly_swap(coefficient.get(), split->coeffs + i, terms.context());
    result[fmpz_get_ui(split->exps + i)] = to_polynomial(std::move(coefficient));
  }
  fmpq_mpoly_univar_clear(split, terms.context());
  return result;
}

Polynomial Polynomial::derivative(Variable variable) const {
  if (degree(variable) == 0) return {};
  const Terms& terms = *data_->terms;
  Terms result(terms.ring());
  fmpq_mpoly_derivative(result.get(), terms.get(), *terms.ring()->position(variable), terms.context());
  return to_polynomial(std::move(result));
}

Polynomial Polynomial::pow(unsigned exponent) const {
  if (is_constant()) return power(data_->constant, exponent);
  if (exponent == 1) return *this;
  Terms result(data_->terms->ring());
  if (bits_of_power(*this, exponent) > kMostBitsOfAPower ||
      fmpq_mpoly_pow_ui(result.get(), data_->terms->get(), exponent, result.context()) == 0) {
    throw Undecided("a power of a polynomial is too large");
  }
  return to_polynomial(std::move(result));
}

Polynomial Polynomial::primitive() const {
  if (is_constant()) return sgn(data_->constant);
  return *this * Rational(1 / abs(arith::to_rational(data_->terms->get()->content)));
}

std::size_t Polynomial::hash() const {
  if (is_constant()) return hash_value(data_->constant);
  const auto residue = [](const fmpz* number) { return fmpz_fdiv_ui(number, (1UL << 61U) - 1); };
  const Terms& terms = *data_->terms;
  std::size_t result = hash_combine(residue(fmpq_numref(terms.get()->content)), terms.size());
  result = hash_combine(result, residue(fmpq_denref(terms.get()->content)));
  for (const Variable variable : terms.variables()) result = hash_combine(result, variable);
  std::vector<ulong> exponents;
  for (slong term = 0; term < terms.size(); ++term) {
    result = hash_combine(result, residue(terms.get()->zpoly->coeffs + term));
    terms.read_exponents(term, exponents);
    for (const ulong exponent : exponents) result = hash_combine(result, exponent);
  }
  return result;
}

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
  if (a.is_zero()) return b;
  if (b.is_zero()) return a;
  if (a.is_constant() && b.is_constant()) return Rational(a.data_->constant + b.data_->constant);
  return combine(a, b, fmpq_mpoly_add);
}

Polynomial operator-(const Polynomial& a, const Polynomial& b) {
  if (b.is_zero()) return a;
  if (a.is_constant() && b.is_constant()) return Rational(a.data_->constant - b.data_->constant);
  return combine(a, b, fmpq_mpoly_sub);
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  if (a.is_zero() || is_one(b)) return a;
  if (b.is_zero() || is_one(a)) return b;
  if (a.is_constant() && b.is_constant()) return Rational(a.data_->constant * b.data_->constant);
  return combine(a, b, fmpq_mpoly_mul);
}

Polynomial operator-(const Polynomial& a) {
  if (a.is_constant()) return Rational(-a.data_->constant);
  Terms result(a.data_->terms->ring());
  fmpq_mpoly_neg(result.get(), a.data_->terms->get(), result.context());
  return to_polynomial(std::move(result));
}

bool operator==(const Polynomial& a, const Polynomial& b) {
  if (a.data_ == b.data_) return true;
  const auto& first = a.data_->terms;
  const auto& second = b.data_->terms;
  if (!first || !second) return !first && !second && a.data_->constant == b.data_->constant;
  return first->variables() == second->variables() &&
         fmpq_mpoly_equal(first->get(), second->get(), first->context()) != 0;
}

bool operator<(const Polynomial& a, const Polynomial& b) {
  const auto& first = a.data_->terms;
  const auto& second = b.data_->terms;
  if (!first && !second) return a.data_->constant < b.data_->constant;
  if (!first || !second) return !first;
  if (first->variables() != second->variables()) return first->variables() < second->variables();
  return fmpq_mpoly_cmp(first->get(), second->get(), first->context()) < 0;
}

}  // namespace parapet
