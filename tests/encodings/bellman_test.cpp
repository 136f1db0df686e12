#include "encodings/bellman.h"

#include <catch2/catch.hpp>

#include "../pmdp/examples.h"
#include "pmdp/reduce.h"

namespace parapet::examples {
namespace {

bool is_satisfiable(const Pmdp& pmdp, Relation relation, const RationalFunction& bound, const Formula& face) {
  Sentence sentence{{"p", "q"}, {face}};
  const Formula threshold = encode_threshold(pmdp, relation, bound, sentence, {});
  sentence.assertions.push_back(threshold);
  const Solution solution = make_solver(Backend::Z3)->solve(sentence, 2, {});
  REQUIRE(solution.status != Solution::Status::Unknown);
  return solution.status == Solution::Status::Satisfiable;
}

Formula only(const Point& point) { return inside({{point[0], point[0]}, {point[1], point[1]}}); }

TEST_CASE("at a point, the sentence is satisfiable just if the best policy meets the threshold") {
  std::mt19937 random(6);
  for (int round = 0; round < 30; ++round) {
    CAPTURE(round);
    const Pmdp pmdp = random_pmdp(random, 1 + round % 5, WeightKinds::Any);
    const Point point = random_point(random);
    const Rational value = brute_force(pmdp, point)[index(pmdp.roots()[0])];
    for (const Relation relation : {Relation::Less, Relation::AtMost, Relation::AtLeast, Relation::Greater}) {
      REQUIRE(is_satisfiable(make_contracting(pmdp, {}), relation, value, only(point)) == satisfies(0, relation));
    }
  }
}

TEST_CASE("crossing schedulers never fall below their crossing") {
  Sketch sketch;
  const auto s = sketch.states(1);
  sketch.choice(s[0], {{p, kGoal}});
  sketch.choice(s[0], {{1 - p, kGoal}});
  const Pmdp pmdp = sketch.builder.build(s);
  const Formula face = open_square().formula();
  CHECK(is_satisfiable(pmdp, Relation::AtMost, half, face));
  CHECK_FALSE(is_satisfiable(pmdp, Relation::Less, half, face));
  CHECK_FALSE(is_satisfiable(pmdp, Relation::Less, p, face));
  CHECK_FALSE(is_satisfiable(pmdp, Relation::AtLeast, 1, face));
}

TEST_CASE("a negative denominator does not turn an inequality round") {
  Sketch sketch;
  const auto s = sketch.states(1);
  sketch.choice(s[0], {{1 / (3 - p), kGoal}});
  sketch.choice(s[0], {{fraction(1, 10), kGoal}});
  const Pmdp pmdp = sketch.builder.build(s);
  const Formula face = open_square().formula();
  CHECK(is_satisfiable(pmdp, Relation::Greater, fraction(2, 5), face));
  CHECK_FALSE(is_satisfiable(pmdp, Relation::AtMost, fraction(1, 3), face));
  CHECK_FALSE(is_satisfiable(pmdp, Relation::Greater, 1 / (2 - p), face));
}

}  // namespace
}  // namespace parapet::examples
