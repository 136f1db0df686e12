#include "report/digits.h"

#include <algorithm>

#include "support/error.h"
#include "support/text.h"

namespace parapet::report {
namespace {

constexpr std::size_t kLongestFraction = 60;
/// A bound from floating point is a fraction of over 30 characters, which tell a reader nothing.
constexpr std::size_t kLongestBound = 24;

Rational power_of_ten(long exponent) { return power(Rational(10), exponent); }

/// The e with 10^e <= magnitude < 10^(e+1).
long decimal_exponent(const Rational& magnitude) {
  long exponent = static_cast<long>(mpz_sizeinbase(magnitude.get_num_mpz_t(), 10)) -
                  static_cast<long>(mpz_sizeinbase(magnitude.get_den_mpz_t(), 10)) - 2;
  while (power_of_ten(exponent + 1) <= magnitude) ++exponent;
  return exponent;
}

Rounding opposite(Rounding rounding) {
  if (rounding == Rounding::Nearest) return rounding;
  return rounding == Rounding::Down ? Rounding::Up : Rounding::Down;
}

/// "Almost surely" and "very nearly" are different answers, so what would read as 1 is given by its distance from 1.
std::string decimal_or_complement(const Rational& number, int digits, Rounding rounding) {
  if (number >= 1 || decimal(number, kDigitsShown) != "1") return decimal(number, digits, rounding);
  return "1 - " + decimal(1 - number, digits, opposite(rounding));
}

/// So many digits show the first two in which the bounds differ, on the scale of `magnitude`.
int digits_to_tell_apart(const Rational& magnitude, const Rational& width) {
  if (magnitude == 0) return 1;
  return static_cast<int>(
      std::clamp<long>(decimal_exponent(magnitude) - decimal_exponent(width) + 2, 2, kDigitsShown + 2));
}

}  // namespace

Rational exact(const Number& number) {
  const auto value = parse_rational(number.exact);
  ensure(value.has_value(), "a result's number is a fraction");
  return *value;
}

std::string decimal(const Rational& number, int digits, Rounding rounding) {
  if (number == 0) return "0";
  if (number < 0) return "-" + decimal(-number, digits, opposite(rounding));
  long exponent = decimal_exponent(number);
  Rational scaled = number * power_of_ten(digits - 1 - exponent);
  if (rounding == Rounding::Nearest) scaled += fraction(1, 2);
  std::string figures = (rounding == Rounding::Up ? ceil(scaled) : floor(scaled)).get_str();
  if (figures.size() > static_cast<std::size_t>(digits)) ++exponent;  // 9.99 went up to 10.
  figures.erase(figures.find_last_not_of('0') + 1);
  if (exponent < -5 || exponent >= std::max(digits, 7)) {
    return (figures.size() > 1 ? figures.insert(1, ".") : figures) + "e" + std::to_string(exponent);
  }
  if (exponent < 0) return "0." + std::string(-exponent - 1, '0') + figures;
  const auto whole = static_cast<std::size_t>(exponent + 1);
  return figures.size() > whole ? figures.insert(whole, ".") : figures.append(whole - figures.size(), '0');
}

std::string common_decimal(const Bounds& bounds, int digits) {
  if (!parse_rational(bounds.upper.exact)) return "";
  const Rational lower = exact(bounds.lower);
  const Rational upper = exact(bounds.upper);
  for (; digits > 0; --digits) {
    std::string rounded = decimal(lower, digits);
    if (rounded == decimal(upper, digits)) return rounded;
  }
  return "";
}

std::string readable(const Number& number) {
  if (!parse_rational(number.exact)) return number.exact;
  const Rational value = exact(number);
  if (value.get_den() == 1) return number.exact;
  const std::string sign = parse_rational(decimal(value, kDigitsShown)) == value ? "= " : "~ ";
  const std::string rounded = decimal_or_complement(value, kDigitsShown, Rounding::Nearest);
  if (number.exact.size() <= kLongestFraction) return number.exact + " " + sign + rounded;
  const std::size_t digits = number.exact.size() - number.exact.find('/') - 1;
  return sign + rounded + " (a fraction with " + counted(digits, "digit") + " below the line; --json has it)";
}

std::string readable(const Bounds& bounds) {
  if (bounds.lower.exact == bounds.upper.exact) return readable(bounds.lower);
  if (bounds.upper.exact == "inf") return "at least " + readable_bound(bounds.lower, Rounding::Down);
  const Rational lower = exact(bounds.lower);
  const Rational upper = exact(bounds.upper);
  const std::string rounded = decimal_or_complement(lower, kDigitsShown, Rounding::Nearest);
  if (rounded == decimal_or_complement(upper, kDigitsShown, Rounding::Nearest)) return "~ " + rounded;
  const auto end = [&](const Rational& bound, Rounding outwards) {
    const bool is_near_one = bound < 1 && decimal(bound, kDigitsShown) == "1";
    const Rational magnitude = is_near_one ? Rational(1 - bound) : Rational(abs(bound));
    return decimal_or_complement(bound, digits_to_tell_apart(magnitude, upper - lower), outwards);
  };
  return "between " + end(lower, Rounding::Down) + " and " + end(upper, Rounding::Up);
}

std::string readable_bound(const Number& bound, Rounding outwards) {
  if (bound.exact.size() <= kLongestBound) return readable(bound);
  return decimal_or_complement(exact(bound), kDigitsShown, outwards);
}

}  // namespace parapet::report
