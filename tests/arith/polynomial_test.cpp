#include "arith/polynomial.h"

#include <catch2/catch.hpp>
#include <future>

#include "samples.h"
#include "support/error.h"

using namespace parapet;
using namespace parapet::samples;

namespace {

const Polynomial p = Polynomial::variable(0);
const Polynomial q = Polynomial::variable(1);

}  // namespace

TEST_CASE("arithmetic on polynomials is arithmetic on their values") {
  Sampler sample(2);
  for (int round = 0; round < 1000; ++round) {
    const auto first = sample.monomials();
    const auto second = sample.monomials();
    const Polynomial a = Polynomial::sum_of(first), b = Polynomial::sum_of(second);
    Point point = sample.point();
    const Rational x = value_of(first, point), y = value_of(second, point);
    CHECK((a + b).at(point) == x + y);
    CHECK((a - b).at(point) == x - y);
    CHECK((a * -b).at(point) == -x * y);
    CHECK(a.pow(3).at(point) == x * x * x);
    CHECK(value_of(a.monomials(), point) == x);
    CHECK(a.constant_term() == value_of(first, Point(kVariables)));
    CHECK(a.renamed({3, 0, 0, 1}).at(point) == value_of(first, {point[3], point[0], point[0], point[1]}));
    const Rational substituted = a.substitute(1, b).at(point);
    point[1] = y;
    CHECK(substituted == value_of(first, point));
  }
}

TEST_CASE("a polynomial has one form, however it was made") {
  Sampler sample(3);
  for (int round = 0; round < 500; ++round) {
    const Polynomial a = sample.polynomial(), b = sample.polynomial();
    const Polynomial again = a + b.pow(round % 2 + 1) * p.pow(300) - p.pow(300) * b.pow(round % 2 + 1);
    CHECK(again == a);
    CHECK(again.hash() == a.hash());
    CHECK(again.variables() == a.variables());
    CHECK(!(again < a || a < again));
    CHECK(int{a < b} + int{b < a} + int{a == b} == 1);
    CHECK((a * b).derivative(2) == a.derivative(2) * b + a * b.derivative(2));
  }
}

TEST_CASE("a polynomial tells its shape") {
  const Polynomial f = fraction(-2, 3) * p * p * q + 4 * q - 2;
  CHECK(f.size() == 3);
  CHECK(f.degree(0) == 2);
  CHECK(f.degree(7) == 0);
  CHECK(f.total_degree() == 3);
  CHECK(!f.is_multi_affine());
  CHECK((p * q - p).is_multi_affine());
  CHECK(f.primitive() == 6 * q - p * p * q - 3);
  CHECK(f.derivative(1) == fraction(-2, 3) * p * p + 4);
  CHECK(f.coefficients(0) == std::vector<Polynomial>{4 * q - 2, 0, fraction(-2, 3) * q});
  CHECK(Polynomial().size() == 0);
  CHECK_THROWS_AS(f.at({1}), InternalError);
}

TEST_CASE("variables may have any number, and there may be many") {
  std::vector<Monomial> monomials;
  Point point;
  for (Variable variable = 0; variable < 300; ++variable) {
    monomials.push_back({1, {{variable, 1}}});
    point.emplace_back(variable);
  }
  const Polynomial far = Polynomial::variable(1000000000);
  CHECK((Polynomial::sum_of(monomials) * far).substitute(1000000000, 2).at(point) == 299 * 300);
}

TEST_CASE("a power too large for memory is refused") {
  CHECK_THROWS_AS((p + 1).pow(1000000), Undecided);
  CHECK_THROWS_AS(p.pow(4000000000U), Undecided);
}

