#include "encodings/root_functions.h"

#include <catch2/catch.hpp>

#include "../pmdp/examples.h"
#include "pmdp/reduce.h"

namespace parapet::examples {
namespace {

using Functions = std::vector<RationalFunction>;

std::vector<Functions> forms_on(const Pmdp& pmdp, const RealSet& face) {
  return root_functions(pmdp, face, Decider(make_solver(Backend::Z3), {}));
}

bool same_functions(const Functions& a, const Functions& b) {
  return std::is_permutation(a.begin(), a.end(), b.begin(), b.end());
}

Rational greatest_at(const Functions& functions, const Point& point) {
  Rational best = 0;
  for (const RationalFunction& function : functions) best = std::max(best, function.at(point).value());
  return best;
}

/// One state that tries for the goal with any of `chances`, and with probability `q` tries again instead.
Pmdp retries(const Functions& chances) {
  Sketch sketch;
  const auto s = sketch.states(1);
  for (const RationalFunction& chance : chances) sketch.choice(s[0], {{q, s[0]}, {(1 - q) * chance, kGoal}});
  return sketch.builder.build(s);
}

TEST_CASE("the gambler's ruin has its closed form") {
  CHECK(forms_on(gamblers_ruin(4, 2), open_square()).front() == Functions{p * p / (p * p + (1 - p) * (1 - p))});
}

TEST_CASE("closed forms give the value at every point") {
  std::mt19937 random(5);
  for (int round = 0; round < 80; ++round) {
    CAPTURE(round);
    const Pmdp pmdp = make_contracting(random_pmdp(random, 1 + round % 5, WeightKinds::MultiAffine), {});
    const std::vector<Functions> forms = forms_on(pmdp, open_square());
    for (int sample = 0; sample < 12; ++sample) {
      const Point point = random_point(random);
      const Optimal optimal = solve(pmdp, point, {});
      for (std::size_t root = 0; root < forms.size(); ++root) {
        REQUIRE(greatest_at(forms[root], point) == optimal.values[index(pmdp.roots()[root])]);
      }
    }
  }
}

TEST_CASE("a function that only ties is dropped, and one that wins on a sliver is kept") {
  CHECK(same_functions(forms_on(retries({half, p, 1 - p}), open_square())[0], {p, 1 - p}));
  const RationalFunction sliver = Rational(fraction(3, 7) + power(10, -12));
  const Functions crossing{p, 3 * (1 - p) / 4, sliver};
  CHECK(same_functions(forms_on(retries(crossing), open_square())[0], crossing));
}

TEST_CASE("of many tangent planes to a bowl, those are kept whose cells are reached") {
  Functions planes;
  for (int i = 1; i <= 6; ++i) {
    for (int j = 1; j <= 6; ++j) {
      const RationalFunction a = fraction(i, 7);
      const RationalFunction b = fraction(j, 7);
      planes.push_back((2 + a * (2 * p * q - a) + b * (2 * p * p - b)) / 8);
    }
  }
  // A plane wins where (p*q, p*p) is nearer to its (a, b) than to any other. That point is anywhere above a parabola.
  Functions winners;
  for (int i = 1; i <= 6; ++i) {
    for (int j = 1; j <= 6; ++j) {
      const Rational least_a = i == 1 ? Rational(0) : fraction(2 * i - 1, 14);
      const Rational most_b = j == 6 ? Rational(1) : fraction(2 * j + 1, 14);
      if (least_a * least_a < most_b) winners.push_back(planes[6 * (i - 1) + j - 1]);
    }
  }
  CHECK(same_functions(forms_on(retries(planes), open_square())[0], winners));
}

TEST_CASE("independent choices do not multiply") {
  Sketch sketch;
  auto s = sketch.states(40);
  s.push_back(kGoal);
  RationalFunction left = 1;
  RationalFunction right = 1;
  for (std::size_t i = 0; i < 40; ++i) {
    sketch.choice(s[i], {{p, s[i + 1]}});
    sketch.choice(s[i], {{1 - p, s[i + 1]}});
    left = left * p;
    right = right * (1 - p);
  }
  CHECK(same_functions(forms_on(sketch.builder.build({s[0]}), open_square())[0], {left, right}));
}

TEST_CASE("on an edge of the box, the fixed coordinate is put in") {
  const RealSet edge = open_square() & comparison(p, Relation::Equal, fraction(1, 3));
  CHECK(forms_on(retries({p, 1 - p}), edge)[0] == Functions{fraction(2, 3)});
}

TEST_CASE("a face of irrational points has its own best functions") {
  // p is 1/2 plus or minus the square root of 1/8.
  const RealSet two_lines = open_square() & comparison(8 * p * (1 - p), Relation::Equal, 1);
  CHECK(same_functions(forms_on(retries({fraction(4, 5), p, 1 - p}), two_lines)[0], {p, 1 - p}));
}

}  // namespace
}  // namespace parapet::examples
