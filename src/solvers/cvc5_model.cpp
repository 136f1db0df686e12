#include "solvers/cvc5_model.h"

#include <algorithm>

namespace parapet::solvers {
namespace {

constexpr std::string_view kBlanks = " \t\r\n";
constexpr int kDeepestValue = 8;
constexpr long kLargestDegree = 100000;

/// Removes the text up to `separator`, and the separator, from the front of `text`.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view front = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(front.size() + 1, text.size()));
  return front;
}

/// `-2`, `3*x` or `1*x^2`.
std::optional<Polynomial> read_libpoly_term(std::string_view text) {
  const auto coefficient = parse_rational(take_until(text, '*'));
  if (!coefficient) return std::nullopt;
  if (text.empty()) return *coefficient;
  if (take_until(text, '^') != "x") return std::nullopt;
  const auto exponent = to_int64(text.empty() ? Rational(1) : parse_rational(text).value_or(-1));
  if (!exponent || *exponent < 0 || *exponent > kLargestDegree) return std::nullopt;
  return Polynomial::variable(0).pow(*exponent) * *coefficient;
}

/// `<2*x^2 + (-1), (1/2, 3/4)>`, as a build with libpoly prints a polynomial and an interval around one root.
std::optional<Algebraic> read_libpoly_root(std::string text) {
  std::erase_if(text, [](char c) { return std::string_view("<>() \t\r\n").find(c) != std::string_view::npos; });
  std::string_view rest = text;
  Polynomial polynomial;
  for (std::string_view terms = take_until(rest, ','); !terms.empty();) {
    const auto term = read_libpoly_term(take_until(terms, '+'));
    if (!term) return std::nullopt;
    polynomial = polynomial + *term;
  }
  const auto lower = parse_rational(take_until(rest, ','));
  const auto upper = parse_rational(rest);
  if (!lower || !upper) return std::nullopt;
  return Algebraic::root_of(polynomial, {*lower, *upper});
}

class ReplyReader {
 public:
  explicit ReplyReader(std::string_view text) : text_(text) {}

  /// Takes the next token if it is `token`.
  bool take(std::string_view token) {
    const std::string_view before = text_;
    if (next_token() == token) return true;
    text_ = before;
    return false;
  }

  std::optional<Algebraic> value() {
    const std::string_view before = text_;
    if (take("(") && take("_") && take("real_algebraic_number")) {
      auto root = read_libpoly_root(std::string(take_until(text_, '>')));
      return take(")") ? root : std::nullopt;
    }
    text_ = before;
    return rational(0);
  }

 private:
  std::string_view next_token() {
    text_.remove_prefix(std::min(text_.find_first_not_of(kBlanks), text_.size()));
    const std::size_t end = text_.find_first_of("() \t\r\n");
    const std::string_view token = text_.substr(0, std::max<std::size_t>(end, 1));
    text_.remove_prefix(token.size());
    return token;
  }

  /// `1.5`, `(- r)` or `(/ r r)`.
  std::optional<Rational> rational(int depth) {
    if (!take("(")) return parse_rational(next_token());
    if (depth == kDeepestValue) return std::nullopt;
    if (take("-")) {
      const auto operand = rational(depth + 1);
      if (operand && take(")")) return Rational(-*operand);
    } else if (take("/")) {
      const auto numerator = rational(depth + 1);
      const auto denominator = rational(depth + 1);
      if (numerator && denominator && *denominator != 0 && take(")")) return Rational(*numerator / *denominator);
    }
    return std::nullopt;
  }

  std::string_view text_;
};

}  // namespace

std::optional<RealPoint> read_cvc5_model(std::string_view reply, Names symbols) {
  ReplyReader reader(reply);
  if (!reader.take("(")) return std::nullopt;
  RealPoint model;
  for (const std::string& symbol : symbols) {
    if (!reader.take("(") || !reader.take(symbol)) return std::nullopt;
    const auto value = reader.value();
    if (!value || !reader.take(")")) return std::nullopt;
    model.push_back(*value);
  }
  if (!reader.take(")")) return std::nullopt;
  return model;
}

}  // namespace parapet::solvers
