// Factors, greatest common divisors and resultants of polynomials.
#include <algorithm>

#include "arith/polynomial.h"
#include "support/error.h"

// Last, since it brings FLINT's macros.
#include "arith/terms.h"

namespace parapet {
namespace {

void expect_success(int status) {
  if (status == 0) throw Undecided("a polynomial is too large to work with");
}

Polynomial positive_primitive(const Polynomial& polynomial) {
  return polynomial.primitive() * sgn(polynomial.leading_coefficient());
}

class FlintFactors {
 public:
  explicit FlintFactors(const arith::Terms& terms) : terms_(terms) { fmpq_mpoly_factor_init(found_, terms.context()); }
  FlintFactors(const FlintFactors&) = delete;
  FlintFactors& operator=(const FlintFactors&) = delete;
  ~FlintFactors() { fmpq_mpoly_factor_clear(found_, terms_.context()); }

  std::vector<std::pair<Polynomial, unsigned>> find() {
    expect_success(fmpq_mpoly_factor(found_, terms_.get(), terms_.context()));
    std::vector<std::pair<Polynomial, unsigned>> result;
    for (slong i = 0; i < found_->num; ++i) {
      arith::Terms base(terms_.ring());
      fmpq_mpoly_swap(base.get(), found_->poly + i, base.context());
      result.emplace_back(positive_primitive(to_polynomial(std::move(base))), fmpz_get_ui(found_->exp + i));
    }
    return result;
  }

 private:
  const arith::Terms& terms_;
  fmpq_mpoly_factor_t found_;
};

}  // namespace

Factorisation factor(const Polynomial& polynomial) {
  Factorisation result{polynomial.leading_coefficient(), {}};
  if (polynomial.is_constant()) return result;
  result.factors = FlintFactors(*polynomial.data().terms).find();
  std::sort(result.factors.begin(), result.factors.end());
  for (const auto& [base, exponent] : result.factors) result.constant /= power(base.leading_coefficient(), exponent);
  return result;
}

Polynomial gcd(const Polynomial& a, const Polynomial& b) {
  return a.is_zero() && b.is_zero() ? Polynomial() : cofactors(a, b).common;
}

Cofactors cofactors(const Polynomial& a, const Polynomial& b) {
  if (a.is_zero() || b.is_zero()) {
    const Polynomial common = positive_primitive(a + b);
    ensure(!common.is_zero(), "cofactors are not taken of 0 and 0");
    const Rational scale = common.leading_coefficient();
    return {common, Rational(a.leading_coefficient() / scale), Rational(b.leading_coefficient() / scale)};
  }
  if (a.is_constant() || b.is_constant()) return {1, a, b};

  // FLINT's rational gcd is monic. That of the primitive parts has the form that we want.
  const arith::Operands operands(a, b);
  arith::Terms common(operands.ring());
  arith::Terms first(operands.ring());
  arith::Terms second(operands.ring());
  expect_success(fmpz_mpoly_gcd_cofactors(common.get()->zpoly, first.get()->zpoly, second.get()->zpoly,
                                          operands.first()->zpoly, operands.second()->zpoly, operands.context()->zctx));
  if (fmpz_mpoly_is_one(common.get()->zpoly, operands.context()->zctx) != 0) return {1, a, b};
  fmpq_one(common.get()->content);
  fmpq_set(first.get()->content, operands.first()->content);
  fmpq_set(second.get()->content, operands.second()->content);
  return {to_polynomial(std::move(common)), to_polynomial(std::move(first)), to_polynomial(std::move(second))};
}

std::optional<Polynomial> divide(const Polynomial& a, const Polynomial& b) {
  if (b.is_zero()) return std::nullopt;
  if (b.is_constant()) return a * Rational(1 / b.constant_term());
  const arith::Operands operands(a, b);
  arith::Terms quotient(operands.ring());
  if (fmpq_mpoly_divides(quotient.get(), operands.first(), operands.second(), operands.context()) == 0) {
    return std::nullopt;
  }
  return to_polynomial(std::move(quotient));
}

Polynomial resultant(const Polynomial& a, const Polynomial& b, Variable variable) {
  if (a.is_zero() || b.is_zero()) return {};
  if (a.degree(variable) == 0) return a.pow(b.degree(variable));
  if (b.degree(variable) == 0) return b.pow(a.degree(variable));
  const arith::Operands operands(a, b);
  arith::Terms result(operands.ring());
  expect_success(fmpq_mpoly_resultant(result.get(), operands.first(), operands.second(),
                                      *operands.ring()->position(variable), operands.context()));
  return to_polynomial(std::move(result));
}

}  // namespace parapet
