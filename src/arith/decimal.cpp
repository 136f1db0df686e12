#include "arith/decimal.h"

#include <algorithm>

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

std::string decimal(const Rational& number, int digits, Round round) {
  return in_decimal(number, digits, round, -5);
}

std::string short_decimal(const Rational& number, int digits, Round round) {
  return in_decimal(number, digits, round, -3);
}

std::string as_written(const Rational& number) {
  std::string exact = to_string(number);
  if (number.get_den() == 1) return exact;
  std::string digits = short_decimal(number, kMostDigitsWritten);
  return digits.size() <= std::max(kShortDecimal, exact.size() + 1) && parse_rational(digits) == number ? digits : exact;
}

std::string briefly(const Rational& number, int digits) {
  std::string exact = as_written(number);
  const std::string rounded = short_decimal(number, digits);
  if (exact.size() <= rounded.size() + 1 || exact.size() <= static_cast<std::size_t>(digits) + 2) return exact;
  if (number < 1 && rounded == "1") return "1 - " + briefly(1 - number, digits);
  return parse_rational(rounded) == number ? rounded : "~" + rounded;
}

}  // namespace parapet
