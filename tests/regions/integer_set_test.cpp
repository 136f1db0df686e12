#include "regions/integer_set.h"

#include <catch2/catch.hpp>
#include <random>
#include <set>
#include <thread>

#include "support/error.h"

namespace parapet {
namespace {

using Points = std::vector<IntegerPoint>;

const std::vector<std::string> xyz{"x", "y", "z"};

Polynomial coordinate(Variable i) { return Polynomial::variable(i); }
Formula at_most(const Polynomial& a, const Polynomial& b) { return Formula::atom(a - b, Relation::AtMost); }
Formula equal(const Polynomial& a, const Polynomial& b) { return Formula::atom(a - b, Relation::Equal); }
Formula cube(std::size_t dimension, long lower, long upper) { return inside(Box(dimension, {lower, upper})); }
Point as_rational(const IntegerPoint& point) { return {point.begin(), point.end()}; }

/// Evaluates what `describe` writes, on its own reading of PRISM's syntax. The variables are x, y and z.
class TextEvaluator {
 public:
  TextEvaluator(std::string_view text, IntegerPoint point) : rest_(text), point_(std::move(point)) {}

  bool holds() {
    const bool result = disjunction() != 0;
    if (!rest_.empty()) FAIL("left over: " << rest_);
    return result;
  }

 private:
  bool take(std::string_view word) {
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }
  Rational closed(const Rational& value) {
    if (!take(")")) FAIL("no closing parenthesis at: " << rest_);
    return value;
  }
  Rational disjunction() {
    Rational value = conjunction();
    while (take(" | ")) value += conjunction();
    return value;
  }
  Rational conjunction() {
    Rational value = relation();
    while (take(" & ")) value *= relation();
    return value;
  }
  Rational relation() {
    Rational left = sum();
    if (take("<=")) return left <= sum() ? 1 : 0;
    if (take(">=")) return left >= sum() ? 1 : 0;
    if (take("<")) return left < sum() ? 1 : 0;
    if (take("=")) return left == sum() ? 1 : 0;
    return left;
  }
  Rational sum() {
    Rational value = product();
    while (rest_.starts_with('-') || take("+")) value += product();
    return value;
  }
  Rational product() {
    Rational value = primary();
    while (take("*")) value *= primary();
    while (take("/")) value /= primary();
    return value;
  }
  Rational primary() {
    if (take("-")) return -primary();
    if (take("true")) return 1;
    if (take("false")) return 0;
    if (take("(")) return closed(disjunction());
    if (take("floor(")) return floor(closed(sum()));
    if (take("mod(")) {
      const Rational dividend = sum();
      take(",");
      const Rational divisor = closed(sum());
      return dividend - divisor * floor(Rational(dividend / divisor));
    }
    for (Variable i = 0; i < point_.size(); ++i) {
      if (take(xyz[i])) return point_[i];
    }
    const std::string digits(rest_.substr(0, rest_.find_first_not_of("0123456789")));
    take(digits);
    return Rational(digits);
  }

  std::string_view rest_;
  IntegerPoint point_;
};

/// Random subsets of a small cube, in which every answer can be found by trying all points.
class Cube {
 public:
  Cube(std::size_t dimension, unsigned seed) : dimension_(dimension), reach_(dimension == 3 ? 3 : 6), random_(seed) {
    for (std::size_t i = 0; i < dimension; ++i) {
      Points longer;
      for (const IntegerPoint& start : points_) {
        for (long value = -reach_; value <= reach_; ++value) longer.emplace_back(start).push_back(value);
      }
      points_ = longer;
    }
  }

  Formula whole() const { return cube(dimension_, -reach_, reach_); }
  Formula random_part() { return whole() & ((atom() & atom()) | (atom() & atom())); }

  Points where(const std::function<bool(const IntegerPoint&)>& holds) const {
    Points result;
    std::ranges::copy_if(points_, std::back_inserter(result), holds);
    return result;
  }
  Points where(const Formula& formula) const {
    return where([&](const IntegerPoint& point) { return formula.holds_at(as_rational(point)); });
  }

