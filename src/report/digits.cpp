#include "report/digits.h"

#include <algorithm>

#include "support/error.h"
#include "support/text.h"

namespace parapet::report {
namespace {

constexpr std::size_t kLongestFraction = 60;
/// A bound from floating point is a fraction of over 30 characters, which tell a reader nothing.
constexpr std::size_t kLongestBound = 24;

/// "Almost surely" and "very nearly" are different answers, so what would read as 1 is given by its distance from 1.
std::string decimal_or_complement(const Rational& number, int digits, Round round) {
  if (number >= 1 || decimal(number, kDigitsShown) != "1") return decimal(number, digits, round);
  return "1 - " + decimal(1 - number, digits, mirrored(round));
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
  const std::string rounded = decimal_or_complement(value, kDigitsShown, Round::Nearest);
  // The fraction of a short decimal such as 1e-12 has many digits, which say nothing more.
  if (sign == "= " && rounded.find('e') != std::string::npos) return as_written(value);
  if (number.exact.size() <= kLongestFraction) return number.exact + " " + sign + rounded;
  const std::size_t digits = number.exact.size() - number.exact.find('/') - 1;
  return sign + rounded + " (a fraction with " + counted(digits, "digit") + " below the line; --json has it)";
}

std::string rounded_alike(const Bounds& bounds, int digits) {
  if (!parse_rational(bounds.upper.exact)) return "";
  const auto rounded = [&](const Number& bound) {
    const Rational number = exact(bound);
    const auto write = digits < kDigitsShown ? short_decimal : decimal;
    const std::string text = write(number, digits, Round::Nearest);
    return number < 1 && text == "1" ? "1 - " + write(1 - number, digits, Round::Nearest) : text;
  };
  return rounded(bounds.lower) == rounded(bounds.upper) ? "~ " + rounded(bounds.lower) : "";
}

std::string readable(const Bounds& bounds) {
  if (bounds.lower.exact == bounds.upper.exact) return readable(bounds.lower);
  if (bounds.upper.exact == "inf") return "at least " + readable_bound(bounds.lower, Round::Down);
  const Rational lower = exact(bounds.lower);
  const Rational upper = exact(bounds.upper);
  if (std::string rounded = rounded_alike(bounds, kDigitsShown); !rounded.empty()) return rounded;
  const auto end = [&](const Rational& bound, Round outwards) {
    const bool is_near_one = bound < 1 && decimal(bound, kDigitsShown) == "1";
    const Rational magnitude = is_near_one ? Rational(1 - bound) : Rational(abs(bound));
    return decimal_or_complement(bound, digits_to_tell_apart(magnitude, upper - lower), outwards);
  };
  return "between " + end(lower, Round::Down) + " and " + end(upper, Round::Up);
}

std::string readable(const PartValue& part) {
  if (!part.value) return part.bounds ? readable(*part.bounds) : "";
  const bool is_long = part.value->exact.size() > kLongestBound;
  return is_long ? rounded_alike({*part.value, *part.value}, kDigitsShown) : readable(*part.value);
}

std::string readable_bound(const Number& bound, Round outwards) {
  if (bound.exact.size() <= kLongestBound) return readable(bound);
  return decimal_or_complement(exact(bound), kDigitsShown, outwards);
}

}  // namespace parapet::report
