#include "arith/weighted_sum.h"

#include <utility>

namespace parapet {
namespace {

constexpr std::size_t kMostLimbsOfPrimes = 16;

}  // namespace

void WeightedSum::note_denominator(const Rational& number) {
  if (!primes_) return;
  Integer rest = number.get_den();
  for (Integer common = gcd(rest, *primes_); common != 1; common = gcd(rest, common * common)) rest /= common;
  *primes_ *= rest;
  if (mpz_size(primes_->get_mpz_t()) > kMostLimbsOfPrimes) primes_.reset();
}

void WeightedSum::add(const Rational& weight, const Rational& value) {
  if (value == 0) return;
  Integer& numerator = sum_.get_num();
  Integer& denominator = sum_.get_den();
  term_numerator_ = weight.get_num() * value.get_num();
  term_denominator_ = weight.get_den() * value.get_den();
  if (numerator == 0) {
    numerator.swap(term_numerator_);
    denominator.swap(term_denominator_);
    return;
  }
  common_ = gcd(denominator, term_denominator_);  // Quick, since the two differ by a small factor.
  cancel(denominator, term_denominator_);
  numerator *= term_denominator_;
  numerator += term_numerator_ * denominator;
  denominator *= term_denominator_ * common_;
}

Rational WeightedSum::take() {
  Rational result = std::exchange(sum_, {});
  if (!primes_ || result.get_num() == 0 || mpz_size(result.get_den_mpz_t()) <= 2) {
    result.canonicalize();
    return result;
  }
  for (common_ = *primes_; common_ != 1; common_ *= common_) {
    common_ = gcd(common_, result.get_num());
    common_ = gcd(common_, result.get_den());
    cancel(result.get_num(), result.get_den());
  }
  return result;
}

bool is_less(const Rational& a, const Rational& b) {
  if (mpz_size(a.get_den_mpz_t()) <= kMostLimbsOfPrimes || mpz_size(b.get_den_mpz_t()) <= kMostLimbsOfPrimes)
    return a < b;
  // Truncation is monotone, so where it tells two numbers apart, it is right.
  if (const double x = a.get_d(), y = b.get_d(); x != y) return x < y;
  const Integer common = gcd(a.get_den(), b.get_den());
  return a.get_num() * (b.get_den() / common) < b.get_num() * (a.get_den() / common);
}

void WeightedSum::cancel(Integer& a, Integer& b) const {
  if (common_ == 1) return;
  mpz_divexact(a.get_mpz_t(), a.get_mpz_t(), common_.get_mpz_t());
  mpz_divexact(b.get_mpz_t(), b.get_mpz_t(), common_.get_mpz_t());
}

}  // namespace parapet
