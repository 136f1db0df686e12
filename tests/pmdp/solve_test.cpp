#include "pmdp/solve.h"

#include <catch2/catch.hpp>

#include "examples.h"
#include "pmdp/qualitative.h"
#include "pmdp/reduce.h"
#include "support/error.h"

namespace parapet::examples {
namespace {

std::vector<Rational> root_values(const Pmdp& pmdp, const Point& point) {
  const Optimal optimal = solve(pmdp, point, {});
  std::vector<Rational> values;
  for (const StateId root : pmdp.roots()) values.push_back(optimal.values[index(root)]);
  return values;
}

std::size_t inner_states(const Pmdp& pmdp) { return pmdp.state_count() - 2; }

TEST_CASE("the builder keeps the order of a state's choices, and gives equal functions one id") {
  Sketch sketch;
  const auto s = sketch.states(2);
  sketch.choice(s[1], {{p, kGoal}});
  sketch.choice(s[0], {{1, s[1]}});
  sketch.choice(s[1], {{1 - (1 - p), s[0]}, {1 - p, kSink}});
  const Pmdp pmdp = sketch.builder.build({s[0]});
  REQUIRE(pmdp.end_choice(s[1]) - pmdp.first_choice(s[1]) == 2);
  CHECK(pmdp.transitions(pmdp.first_choice(s[1]))[0].target == kGoal);
  CHECK(pmdp.transitions(pmdp.first_choice(s[0]))[0].weight == FunctionId::One);
  CHECK(pmdp.functions().size() == 3);
  CHECK_THROWS_AS(sketch.choice(kGoal, {{1, s[0]}}), InternalError);
}

TEST_CASE("values are the best of all policies, and the policy attains them, also where weights vanish") {
  std::mt19937 random(1);
  for (int round = 0; round < 300; ++round) {
    CAPTURE(round);
    const Pmdp pmdp = random_pmdp(random, 1 + round % 6, WeightKinds::Any);
    Point point = random_point(random);
    if (round % 3 == 0) point[random() % 2] = random() % 2;
    const Optimal optimal = solve(pmdp, point, {});
    REQUIRE(optimal.values == brute_force(pmdp, point));
    REQUIRE(optimal.values == chain_values(pmdp, optimal.policy, point));
    REQUIRE(estimate(pmdp, point, {})[0] == Approx(optimal.values[index(pmdp.roots()[0])].get_d()).margin(1e-9));
  }
}

TEST_CASE("a gain too small for floats still decides the policy") {
  const Rational tiny = power(10, -40);
  Sketch sketch;
  const auto s = sketch.states(1);
  sketch.choice(s[0], {{half, s[0]}, {fraction(1, 4), kGoal}});
  sketch.choice(s[0], {{half, s[0]}, {Rational(fraction(1, 4) + tiny), kGoal}});
  CHECK(root_values(sketch.builder.build(s), {})[0] == fraction(1, 2) + 2 * tiny);
}

TEST_CASE("a long walk has the gambler's closed form") {
  CHECK(root_values(gamblers_ruin(1000, 7), {fraction(2, 3)})[0] == gamblers_chance(1000, 7, fraction(2, 3)));
  CHECK(root_values(gamblers_ruin(20000, 5000), {fraction(1, 2)})[0] == fraction(1, 4));
}

TEST_CASE("an end component of 100,000 states is worth its best exit, and collapses") {
  Sketch sketch;
  const auto s = sketch.states(100000);
  for (std::size_t i = 0; i < s.size(); ++i) sketch.choice(s[i], {{1, s[(i + 1) % s.size()]}});
  sketch.choice(s[500], {{p, kGoal}});
  sketch.choice(s[90000], {{1 - p, kGoal}});
  const Pmdp pmdp = sketch.builder.build({s[0]});
  CHECK(root_values(pmdp, {fraction(1, 3)})[0] == fraction(2, 3));
  CHECK(inner_states(make_contracting(pmdp, {})) == 1);
}

TEST_CASE("reduction keeps the values, and leaves no end component and no state of value 0 or 1") {
  std::mt19937 random(2);
  for (int round = 0; round < 600; ++round) {
    CAPTURE(round);
    const Pmdp pmdp = random_pmdp(random, 1 + round % 30, WeightKinds::MultiAffine);
    const Pmdp contracting = make_contracting(pmdp, {});
    const Pmdp reduced = reduce(pmdp, {});
    const Point point = random_point(random);
    const std::vector<Rational> expected = root_values(pmdp, point);
    REQUIRE(root_values(contracting, point) == expected);
    REQUIRE(root_values(reduced, point) == expected);
    REQUIRE(root_values(rooted_at(reduced, 1), point) == std::vector{expected[1]});
    REQUIRE(reduced.state_count() <= contracting.state_count());
    const std::vector<bool> stays = mdp::end_components(reduced, {}).stays;
    REQUIRE(std::count(stays.begin(), stays.end(), true) == 0);
    const std::vector<Rational> values = solve(reduced, point, {}).values;
    REQUIRE(std::all_of(values.begin() + 2, values.end(), [](const Rational& v) { return v > 0 && v < 1; }));
    REQUIRE(std::all_of(reduced.functions().begin(), reduced.functions().end(),
                        [](auto& weight) { return weight.is_polynomial() && weight.numerator().is_multi_affine(); }));
  }
}

TEST_CASE("a cycle that loses weight is no end component") {
  Sketch sketch;
  const auto s = sketch.states(2);
  sketch.choice(s[0], {{p, s[1]}});
  sketch.choice(s[1], {{1, s[0]}});
  sketch.choice(s[1], {{half, kGoal}});
  CHECK(root_values(reduce(sketch.builder.build({s[0]}), {}), {fraction(1, 3)})[0] == fraction(1, 6));
}

TEST_CASE("weights that sum to 1 only on the face make an end component there") {
  Sketch sketch;
  const auto s = sketch.states(2);
  sketch.choice(s[0], {{p, s[0]}, {q, s[1]}, {1 - p - q, kGoal}});
  sketch.choice(s[1], {{1, s[0]}});
  sketch.choice(s[1], {{p, kGoal}});
  const Point point{fraction(1, 3), fraction(2, 3)};
  const Pmdp contracting = make_contracting(on_face(sketch.builder.build({s[0]}), real_point(point)), {});
  CHECK(contracting.choice_count() == 1);
  CHECK(root_values(contracting, point)[0] == fraction(1, 3));
}

TEST_CASE("a ring of bisimilar states becomes one state, and a walk keeps all of its own") {
  Sketch sketch;
  const auto s = sketch.states(1000);
  for (std::size_t i = 0; i < s.size(); ++i) sketch.choice(s[i], {{p, s[(i + 1) % s.size()]}, {(1 - p) * q, kGoal}});
  CHECK(inner_states(reduce(sketch.builder.build({s[0], s[77]}), {})) == 1);
  CHECK(inner_states(reduce(gamblers_ruin(20001, 5), {})) == 20000);
}

TEST_CASE("constant steps and dominated choices are reduced away") {
  Sketch sketch;
  const auto s = sketch.states(3);
  sketch.choice(s[0], {{p, s[1]}, {1 - p, s[2]}});
  sketch.choice(s[0], {{p, s[1]}});
  sketch.choice(s[1], {{half, s[1]}, {fraction(1, 3), kGoal}});
  sketch.choice(s[2], {{half, kGoal}});
  sketch.choice(s[2], {{fraction(1, 3), kGoal}});
  const Pmdp reduced = reduce(sketch.builder.build({s[0]}), {});
  REQUIRE(reduced.transition_count() == 1);
  CHECK(reduced.functions()[index(reduced.transitions(0)[0].weight)] == 2 * p / 3 + (1 - p) / 2);
}

TEST_CASE("solving and reducing stop when cancelled") {
  const Monitor cancelled({.cancelled = [] { return true; }});
  CHECK_THROWS_AS(solve(gamblers_ruin(5000, 1), {fraction(1, 3)}, cancelled), Undecided);
  CHECK_THROWS_AS(reduce(gamblers_ruin(5000, 1), cancelled), Undecided);
}

}  // namespace
}  // namespace parapet::examples