TEST_CASE("common factors are found, and factors multiply back") {
  Sampler sample(4);
  for (int round = 0; round < 300; ++round) {
    const Polynomial a = sample.nonzero_polynomial(), b = sample.polynomial(), common = sample.nonzero_polynomial();
    const Cofactors parts = cofactors(a * common, b * common);
    CHECK(parts.common * parts.first == a * common);
    CHECK(parts.common * parts.second == b * common);
    CHECK(divide(parts.common, common));
    CHECK(gcd(parts.first, parts.second) == 1);
    CHECK(divide(b * common, common) == b);
    CHECK(divide(b * common + 1, common).has_value() == common.is_constant());

    const Factorisation found = factor(a * a * common);
    Polynomial product = found.constant;
    for (const auto& [base, exponent] : found.factors) {
      CHECK((base == base.primitive() && base.leading_coefficient() > 0));
      product = product * base.pow(exponent);
    }
    CHECK(product == a * a * common);
  }
  CHECK(factor(p.pow(12) - 1).factors.size() == 6);  // One for each divisor of 12.
}

TEST_CASE("a resultant is the product of the values at the other's roots") {
  Sampler sample(5);
  for (int round = 0; round < 200; ++round) {
    const Polynomial f = sample.nonzero_polynomial();
    const Rational root = sample.number();
    CHECK(resultant((p - q) * (p - root), f, 0) == f.substitute(0, q) * f.substitute(0, root));
  }
}

TEST_CASE("arithmetic on rational functions is arithmetic on their values, in one form") {
  Sampler sample(6);
  for (int round = 0; round < 300; ++round) {
    const RationalFunction shared(1, sample.nonzero_polynomial(1));
    const RationalFunction a = sample.function() * shared, b = sample.function() * shared;
    CHECK(a + b - b == a);
    CHECK((a + b - b).hash() == a.hash());
    CHECK(RationalFunction(a.numerator() * (3 - q), a.denominator() * (3 - q)) == a);
    if (!b.is_zero()) CHECK(a / b * b == a);
    const Point point = sample.point();
    const auto x = a.at(point), y = b.at(point);
    if (!x || !y) continue;
    CHECK((a + b).at(point) == Rational(*x + *y));
    CHECK((a * b).at(point) == Rational(*x * *y));
    CHECK(a.substitute(0, point[0]).value().at(point) == x);
    CHECK(TextEvaluator::value(a.to_string(kNames), point) == *x);
  }
}

TEST_CASE("a rational function knows its poles and its derivative") {
  const RationalFunction f(p, (1 - q).pow(2));
  CHECK(!f.at({1, 1}));
  CHECK(!f.substitute(1, 1));
  CHECK(f.derivative(1) == RationalFunction(2 * p, (1 - q).pow(3)));
  CHECK(f.derivative(0) == RationalFunction(1, (1 - q).pow(2)));
  CHECK(f.derivative(2).is_zero());
  CHECK(RationalFunction(p - 1, 2 - 2 * p).constant() == fraction(-1, 2));
  CHECK(RationalFunction(p, 2).denominator() == 1);
}

TEST_CASE("text is as a person would write it") {
  CHECK((1 - p).to_string(kNames) == "1-p");
  CHECK((2 * p * p - 1).to_string(kNames) == "2*p*p-1");
  CHECK((fraction(1, 3) * p.pow(5) * q).to_string(kNames) == "1/3*pow(p,5)*q");
  CHECK(RationalFunction(p, 1 - q).to_string(kNames) == "p/(1-q)");
  CHECK(RationalFunction(p + 1, 2 * q).to_string(kNames) == "(p+1)/(2*q)");
}

TEST_CASE("a long sum is written in groups") {
  const std::string text = (p - q + 1).pow(50).to_string(kNames);
  CHECK(text.starts_with("(("));
  CHECK(TextEvaluator::value(text, {fraction(1, 2), 3}) == power(fraction(-3, 2), 50));
}

TEST_CASE("polynomials outlive the thread that made them") {
  const Polynomial base = (p + 3 * q).pow(40);
  std::vector<std::future<Polynomial>> squares(8);
  for (auto& square : squares) square = std::async(std::launch::async, [&] { return base * base; });
  for (auto& square : squares) CHECK(square.get().at({1, 1}) == power(4, 80));
}
