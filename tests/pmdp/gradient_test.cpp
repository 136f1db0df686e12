// Gradients and expansions, against values in fractions.
#include "pmdp/gradient.h"

#include <catch2/catch.hpp>

#include "examples.h"
#include "pmdp/expansion.h"
#include "pmdp/reduce.h"
#include "pmdp/solve.h"

namespace parapet::examples {
namespace {

/// A pMDP of gains or costs without an end component: each choice ends the run with some weight.
Pmdp random_rewards(std::mt19937& random, std::size_t size, Measure measure) {
  const std::vector<std::vector<RationalFunction>> shapes{
      {p}, {1 - q}, {p / 2, (1 - p) / 3}, {p * q, (1 - p) * half}, {q / (q + 1)}, {half, fraction(1, 4)}};
  const std::vector<RationalFunction> payments{1, 3, p, 5 * q * q, 1 / (p + q)};
  Sketch sketch;
  const std::vector<StateId> states = sketch.states(size);
  for (const StateId state : states) {
    for (std::size_t count = 1 + random() % 2; count > 0; --count) {
      const RationalFunction& payment = payments[random() % payments.size()];
      Branches branches{{measure == Measure::Gain ? payment : -payment, kGoal}};
      for (const RationalFunction& weight : shapes[random() % shapes.size()])
        branches.emplace_back(weight, states[random() % size]);
      sketch.choice(state, branches);
    }
  }
  return sketch.builder.build({states.front()}, measure);
}

/// In turn of probabilities, gains and costs.
Pmdp random_system(std::mt19937& random, int round) {
  const std::size_t size = 1 + round % 13;
  if (round % 4 < 2) return make_contracting(random_pmdp(random, size, WeightKinds::Any), {});
  return random_rewards(random, size, round % 4 == 2 ? Measure::Gain : Measure::Cost);
}

Rational exact_at(const Pmdp& pmdp, const Point& point) { return root_values(pmdp, point, {}).front(); }

Point moved(Point point, Variable variable, const Rational& step) {
  point[variable] += step;
  return point;
}

TEST_CASE("gradients agree with exact differences") {
  std::mt19937 random(11);
  const Rational step = power(2, -60);
  int sloping = 0;
  for (int round = 0; round < 400; ++round) {
    CAPTURE(round);
    const Pmdp pmdp = random_system(random, round);
    // Off the twelfths, at which schedulers tie.
    const Point point = moved(moved(random_point(random), 0, fraction(1, 97)), 1, fraction(1, 53));
    const mdp::FloatPmdp in_floats(pmdp);
    const Monitor monitor;
    const mdp::FloatSolution solution(in_floats, float_point(point), monitor);
    const Rational value = exact_at(pmdp, point);
    REQUIRE(std::abs(solution.values()[in_floats.root] - value.get_d()) <= 1e-9 * (1 + std::abs(value.get_d())));
    for (const Variable variable : {0, 1}) {
      const double slope = Rational((exact_at(pmdp, moved(point, variable, step)) - value) / step).get_d();
      const double margin = 1e-7 * (1 + std::abs(slope));
      REQUIRE(std::abs(solution.gradient()[variable] - slope) <= margin);
      REQUIRE(std::abs(solution.derivatives(variable)[in_floats.root] - slope) <= margin);
      sloping += std::abs(slope) > 1e-3 ? 1 : 0;
    }
  }
  CHECK(sloping >= 400);
}

TEST_CASE("the gradient of a slow walk is that of its closed form") {
  const mdp::FloatPmdp walk(gamblers_ruin(200, 80));
  const Rational up = fraction(501, 1000);
  const Rational step = power(2, -60);
  const Rational slope = (gamblers_chance(200, 80, up + step) - gamblers_chance(200, 80, up)) / step;
  const Monitor monitor;
  CHECK(std::abs(mdp::FloatSolution(walk, {up.get_d()}, monitor).gradient()[0] / slope.get_d() - 1) < 1e-8);
}

TEST_CASE("an expansion bounds the value on its box, and claims only true monotonicity") {
  std::mt19937 random(12);
  int bounded = 0;
  int monotone = 0;
  for (int round = 0; round < 400; ++round) {
    CAPTURE(round);
    const Pmdp pmdp = random_system(random, round);
    const Point centre = random_point(random);
    const Rational radius = fraction(1, 13 << random() % 5);
    const Box box{{centre[0] - radius, centre[0] + radius}, {centre[1] - radius, centre[1] + radius}};
    const mdp::FloatPmdp in_floats(pmdp);
    const Monitor monitor;
    mdp::Expansion expansion(in_floats, box, monitor);
    const std::optional<Rational> lower = expansion.bound(Side::Lower);
    const std::optional<Rational> upper = expansion.bound(Side::Upper);
    bounded += lower && upper && *lower < *upper ? 1 : 0;
    for (int i = 0; i < 9; ++i) {
      const Point point{centre[0] + radius * (i % 3 - 1), centre[1] + radius * (i / 3 - 1)};
      const Rational value = exact_at(pmdp, point);
      REQUIRE(lower.value_or(value) <= value);
      REQUIRE(upper.value_or(value) >= value);
      for (const Variable variable : {0, 1}) {
        if (point[variable] == box[variable].upper) continue;
        const Rational rise = exact_at(pmdp, moved(point, variable, radius / (1 + random() % 50))) - value;
        if (rise == 0) continue;
        REQUIRE_FALSE(expansion.rises_towards(variable, rise > 0 ? Side::Lower : Side::Upper));
        monotone += expansion.rises_towards(variable, rise > 0 ? Side::Upper : Side::Lower) ? 1 : 0;
      }
    }
  }
  CHECK(bounded >= 200);
  CHECK(monotone >= 1000);
}

TEST_CASE("at a smooth maximum, the error of an expansion shrinks with the square of the width") {
  Sketch sketch;
  const auto s = sketch.states(2);
  sketch.choice(s[0], {{p, s[1]}});
  sketch.choice(s[1], {{1 - p, kGoal}});
  const mdp::FloatPmdp hump(sketch.builder.build({s[0]}));
  const Monitor monitor;
  for (const long bits : {4, 8, 16}) {
    const Rational radius = power(2, -bits);
    const Box box{{fraction(1, 2) - radius, fraction(1, 2) + radius}};
    const Rational excess = mdp::Expansion(hump, box, monitor).bound(Side::Upper).value() - fraction(1, 4);
    CHECK(excess >= 0);
    CHECK(excess <= 2 * radius * radius);
  }
}

}  // namespace
}  // namespace parapet::examples