  /// Checks all that `set` tells of itself.
  void expect(const IntegerSet& set, const Points& expected, const Formula& context) const {
    REQUIRE(set.points() == expected);
    REQUIRE(set.count() == expected.size());
    REQUIRE(set.is_empty() == expected.empty());
    REQUIRE(where([&](const IntegerPoint& point) { return set.contains(point); }) == expected);
    REQUIRE(where(set.formula()) == expected);

    Points from_parts;
    for (const IntegerSet& part : set.convex_parts()) std::ranges::copy(part.points(), std::back_inserter(from_parts));
    std::ranges::sort(from_parts);
    REQUIRE(from_parts == expected);

    const std::string text = set.describe(xyz, IntegerSet(dimension_, context));
    INFO(text);
    REQUIRE(std::ranges::all_of(where(context), [&](const IntegerPoint& point) {
      return TextEvaluator(text, point).holds() == std::ranges::binary_search(expected, point);
    }));

    if (expected.empty()) return;
    REQUIRE(set.simplest() == std::ranges::min(expected, {}, [](const IntegerPoint& point) {
              long sum = 0;
              for (const long value : point) sum += std::abs(value);
              return sum;
            }));
    for (Variable i = 0; i < dimension_; ++i) {
      const auto [low, high] = std::ranges::minmax(expected, {}, [&](const IntegerPoint& point) { return point[i]; });
      REQUIRE(set.range(i).lower == low[i]);
      REQUIRE(set.range(i).upper == high[i]);
    }
  }

 private:
  long between(long lower, long upper) { return lower + static_cast<long>(random_() % (upper - lower + 1)); }
  Formula atom() {
    Polynomial sum = between(-6, 6);
    for (Variable i = 0; i < dimension_; ++i) sum = sum + between(-3, 3) * coordinate(i);
    return Formula::atom(sum, static_cast<Relation>(between(0, 5)));
  }

