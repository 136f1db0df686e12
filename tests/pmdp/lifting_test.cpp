#include "pmdp/lifting.h"

#include <catch2/catch.hpp>

#include "examples.h"
#include "pmdp/reduce.h"
#include "pmdp/solve.h"

namespace parapet::examples {
namespace {

Rational value_at(const Pmdp& pmdp, const Point& point) {
  return solve(pmdp, point, {}).values[index(pmdp.roots()[0])];
}

Interval bounds(const Pmdp& pmdp, const Box& box) {
  const Lifter lifter(pmdp);
  return {lifter.bound(box, Side::Lower, {}), lifter.bound(box, Side::Upper, {})};
}

/// Checks that `found` encloses `exact`, and by how little.
void check_close(const Interval& found, const Interval& exact, double margin) {
  REQUIRE(found.lower <= exact.lower);
  REQUIRE(found.upper >= exact.upper);
  REQUIRE(Rational(exact.lower - found.lower).get_d() <= margin);
  REQUIRE(Rational(found.upper - exact.upper).get_d() <= margin);
}

TEST_CASE("lifted bounds hold at the points of the face, also on boxes that touch or cross its border") {
  std::mt19937 random(3);
  for (int round = 0; round < 500; ++round) {
    CAPTURE(round);
    const Pmdp pmdp = make_contracting(random_pmdp(random, 1 + round % 20, WeightKinds::Any), {});
    const Point a = random_point(random);
    const Point b = random_point(random);
    Box box;
    for (std::size_t i = 0; i < 2; ++i) {
      box.push_back({std::min(a[i], b[i]), std::max(a[i], b[i])});
      if (random() % 3 == 0) box[i].lower = random() % 4 == 0 ? -1 : 0;
      if (random() % 3 == 0) box[i].upper = random() % 4 == 0 ? 2 : 1;
    }
    const Interval found = bounds(pmdp, box);
    const Rational early = Lifter(pmdp).bound(box, Side::Lower, {}, found.lower / 2);
    REQUIRE((found.lower == 0 || early > found.lower / 2));
    for (const Point& point : {a, b, Point{a[0], b[1]}, Point{(a[0] + b[0]) / 2, a[1]}}) {
      const Rational value = value_at(pmdp, point);
      REQUIRE(std::max(found.lower, early) <= value);
      REQUIRE(found.upper >= value);
    }
  }
}

TEST_CASE("lifted bounds tend to the value as the box shrinks") {
  std::mt19937 random(4);
  const Rational radius = power(2, -36);
  for (int round = 0; round < 500; ++round) {
    CAPTURE(round);
    const Pmdp pmdp = make_contracting(random_pmdp(random, 1 + round % 30, WeightKinds::Any), {});
    const Point point = random_point(random);
    const Rational value = value_at(pmdp, point);
    check_close(bounds(pmdp, {{point[0] - radius, point[0] + radius}, {point[1] - radius, point[1] + radius}}),
                {value, value}, 1e-6);
  }
}

TEST_CASE("a slow monotone walk is bounded by its values at the ends") {
  const Interval up{fraction(499, 1000), fraction(501, 1000)};
  check_close(bounds(gamblers_ruin(1000, 400), {up}),
              {gamblers_chance(1000, 400, up.lower), gamblers_chance(1000, 400, up.upper)}, 1e-8);
}

TEST_CASE("a corner at which a cycle cannot be left costs no precision") {
  Sketch sketch;
  const auto s = sketch.states(3);
  sketch.choice(s[0], {{1 - p, s[1]}, {p * q, kGoal}});
  sketch.choice(s[1], {{fraction(1, 3), s[0]}, {fraction(2, 3), s[2]}});
  sketch.choice(s[2], {{1, s[0]}});
  const Interval share{fraction(1, 3), fraction(2, 5)};
  check_close(bounds(sketch.builder.build({s[0]}), {{0, fraction(1, 10)}, share}), share, 1e-8);
}

TEST_CASE("a retry that is best all over the face counts, though a corner never ends it") {
  Sketch sketch;
  const auto s = sketch.states(2);
  sketch.choice(s[0], {{fraction(1, 4), kGoal}});
  sketch.choice(s[0], {{1 - p, s[1]}, {p / 2, kGoal}});
  sketch.choice(s[1], {{fraction(1, 1000), s[0]}, {fraction(999, 1000), s[1]}});
  const Rational value = fraction(1, 2);
  check_close(bounds(sketch.builder.build({s[0]}), {{0, fraction(1, 10)}}), {value, value}, 1e-8);
}

TEST_CASE("a weight that peaks inside the box is not bounded by its corners") {
  Sketch sketch;
  const auto s = sketch.states(1);
  sketch.choice(s[0], {{3 * p * (1 - p), kGoal}});
  const Interval found = bounds(sketch.builder.build(s), {{fraction(2, 5), fraction(3, 5)}});
  check_close(found, {fraction(18, 25), fraction(3, 4)}, 0.04);
}

TEST_CASE("corners beyond the face are not taken for distributions") {
  Sketch sketch;
  const auto s = sketch.states(2);
  sketch.choice(s[0], {{p, kGoal}, {q, s[1]}, {1 - p - q, kSink}});
  sketch.choice(s[1], {{half, kGoal}});
  const Interval range{fraction(1, 4), fraction(3, 4)};
  check_close(bounds(sketch.builder.build({s[0]}), {range, range}), {fraction(3, 8), fraction(7, 8)}, 1e-15);
}

TEST_CASE("bounds keep their digits near 0, near 1 and below the range of a double") {
  // Each stage is a loop that is passed with probability p/(p+q), so the value is that to the power of their number.
  const long stages = GENERATE(3, 30, 300);
  Sketch sketch;
  const auto passing = sketch.states(stages);
  const auto failing = sketch.states(stages);
  for (long i = 0; i < stages; ++i) {
    const bool is_last = i + 1 == stages;
    sketch.choice(passing[i], {{p, is_last ? kGoal : passing[i + 1]}, {1 - p - q, passing[i]}});
    sketch.choice(failing[i], {{p, is_last ? kSink : failing[i + 1]}, {q, kGoal}, {1 - p - q, failing[i]}});
  }
  const Rational rare = fraction(1, 3000000);
  const Box box{{rare, rare}, {fraction(1, 3), fraction(1, 3)}};
  const Rational value = power(rare / (rare + fraction(1, 3)), stages);
  const Interval low = bounds(sketch.builder.build({passing[0]}), box);
  check_close({low.lower / value, low.upper / value}, {1, 1}, 1e-10);
  const Interval high = bounds(sketch.builder.build({failing[0]}), box);
  check_close({(1 - high.upper) / value, (1 - high.lower) / value}, {1, 1}, 1e-10);
}

TEST_CASE("at a point, both anchors and both floats enclose the value, with the digits that they have") {
  std::mt19937 random(5);
  for (int round = 0; round < 300; ++round) {
    CAPTURE(round);
    const Pmdp pmdp = make_contracting(random_pmdp(random, 1 + round % 20, WeightKinds::Any), {});
    Point point = random_point(random);
    if (round % 2 == 0) point[random() % 2] *= power(10, -static_cast<long>(random() % 13));
    const Rational value = value_at(pmdp, point);
    const Lifter lifter(pmdp);
    const Box box{{point[0], point[0]}, {point[1], point[1]}};
    for (const Anchor anchor : {Anchor::Zero, Anchor::One}) {
      const auto bound = [&](Side side, Floats floats) { return lifter.bound(box, {side, anchor}, floats, {}); };
      REQUIRE(bound(Side::Lower, Floats::Double) <= value);
      REQUIRE(bound(Side::Upper, Floats::Double) >= value);
      check_close({bound(Side::Lower, Floats::Wide), bound(Side::Upper, Floats::Wide)}, {value, value}, 1e-9);
    }
  }
}

TEST_CASE("the values 0 and 1 are bounded exactly") {
  Sketch sketch;
  const auto s = sketch.states(1);
  sketch.choice(s[0], {{p / 3, kGoal}, {1 - p / 3, s[0]}});
  CHECK(bounds(sketch.builder.build(s), {{0, fraction(1, 7)}}) == Interval{1, 1});
  CHECK(bounds(sketch.builder.build({kSink}), {{0, 1}}) == Interval{0, 0});
}

}  // namespace
}  // namespace parapet::examples
