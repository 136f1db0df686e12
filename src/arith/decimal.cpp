#include "arith/decimal.h"

#include <mpfr.h>

#include <algorithm>
#include <numbers>

#include "support/error.h"

namespace parapet {
namespace {

/// A number with more digits than this was not typed by anybody.
constexpr int kMostDigitsWritten = 20;
/// A decimal with so few characters is preferred to any fraction.
constexpr std::size_t kShortDecimal = 6;

Rational power_of_ten(long exponent) { return power(Rational(10), exponent); }

/// Numbers below 10^`least_plain` get an exponent.
std::string in_decimal(const Rational& number, int digits, Round round, long least_plain) {
  if (number == 0) return "0";
  if (number < 0) return "-" + in_decimal(-number, digits, mirrored(round), least_plain);
  long exponent = decimal_exponent(number);
  Rational scaled = number * power_of_ten(digits - 1 - exponent);
  if (round == Round::Nearest) scaled += fraction(1, 2);
  std::string figures = (round == Round::Up ? ceil(scaled) : floor(scaled)).get_str();
  if (figures.size() > static_cast<std::size_t>(digits)) ++exponent;  // 9.99 went up to 10.
  figures.erase(figures.find_last_not_of('0') + 1);
  if (exponent < least_plain || exponent >= std::max(digits, 7)) {
    return (figures.size() > 1 ? figures.insert(1, ".") : figures) + "e" + std::to_string(exponent);
  }
  if (exponent < 0) return "0." + std::string(-exponent - 1, '0') + figures;
  const auto whole = static_cast<std::size_t>(exponent + 1);
  return figures.size() > whole ? figures.insert(whole, ".") : figures.append(whole - figures.size(), '0');
}

}  // namespace

Round mirrored(Round round) {
  if (round == Round::Nearest) return round;
  return round == Round::Down ? Round::Up : Round::Down;
}

long decimal_exponent(const Rational& magnitude) {
  long exponent = static_cast<long>(mpz_sizeinbase(magnitude.get_num_mpz_t(), 10)) -
                  static_cast<long>(mpz_sizeinbase(magnitude.get_den_mpz_t(), 10)) - 2;
  while (power_of_ten(exponent + 1) <= magnitude) ++exponent;
  return exponent;
}

bool spans_decades(const Interval& range) { return range.lower > 0 && range.upper > 100 * range.lower; }

double decades_of(const Interval& range) {
  const Rational growth = (range.upper - range.lower) / range.lower;
  MPFR_DECL_INIT(logarithm, 53);
  mpfr_set_q(logarithm, growth.get_mpq_t(), MPFR_RNDN);
  mpfr_log1p(logarithm, logarithm, MPFR_RNDN);
  return mpfr_get_d(logarithm, MPFR_RNDN) / std::numbers::ln10;
}

Rational shortest_decimal_in(const Interval& range) {
  ensure(range.lower > 0 && range.lower < range.upper, "a range that holds a decimal is positive and has a width");
  for (Rational unit = power_of_ten(decimal_exponent(range.upper));; unit /= 10) {
    Rational least = ceil(range.lower / unit) * unit;
    if (least <= range.upper) return least;
  }
}

Rational logarithmic_middle(const Interval& range) {
  const auto& [lower, upper] = range;
  if (upper < 3 * lower) return shortest_decimal_in({(10 * lower + 6 * upper) / 16, (7 * lower + 9 * upper) / 16});
  const Rational mean = lower * Integer(sqrt(floor(256 * upper / lower))) / 16;
  return shortest_decimal_in({mean * 3 / 4, mean * 4 / 3});
}

std::string decimal(const Rational& number, int digits, Round round) { return in_decimal(number, digits, round, -5); }

std::string short_decimal(const Rational& number, int digits, Round round) {
  return in_decimal(number, digits, round, -3);
}

std::string as_written(const Rational& number) {
  std::string exact = to_string(number);
  if (number.get_den() == 1) return exact;
  std::string digits = short_decimal(number, kMostDigitsWritten);
  return digits.size() <= std::max(kShortDecimal, exact.size() + 1) && parse_rational(digits) == number ? digits
                                                                                                        : exact;
}

std::string briefly(const Rational& number, int digits) {
  std::string exact = as_written(number);
  const std::string rounded = short_decimal(number, digits);
  if (exact.size() <= rounded.size() + 1 || exact.size() <= static_cast<std::size_t>(digits) + 2) return exact;
  if (number < 1 && rounded == "1") return "1 - " + briefly(1 - number, digits);
  return parse_rational(rounded) == number ? rounded : "~" + rounded;
}

}  // namespace parapet
