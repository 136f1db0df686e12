#include "arith/algebraic.h"

#include <catch2/catch.hpp>
#include <set>

#include "arith/bernstein.h"
#include "samples.h"

using namespace parapet;
using namespace parapet::samples;

namespace {

const Polynomial x = Polynomial::variable(0);
const Polynomial y = Polynomial::variable(1);
const Polynomial z = Polynomial::variable(2);

/// The number whose square is |`square`|, with the sign of `square`.
Algebraic signed_root(const Rational& square) {
  return Algebraic::root_of(x * x - Rational(abs(square)), square < 0 ? Interval{-100, 0} : Interval{0, 100}).value();
}

Box random_box(Sampler& sample) {
  Box box;
  for (const Rational& lower : sample.point()) box.push_back({lower, lower + abs(sample.number())});
  return box;
}

}  // namespace

TEST_CASE("roots come once each and in order, with the ends included") {
  Sampler sample(7);
  for (int round = 0; round < 100; ++round) {
    Polynomial product = z * z + 1;
    std::set<Rational> squares;
    for (int i = 0; i < 5; ++i) {
      const Rational square = abs(sample.number());
      product = product * (z * z - square);
      if (square <= 1) squares.insert(-square);
      if (square <= 4) squares.insert(square);
    }
    const std::vector<Algebraic> roots = roots_in(product, {-1, 2});
    REQUIRE(roots.size() == squares.size());
    auto root = roots.begin();
    for (const Rational& square : squares) {
      const auto [lower, upper] = (root++)->refined(power(10, -9)).interval();
      CHECK((lower * abs(lower) <= square && square <= upper * abs(upper) && upper - lower <= power(10, -9)));
    }
  }
}

TEST_CASE("roots that nearly coincide are told apart") {
  // Mignotte's polynomial is irreducible, and has two roots within 10^-20 of 1/100.
  const std::vector<Algebraic> roots = roots_in(x.pow(20) - 2 * (100 * x - 1).pow(2), {0, 1});
  REQUIRE(roots.size() == 2);
  CHECK(simplest_between(roots[0], roots[1]) == fraction(1, 100));
}

TEST_CASE("a root is named only by an interval that holds no other") {
  CHECK(!Algebraic::root_of(x * x - 2, {-2, 2}));
  CHECK(!Algebraic::root_of(x * x - 2, {2, 3}));
  CHECK(!Algebraic::root_of(x * x - 2, {2, 1}));
  CHECK(!Algebraic::root_of(0, {0, 1}));
  CHECK(Algebraic::root_of(4 * x * x - 1, {0, 1}).value().rational() == fraction(1, 2));
  CHECK(Algebraic::root_of((x - 5) * (2 - x * x).pow(2), {1, 2}).value().polynomial() == x * x - 2);
}

TEST_CASE("square roots compare as their squares do") {
  Sampler sample(8);
  for (int round = 0; round < 500; ++round) {
    const Rational a = sample.number(), b = round % 5 == 0 ? a : sample.number();
    CHECK(compare(signed_root(a), signed_root(b).refined(fraction(1, round + 1))) == sgn(a - b));
    if (a >= b) continue;
    const Rational between = simplest_between(signed_root(a), signed_root(b));
    CHECK((a < between * abs(between) && between * abs(between) < b));
  }
  CHECK(simplest_between(signed_root(2), signed_root(3)) == fraction(3, 2));
}

TEST_CASE("signs are exact at several irrational coordinates") {
  const Rational tiny = power(10, -80);
  const RealPoint point = {signed_root(2), signed_root(3), signed_root(6), fraction(1, 2)};
  const Polynomial half = Polynomial::variable(3);
  for (const Polynomial& zero : {x * y - z, x * z * half - y, (x + y).pow(2) - 5 - 2 * z, x.pow(10) - 32}) {
    CHECK(sign_at(zero, point) == 0);
    CHECK(sign_at(zero + tiny, point) == 1);
    CHECK(sign_at(zero - tiny * x, point) == -1);
  }
  CHECK(sign_at(x * y + z, point) == 1);  // It vanishes at a conjugate of the point.
  CHECK(sign_at(x + y, {signed_root(2), signed_root(-2)}) == 0);
  CHECK(sign_at(x - y, {signed_root(2), signed_root(-2)}) == 1);
  const Algebraic cube_root = Algebraic::root_of(x.pow(3) - 2, {1, 2}).value();
  CHECK(sign_at(x * x - y, {cube_root, Algebraic::root_of(x.pow(3) - 4, {1, 2}).value()}) == 0);
}

