#include "pmdp/qualitative.h"

#include <catch2/catch.hpp>

#include "examples.h"
#include "pmdp/reduce.h"

namespace parapet::examples {
namespace {

TEST_CASE("the graph tells just the states whose best policy has the value 0 or 1") {
  std::mt19937 random(7);
  for (int round = 0; round < 400; ++round) {
    CAPTURE(round);
    const Pmdp pmdp = random_pmdp(random, 1 + round % 7, WeightKinds::Any);
    const std::vector<Rational> values = brute_force(pmdp, random_point(random));
    const mdp::Lists components = mdp::strong_components(pmdp, pmdp.roots());
    const std::vector<mdp::Certainty> known = mdp::certainties(pmdp, components, {});
    for (const std::uint32_t state : components.items()) {
      REQUIRE((known[state] == mdp::Certainty::Zero) == (values[state] == 0));
      REQUIRE((known[state] == mdp::Certainty::One) == (values[state] == 1));
    }
  }
}

TEST_CASE("a long walk that cannot lose is the goal, with no weight left") {
  Sketch sketch;
  std::vector<StateId> at = sketch.states(50000);
  at.push_back(kGoal);
  for (std::size_t i = 0; i + 1 < at.size(); ++i) {
    sketch.choice(at[i], {{p, at[i + 1]}, {1 - p, at[i / 2]}});
    sketch.choice(at[i], {{q, kGoal}});
  }
  const Pmdp rest = make_contracting(sketch.builder.build({at.front()}), {});
  CHECK(rest.roots().front() == kGoal);
  CHECK(rest.transition_count() == 0);
}

}  // namespace
}  // namespace parapet::examples
