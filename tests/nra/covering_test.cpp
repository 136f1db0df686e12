// The patches are the places where each of some polynomials is greatest. A covering must find all that have an
// interior.
#include "nra/covering.h"

#include <algorithm>
#include <catch2/catch.hpp>
#include <random>

namespace parapet::covering_test {
namespace {

using Heights = std::vector<Polynomial>;
using Winners = std::set<std::size_t>;

const Polynomial x = Polynomial::variable(0);
const Polynomial y = Polynomial::variable(1);
const Box square(2, {0, 1});

Formula where_greatest(const Heights& heights, std::size_t winner, Relation relation) {
  std::vector<Formula> parts;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    if (i != winner) parts.push_back(Formula::atom(heights[winner] - heights[i], relation));
  }
  return Formula::all_of(parts);
}

std::optional<Winners> winners_on(const RealSet& set, const Heights& heights) {
  std::vector<std::size_t> found;
  const auto find = [&](const Point& point) {
    REQUIRE(set.contains(point));
    const auto best = std::ranges::max_element(heights, {}, [&](const Polynomial& height) { return height.at(point); });
    found.push_back(best - heights.begin());
    return where_greatest(heights, found.back(), Relation::AtLeast);
  };
  const auto used = nra::cylindrical_covering(set, find, {});
  if (!used) return std::nullopt;
  Winners winners;
  for (const std::size_t call : *used) winners.insert(found[call]);
  return winners;
}

/// Positive just in a disc.
Polynomial island(const Rational& across, const Rational& up, const Rational& squared_radius) {
  return squared_radius - (x - across).pow(2) - (y - up).pow(2);
}

TEST_CASE("a covering finds an island of any size, but not a single point") {
  const Rational tiny = power(10, -30);
  const Heights heights{0, island(fraction(3, 17), fraction(5, 19), tiny), island(fraction(1, 2), fraction(1, 2), 0),
                        island(fraction(13, 17), fraction(1, 19), -tiny)};
  CHECK(winners_on({square, {}}, heights) == Winners{0, 1});
}

TEST_CASE("a covering finds what opens between two patches, at the border, or on a thin strip") {
  const Rational tiny = power(10, -12);
  CHECK(winners_on({square, {}}, {y - x, x - y, tiny - (x - fraction(2, 11)).pow(2)}) == Winners{0, 1, 2});
  CHECK(winners_on({square, {}}, {0, tiny - y - (x - fraction(2, 11)).pow(2)}) == Winners{0, 1});
  CHECK(winners_on({square, {}}, {0, tiny - (2 * x * x - 1).pow(2)}) == Winners{0, 1});
  CHECK(winners_on({square, {}}, {0, 2 * x - 1, 1 - 2 * x}) == Winners{1, 2});
}

TEST_CASE("a covering looks only at its set, which may be in pieces") {
  const RealSet two_discs{square, Formula::atom(island(0, 0, fraction(1, 100)), Relation::Greater) |
                                      Formula::atom(island(1, 1, fraction(1, 100)), Relation::Greater)};
  CHECK(winners_on(two_discs, {fraction(1, 2), 1 - x - y, x + y - 1}) == Winners{1, 2});
}

TEST_CASE("a covering needs a set in a plane, and moderate degrees") {
  const Heights heights{x, y};
  CHECK_FALSE(winners_on({{{0, 1}, {1, 1}}, {}}, heights));
  CHECK_FALSE(winners_on({Box(3, {0, 1}), {}}, heights));
  CHECK_FALSE(winners_on({square, Formula::atom(x + y, Relation::Less)}, heights));
  CHECK_FALSE(winners_on({square, {}}, {x, y.pow(50)}));
  CHECK(winners_on({{{0, 1}, {0, 1}, {1, 1}}, {}}, heights) == Winners{0, 1});
}

TEST_CASE("a covering finds the patches that Z3 finds") {
  std::mt19937 random(7);
  const auto pick = [&](int least, int most) { return std::uniform_int_distribution(least, most)(random); };
  const auto solver = make_solver(Backend::Z3);
  for (int round = 0; round < 40; ++round) {
    CAPTURE(round);
    std::set<Polynomial> distinct;
    for (int count = pick(2, 8); count > 0; --count) {
      Polynomial height = fraction(pick(-2, 2), 16);
      const Polynomial u = x - fraction(pick(0, 7), 7);
      const Polynomial v = y - fraction(pick(0, 6), 6);
      for (const Polynomial& term : {u, v, u * v, u * u, v * v}) height = height + pick(0, 1) * (pick(-4, 2) * term);
      distinct.insert(height);
    }
    const Heights heights(distinct.begin(), distinct.end());
    const RealSet set{square, round % 3 == 0 ? Formula::atom(8 * x * y - 1, Relation::Less) : Formula()};
    Winners expected;
    for (std::size_t i = 0; i < heights.size(); ++i) {
      const Sentence alone{{"x", "y"}, {set.formula(), where_greatest(heights, i, Relation::Greater)}};
      const Solution::Status status = solver->solve(alone, 0, {}).status;
      REQUIRE(status != Solution::Status::Unknown);
      if (status != Solution::Status::Unsatisfiable) expected.insert(i);
    }
    REQUIRE(winners_on(set, heights) == expected);
  }
}

}  // namespace
}  // namespace parapet::covering_test
