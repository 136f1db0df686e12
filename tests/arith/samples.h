// Random numbers and polynomials, and ways to evaluate them that do not use the code under test.
#pragma once

#include <random>

#include "arith/rational_function.h"

namespace parapet::samples {

constexpr std::size_t kVariables = 4;
inline const std::vector<std::string> kNames = {"p", "q", "r", "s"};

class Sampler {
 public:
  explicit Sampler(unsigned seed) : random_(seed) {}

  int between(int lower, int upper) { return lower + static_cast<int>(random_() % (upper - lower + 1)); }

  Rational number() {
    const int numerator = between(-9, 9);
    return fraction(numerator, between(1, 7));
  }

  Point point() {
    Point result(kVariables);
    for (Rational& coordinate : result) coordinate = number();
    return result;
  }

  /// In a random subset of the variables, so that operands seldom have the same ones.
  std::vector<Monomial> monomials(int most_exponent = 3) {
    const int subset = between(0, (1 << kVariables) - 1);
    std::vector<Monomial> result(between(0, 5));
    for (Monomial& monomial : result) {
      monomial.coefficient = number();
      for (Variable variable = 0; variable < kVariables; ++variable) {
        const int exponent = between(0, most_exponent);
        if ((subset >> variable & 1) != 0 && exponent > 0) monomial.powers.emplace_back(variable, exponent);
      }
    }
    return result;
  }

  Polynomial polynomial(int most_exponent = 3) { return Polynomial::sum_of(monomials(most_exponent)); }

  Polynomial nonzero_polynomial(int most_exponent = 2) {
    const Polynomial result = polynomial(most_exponent);
    return result.is_zero() ? nonzero_polynomial(most_exponent) : result;
  }

  RationalFunction function() {
    const Polynomial numerator = polynomial(2);
    return {numerator, nonzero_polynomial()};
  }

 private:
  std::mt19937 random_;
};

inline Rational value_of(const std::vector<Monomial>& monomials, const Point& point) {
  Rational sum = 0;
  for (const Monomial& monomial : monomials) {
    Rational product = monomial.coefficient;
    for (const auto& [variable, exponent] : monomial.powers) {
      for (unsigned i = 0; i < exponent; ++i) product *= point[variable];
    }
    sum += product;
  }
  return sum;
}

/// Evaluates PRISM text over `kNames`, with 1 for true and 0 for false.
class TextEvaluator {
 public:
  static Rational value(std::string text, const Point& point) {
    std::erase(text, ' ');
    TextEvaluator reader(text, point);
    Rational result = reader.disjunction();
    if (!reader.text_.empty()) throw std::invalid_argument("unread text in " + text);
    return result;
  }

 private:
  TextEvaluator(std::string_view text, const Point& point) : text_(text), point_(point) {}

  bool take(std::string_view token) {
    if (!text_.starts_with(token)) return false;
    text_.remove_prefix(token.size());
    return true;
  }

  Rational closed_by(std::string_view token) {
    Rational result = disjunction();
    if (!take(token)) throw std::invalid_argument("missing " + std::string(token));
    return result;
  }

  Rational disjunction() {
    Rational result = conjunction();
    while (take("|")) result = std::max(result, conjunction());
    return result;
  }

  Rational conjunction() {
    Rational result = relation();
    while (take("&")) result *= relation();
    return result;
  }

  Rational relation() {
    Rational left = sum();
    if (take("<=")) return left <= sum();
    if (take(">=")) return left >= sum();
    if (take("!=")) return left != sum();
    if (take("<")) return left < sum();
    if (take(">")) return left > sum();
    if (take("=")) return left == sum();
    return left;
  }

  Rational sum() {
    Rational result = product();
    while (take("+") || text_.starts_with('-')) result += product();
    return result;
  }

  Rational product() {
    Rational result = atom();
    while (true) {
      if (take("*")) {
        result *= atom();
      } else if (take("/")) {
        result /= atom();
      } else {
        return result;
      }
    }
  }

  Rational atom() {
    if (take("-")) return -atom();
    if (take("(")) return closed_by(")");
    if (take("true")) return 1;
    if (take("false")) return 0;
    if (take("pow(")) {
      const Rational base = closed_by(",");
      return value_of({{1, {{0, closed_by(")").get_num().get_ui()}}}}, {base});
    }
    for (Variable variable = 0; variable < kVariables; ++variable) {
      if (take(kNames[variable])) return point_[variable];
    }
    const std::string digits(text_.substr(0, text_.find_first_not_of("0123456789")));
    take(digits);
    return Rational(digits);
  }

  std::string_view text_;
  const Point& point_;
};

}  // namespace parapet::samples
