#include "arith/number.h"

#include <algorithm>
#include <utility>

#include "support/error.h"
#include "support/id.h"

namespace parapet {
namespace {

constexpr long kLargestDecimalExponent = 100000;

/// Removes a leading sign from `text`, and gives -1 or 1.
int take_sign(std::string_view& text) {
  const int sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  return sign;
}

std::optional<Integer> parse_digits(std::string_view text) {
  if (text.empty() || !std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; })) return std::nullopt;
  return Integer(std::string(text), 10);
}

std::optional<Rational> parse_decimal(std::string_view text) {
  long exponent = 0;
  if (const auto mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    std::string_view rest = text.substr(mark + 1);
    const int sign = take_sign(rest);
    const auto size = parse_digits(rest);
    if (!size || *size > kLargestDecimalExponent) return std::nullopt;
    exponent = sign * size->get_si();
    text = text.substr(0, mark);
  }
  std::string digits(text);
  if (const auto point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<long>(digits.size() - point);
  }
  const auto mantissa = parse_digits(digits);
  if (!mantissa) return std::nullopt;
  return Rational(*mantissa * power(Rational(10), exponent));
}

std::size_t hash_limbs(std::size_t seed, const Integer& number) {
  const mp_limb_t* limbs = mpz_limbs_read(number.get_mpz_t());
  for (std::size_t i = 0; i < mpz_size(number.get_mpz_t()); ++i) seed = hash_combine(seed, limbs[i]);
  return hash_combine(seed, static_cast<std::size_t>(sgn(number)));
}

enum class Ends { Included, Excluded };

/// Follows the continued fractions of both ends until they part. Among whole numbers, the one nearest to 0 wins.
Rational simplest(Rational lower, Rational upper, Ends ends) {
  const auto below = [ends](const Rational& a, const Rational& b) { return ends == Ends::Included ? a <= b : a < b; };
  if (below(lower, 0) && below(0, upper)) return 0;
  if (lower < 0) return -simplest(-upper, -lower, ends);

  // The answer is (numerator * x + older_numerator) / (denominator * x + older_denominator) for the simplest x left.
  Integer numerator = 1, older_numerator = 0, denominator = 0, older_denominator = 1;
  const auto append = [&](const Integer& term) {
    older_numerator = std::exchange(numerator, Integer(term * numerator + older_numerator));
    older_denominator = std::exchange(denominator, Integer(term * denominator + older_denominator));
  };
  while (true) {
    const Integer whole = floor(lower);
    const Integer first_inside = below(lower, whole) ? whole : Integer(whole + 1);
    if (below(first_inside, upper)) {
      append(first_inside);
      break;
    }
    append(whole);
    const Rational next_lower = 1 / (upper - whole);
    upper = lower == whole ? Rational(next_lower + 2) : Rational(1 / (lower - whole));  // Any far end does for 1/0.
    lower = next_lower;
  }
  return fraction(numerator, denominator);
}

}  // namespace

Rational fraction(const Integer& numerator, const Integer& denominator) {
  ensure(denominator != 0, "a fraction has a non-zero denominator");
  Rational result(numerator, denominator);
  result.canonicalize();
  return result;
}

Integer floor(const Rational& number) {
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), number.get_num_mpz_t(), number.get_den_mpz_t());
  return result;
}

Integer ceil(const Rational& number) {
  Integer result;
  mpz_cdiv_q(result.get_mpz_t(), number.get_num_mpz_t(), number.get_den_mpz_t());
  return result;
}

Rational power(const Rational& base, long exponent) {
  ensure(exponent >= 0 || base != 0, "0 has no negative power");
  const auto size = exponent < 0 ? -static_cast<unsigned long>(exponent) : static_cast<unsigned long>(exponent);
  Rational result;
  mpz_pow_ui(result.get_num_mpz_t(), base.get_num_mpz_t(), size);
  mpz_pow_ui(result.get_den_mpz_t(), base.get_den_mpz_t(), size);
  if (exponent < 0) mpq_inv(result.get_mpq_t(), result.get_mpq_t());
  return result;
}

std::size_t bit_length(const Integer& number) { return mpz_sizeinbase(number.get_mpz_t(), 2); }

std::optional<std::int64_t> to_int64(const Rational& number) {
  static_assert(sizeof(long) == sizeof(std::int64_t));
  if (number.get_den() != 1 || !number.get_num().fits_slong_p()) return std::nullopt;
  return number.get_num().get_si();
}

std::optional<Rational> parse_rational(std::string_view text) {
  const int sign = take_sign(text);
  const auto slash = text.find('/');
  const auto numerator = parse_decimal(text.substr(0, slash));
  const auto denominator = slash == std::string_view::npos ? Rational(1) : parse_decimal(text.substr(slash + 1));
  if (!numerator || !denominator || *denominator == 0) return std::nullopt;
  return Rational(sign * *numerator / *denominator);
}

std::string to_string(const Rational& number) { return number.get_str(); }

std::size_t hash_value(const Rational& number) { return hash_limbs(hash_limbs(1, number.get_num()), number.get_den()); }

Rational simplest_in(const Interval& interval) {
  ensure(interval.lower <= interval.upper, "an interval is not empty");
  return simplest(interval.lower, interval.upper, Ends::Included);
}

Rational simplest_between(const Rational& lower, const Rational& upper) {
  ensure(lower < upper, "an open interval is not empty");
  return simplest(lower, upper, Ends::Excluded);
}

}  // namespace parapet