  std::size_t dimension_;
  long reach_;
  std::mt19937 random_;
  Points points_{{}};
};

TEST_CASE("operations on integer sets agree with trying every point") {
  for (unsigned seed = 0; seed < 48; ++seed) {
    INFO("seed " << seed);
    const std::size_t dimension = seed % 4;
    Cube space(dimension, seed);
    const Formula f = space.random_part();
    const Formula g = space.random_part();
    const IntegerSet a(dimension, f);
    const IntegerSet b(dimension, g);
    space.expect(a, space.where(f), g);
    space.expect(a & b, space.where(f & g), f);
    space.expect(a | b, space.where(f | g), space.whole());
    space.expect(a - b, space.where(f & !g), f | g);
    REQUIRE(a.is_subset_of(b) == space.where(f & !g).empty());
    REQUIRE(((a - b) | (a & b)) == a);
  }
}

TEST_CASE("a cylinder holds the points that have a partner in the set") {
  for (unsigned seed = 0; seed < 45; ++seed) {
    INFO("seed " << seed);
    const std::size_t dimension = 1 + seed % 3;
    const Variable along = seed / 3 % dimension;
    Cube space(dimension, seed);
    const Formula f = space.random_part();
    const auto flattened = [&](IntegerPoint point) {
      point[along] = 0;
      return point;
    };
    std::set<IntegerPoint> shadow;
    for (const IntegerPoint& point : space.where(f)) shadow.insert(flattened(point));
    const IntegerSet whole(dimension, space.whole());
    const IntegerSet cylinder = IntegerSet(dimension, f).cylinder({along});
    const auto is_shaded = [&](const IntegerPoint& point) { return shadow.contains(flattened(point)); };
    space.expect(whole & cylinder, space.where(is_shaded), space.whole());
    space.expect(whole - cylinder, space.where(std::not_fn(is_shaded)), space.whole());
  }
}

TEST_CASE("large simplices are counted as binomial coefficients") {
  const Polynomial x = coordinate(0);
  const Polynomial y = coordinate(1);
  const long n = 1'000'000'000'000;
  CHECK(IntegerSet(2, cube(2, 0, n) & at_most(x + y, n)).count() == Integer(n + 1) * (n + 2) / 2);
  CHECK(IntegerSet(3, cube(3, 0, 5000) & at_most(x + y + coordinate(2), 5000)).count() == 5001L * 5002 * 5003 / 6);
  CHECK(IntegerSet(3, cube(3, 1, n)).count() == Integer(n) * n * n);
}

TEST_CASE("sets are described as a person would write them") {
  const Polynomial x = coordinate(0);
  const Polynomial y = coordinate(1);
  const auto described = [](std::size_t dimension, const Formula& formula) {
    return IntegerSet(dimension, formula).describe(xyz, IntegerSet(dimension, cube(dimension, 1, 20)));
  };
  for (const std::size_t dimension : {1, 2}) {
    CHECK(described(dimension, at_most(x, 30)) == "true");
    CHECK(described(dimension, at_most(30, x)) == "false");
    CHECK(described(dimension, at_most(x, 1)) == "x=1");
    CHECK(described(dimension, at_most(5, x) & at_most(x, 20)) == "x>=5");
    CHECK(described(dimension, at_most(5, x) & at_most(x, 8)) == "5<=x & x<=8");
    CHECK(described(dimension, equal(x, 3) | equal(x, 1)) == "x=1 | x=3");
    CHECK(described(dimension, equal(x, 3) | equal(x, 1) | equal(x, 2)) == "x<=3");
  }
  CHECK(described(2, at_most(6, x) & at_most(x, y)) == "6<=x & x<=y");
  CHECK(described(2, at_most(2 * x + 1, y)) == "2*x<y");
  CHECK(described(2, at_most(x, y + 3)) == "x<=y+3");
  CHECK(described(2, equal(x + 3, y)) == "x+3=y");
  CHECK(described(2, at_most(x, 4) | at_most(9, y)) == "x<=4 | y>=9");
  CHECK(IntegerSet(2, equal(x, 2 * y)).cylinder({1}).describe(xyz, IntegerSet(2, Formula())) == "mod(x,2)=0");
}

TEST_CASE("an unbounded set has a simplest point and open ranges") {
  const IntegerSet wedge(2, at_most(7, coordinate(0) + 2 * coordinate(1)) & at_most(0, coordinate(0)));
  CHECK_FALSE(wedge.is_bounded());
  CHECK(wedge.simplest() == IntegerPoint{0, 4});
  CHECK(wedge.range(0).lower == 0);
  CHECK_FALSE(wedge.range(0).upper);
  CHECK_FALSE(wedge.range(1).lower);
  CHECK(wedge.slice(1, 2).range(0).lower == 3);
  CHECK(IntegerSet::only({1, 3}).is_subset_of(wedge));
}

TEST_CASE("what does not fit is undecided") {
  const Rational huge("100000000000000000000");
  CHECK_THROWS_AS(IntegerSet(1, at_most(coordinate(0), huge)), Undecided);
  CHECK_THROWS_AS(IntegerSet(2, at_most(INT64_MAX, coordinate(0)) & at_most(2 * coordinate(0), coordinate(1))),
                  Undecided);
  CHECK_THROWS_AS(IntegerSet(2, equal(coordinate(0), 2 * coordinate(1))).cylinder({1}).formula(), Undecided);
}

TEST_CASE("threads may peel one set at the same time") {
  const IntegerSet square(2, cube(2, 0, 19));
  std::vector<Integer> counts(3);
  const auto peel = [&](Integer& count) {
    for (IntegerSet rest = square; !rest.is_empty();) {
      const IntegerPoint point = *rest.simplest();
      const IntegerSet diagonal = rest.where({{{-1, -1}, point[0] + point[1]}});
      count += diagonal.count();
      rest = rest - diagonal;
    }
  };
  {
    std::vector<std::jthread> threads;
    threads.reserve(counts.size());
    for (Integer& count : counts) threads.emplace_back(peel, std::ref(count));
  }
  CHECK(counts == std::vector<Integer>(3, 400));
}

}  // namespace
}  // namespace parapet
