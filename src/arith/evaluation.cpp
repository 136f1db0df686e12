// Putting values in for the variables of a polynomial.
#include "arith/polynomial.h"
#include "support/error.h"

// Last, since it brings FLINT's macros.
#include "arith/terms.h"

namespace parapet {
namespace {

void multiply_by_power(fmpz* product, const fmpz* base, ulong exponent) {
  if (exponent == 0 || fmpz_is_one(base) != 0) return;
  if (exponent == 1) return fmpz_mul(product, product, base);
  arith::FlintInteger factor;
  fmpz_pow_ui(factor.get(), base, exponent);
  fmpz_mul(product, product, factor.get());
}

/// Horner's rule in integers: a variable of degree D with the value n/d gives its e-th power the weight n^e d^(D-e).
/// That leaves one division, and so one gcd, for the end.
class Horner {
 public:
  Horner(const Polynomial::Data& data, const Point& point)
      : terms_(*data.terms), degrees_(data.degrees), values_(degrees_.size()) {
    ensure(terms_.variables().back() < point.size(), "a point has a coordinate for each variable");
    for (std::size_t i = 0; i < values_.size(); ++i) {
      fmpq_set_mpq(values_[i].get(), point[terms_.variables()[i]].get_mpq_t());
    }
  }

  Rational value() const {
    arith::FlintRational result;
    fmpz* numerator = fmpq_numref(result.get());
    fmpz* denominator = fmpq_denref(result.get());
    add_terms(numerator, 0, terms_.size(), 0);
    for (std::size_t i = 0; i < values_.size(); ++i) {
      multiply_by_power(denominator, fmpq_denref(values_[i].get()), degrees_[i]);
    }
    fmpz_mul(numerator, numerator, fmpq_numref(terms_.get()->content));
    fmpz_mul(denominator, denominator, fmpq_denref(terms_.get()->content));
    fmpq_canonicalise(result.get());
    return arith::to_rational(result.get());
  }

 private:
  ulong exponent(slong term, std::size_t position) const {
    return fmpq_mpoly_get_term_var_exp_ui(terms_.get(), term, static_cast<slong>(position), terms_.context());
  }

  /// Sets `sum` from the terms in [begin, end), which agree on the variables before `position`.
  void add_terms(fmpz* sum, slong begin, slong end, std::size_t position) const {
    if (position == values_.size()) return fmpz_set(sum, terms_.get()->zpoly->coeffs + begin);
    const fmpq* value = values_[position].get();
    arith::FlintInteger coefficient;
    arith::FlintInteger scale(1);
    ulong previous = degrees_[position];
    fmpz_zero(sum);
    while (begin < end) {
      const ulong current = exponent(begin, position);
      slong next = begin + 1;
      while (next < end && exponent(next, position) == current) ++next;
      add_terms(coefficient.get(), begin, next, position + 1);
      multiply_by_power(sum, fmpq_numref(value), previous - current);
      multiply_by_power(scale.get(), fmpq_denref(value), previous - current);
      fmpz_addmul(sum, coefficient.get(), scale.get());
      previous = current;
      begin = next;
    }
    multiply_by_power(sum, fmpq_numref(value), previous);
  }

  const arith::Terms& terms_;
  const std::vector<slong>& degrees_;
  std::vector<arith::FlintRational> values_;
};

}  // namespace

Rational Polynomial::at(const Point& point) const {
  return is_constant() ? data_->constant : Horner(*data_, point).value();
}

Polynomial Polynomial::substitute(Variable variable, const Polynomial& value) const {
  if (degree(variable) == 0) return *this;
  const std::vector<Polynomial> parts = coefficients(variable);
  Polynomial result;
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) result = result * value + *part;
  return result;
}

Polynomial Polynomial::renamed(const std::vector<Variable>& renaming) const {
  if (is_constant()) return *this;
  ensure(data_->terms->variables().back() < renaming.size(), "a renaming covers each variable");
  std::vector<Monomial> parts = monomials();
  for (Monomial& part : parts) {
    for (auto& factor : part.powers) factor.first = renaming[factor.first];
  }
  return sum_of(parts);
}

}  // namespace parapet
