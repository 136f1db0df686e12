#include "encodings/decisive.h"

#include <catch2/catch.hpp>

#include "../pmdp/examples.h"
#include "pmdp/reduce.h"

namespace parapet::examples {
namespace {

TEST_CASE("the decisive schedulers pass a bound just where the best of all policies does") {
  std::mt19937 random(11);
  const Decider decider(make_solver(Backend::Z3), {});
  for (int round = 0; round < 60; ++round) {
    CAPTURE(round);
    const Pmdp pmdp = make_contracting(random_pmdp(random, 2 + round % 4, WeightKinds::MultiAffine), {});
    const auto value_at = [&](const Point& point) { return brute_force(pmdp, point)[index(pmdp.roots().front())]; };
    const Point tie = random_point(random);
    const RationalFunction bound = round % 3 == 0 ? p * q : value_at(tie);
    const Relation relation = round % 2 == 0 ? Relation::Greater : Relation::AtLeast;
    const Formula met = DecisiveSchedulers(pmdp, open_square(), relation, bound).where_met(decider);
    for (int sample = 0; sample < 12; ++sample) {
      const Point point = sample == 0 ? tie : random_point(random);
      REQUIRE(met.holds_at(point) == satisfies(sgn(value_at(point) - bound.at(point).value()), relation));
    }
  }
}

}  // namespace
}  // namespace parapet::examples