TEST_CASE("zero is recognised at four coordinates of degree four") {
  const Polynomial minimal = 3 * x.pow(4) + x - 1;
  const auto root = [&](const Polynomial& inverse, const Interval& interval) {
    return Algebraic::root_of(minimal.substitute(0, inverse), interval).value();
  };
  // With the root a in [0, 1]: a, 1 - a, 1 + a and 2 a.
  const RealPoint point = {root(x, {0, 1}), root(1 - x, {0, 1}), root(x - 1, {1, 2}), root(x * fraction(1, 2), {0, 2})};
  const Polynomial zero = 2 * y * z - 2 + x * Polynomial::variable(3);
  CHECK(sign_at(zero, point) == 0);
  CHECK(sign_at(zero - power(10, -300), point) == -1);
}

TEST_CASE("a tiny value is not taken for zero") {
  // sqrt(2) - sqrt(3) is a unit, so its powers are tiny, although their coefficients are large and whole.
  for (unsigned exponent = 1; exponent < 200; exponent += 11) {
    CHECK(sign_at((x - y).pow(exponent), {signed_root(2), signed_root(3)}) == (exponent % 2 == 0 ? 1 : -1));
  }
}

TEST_CASE("products of square roots compare as their squares do") {
  Sampler sample(9);
  for (int round = 0; round < 200; ++round) {
    const Rational a = sample.number(), b = sample.number(), c = round % 2 == 0 ? Rational(a * b) : sample.number();
    CHECK(sign_at(x * y - z, {signed_root(a), signed_root(b), signed_root(c)}) == sgn(a * b - c));
  }
}

TEST_CASE("Bernstein coefficients enclose the values in the box") {
  Sampler sample(10);
  for (int round = 0; round < 300; ++round) {
    const auto monomials = sample.monomials();
    const Box box = random_box(sample);
    const Interval range = bernstein_range(Polynomial::sum_of(monomials), box).value();
    for (int i = 0; i < 10; ++i) {
      Point point;
      for (const auto& [lower, upper] : box) point.emplace_back(lower + (upper - lower) * sample.between(0, 4) / 4);
      CHECK((range.lower <= value_of(monomials, point) && value_of(monomials, point) <= range.upper));
    }
  }
}

TEST_CASE("the Bernstein range of a multi-affine polynomial is that of its corners") {
  Sampler sample(11);
  for (int round = 0; round < 200; ++round) {
    const auto monomials = sample.monomials(1);
    const Box box = random_box(sample);
    std::set<Rational> values;
    for (unsigned corner = 0; corner < 1U << kVariables; ++corner) {
      Point point;
      for (const auto& [lower, upper] : box) point.push_back((corner >> point.size() & 1U) != 0 ? upper : lower);
      values.insert(value_of(monomials, point));
    }
    CHECK(bernstein_range(Polynomial::sum_of(monomials), box) == Interval{*values.begin(), *values.rbegin()});
  }
}

TEST_CASE("Bernstein ranges match those worked out by hand") {
  CHECK(bernstein_range(x * (1 - x), {{0, 1}}) == Interval{0, fraction(1, 2)});
  CHECK(bernstein_range(x * (1 - x), {{0, fraction(1, 2)}}) == Interval{0, fraction(1, 4)});
  const Box box = {{fraction(1, 3), fraction(1, 2)}, {fraction(1, 7), 1}};
  const Polynomial rising = (x + 1).pow(100) * (y + 1).pow(100);
  CHECK(bernstein_range(rising, box) == Interval{power(fraction(32, 21), 100), power(3, 100)});
  CHECK(!bernstein_range(rising, box, 101 * 101 - 1));
}
