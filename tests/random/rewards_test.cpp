// Expected rewards on random models: instants against digital clocks, and regions against points.
#include "judging.h"

namespace parapet::random_rewards {
namespace {

using namespace judging;  // NOLINT(google-build-using-namespace)

/// The model with a reward, and a question for it. Rates differ by location, so the time to act matters.
struct Priced {
  explicit Priced(const RandomModel& random)
      : model(Model::from_text(random.text() +
                               "rewards at=0 : 3; at=1 : q; at=2 : 1/2; [] at=1 & n=0 : 1; endrewards\n")),
        head(random.extremum == "Pmax" ? "Rmin" : "Rmax"),
        path(random.seed % 4 == 0   ? " [ C<=4 ]"
             : random.seed % 4 == 1 ? " [ F at>=2 ]"
                                    : " [ F at>=4 ]") {}

  /// A number, `inf`, or nothing where it is ill-formed.
  std::string at(const Values& point, Engine engine = Engine::Auto) const {
    Request request = asking::request(head + "=?" + path, "", constants_of(point));
    request.engine = engine;
    const Piece piece = unless_refused<Value>(value(model, request, kPatient).at(0)).pieces.at(0);
    expect(piece.kind != Piece::Kind::Undecided, "undecided at " + constants_of(point));
    return piece.value;
  }

  Request over_region(const std::string& ending) const {
    return asking::request(head + ending + path, generator::kRegion);
  }

  Model model;
  std::string head;
  std::string path;
};

std::vector<Values> points_for(const RandomModel& random) {
  const std::vector<Rational> shares{0, fraction(1, 3), fraction(3, 4), 1, fraction(1, 2)};
  std::vector<Values> points;
  for (std::uint64_t i = random.seed; i < random.seed + 8; ++i) {
    points.push_back(
        {{"a", i % 4}, {"b", (i / 2 + i / 4) % 4}, {"p", shares[i % 5]}, {"q", shares[(3 * i + i / 5) % 5]}});
  }
  return points;
}

std::string kind_of(const std::string& value) {
  return value.empty() ? "ill-formed" : value == "inf" ? value : "finite";
}

TEST_CASE("instants and digital clocks give the same expected reward") {
  examine(120,
          [](const RandomModel& random, judging::Tally& tally) {
            if (!random.closed || random.seed % 4 == 0) return;
            const Priced priced(random);
            for (const Values& point : points_for(random)) {
              const std::string dense = priced.at(point);
              const std::string digital = priced.at(point, Engine::Digital);
              expect(dense == digital,
                     priced.head + priced.path + " is " + dense + " or " + digital + " at " + constants_of(point));
              ++tally[kind_of(dense)];
            }
          },
          {{"finite", 30}, {"inf", 30}});
}

}  // namespace
}  // namespace parapet::random_rewards
