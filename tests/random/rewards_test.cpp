// Expected rewards on random models: instants against digital clocks, and regions against points.
#include <regex>

#include "judging.h"

namespace parapet::random_rewards {
namespace {

using namespace judging;  // NOLINT(google-build-using-namespace)

/// The model with a reward, and a question for it. Rates differ by location, so the time to act matters.
struct Priced {
  explicit Priced(const RandomModel& random, const std::string& clock_type = "int")
      : model(Model::from_text(std::regex_replace(random.text(), std::regex("const int"), "const " + clock_type) +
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

  /// With two free probabilities, some closed forms take minutes.
  Request over_region(const std::string& ending) const {
    return asking::request(head + ending + path, "0<=a<=3, 0<=b<=3, 0<=p<=1, q=1/3");
  }

  Model model;
  std::string head;
  std::string path;
};

std::vector<Values> points_for(const RandomModel& random) {
  const std::vector<Rational> shares{0, fraction(1, 3), fraction(3, 4), 1, fraction(1, 2)};
  std::vector<Values> points;
  for (std::uint64_t i = random.seed; i < random.seed + 8; ++i) {
    points.push_back({{"a", i % 4}, {"b", (i / 2 + i / 4) % 4}, {"p", shares[i % 5]}, {"q", fraction(1, 3)}});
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
                     priced.head + priced.path + " is " + dense + " only by instants at " + constants_of(point));
              ++tally[kind_of(dense)];
            }
          },
          {{"finite", 30}, {"inf", 30}});
}

TEST_CASE("the pieces and cells of an expected reward agree with its value at points") {
  examine(16,
          [](const RandomModel& random, judging::Tally& tally) {
            const Priced priced(random);
            const Result pieces = value(priced.model, priced.over_region("=?"), kPatient).at(0);
            const Result map = synth(priced.model, priced.over_region("<=5"), {}, kPatient).at(0);
            const Result boxes =
                synth(priced.model, priced.over_region("<=5"), {SynthOptions::Shape::Boxes, "0.8"}, kPatient).at(0);
            for (const Values& point : points_for(random)) {
              const std::string truth = priced.at(point);
              const std::string where = priced.head + priced.path + " is " + truth + " at " + constants_of(point);
              const Piece piece = asking::piece_at(pieces, point);
              const bool is_finite = kind_of(truth) == "finite";
              expect(piece.kind != Piece::Kind::Undecided && kind_of(piece.value) == kind_of(truth) &&
                         (!is_finite || to_string(asking::formula_at(pieces, piece.value, point)) == truth),
                     where + ", not " + piece.value);
              const Verdict verdict = truth.empty()                              ? Verdict::IllFormed
                                      : is_finite && *parse_rational(truth) <= 5 ? Verdict::Holds
                                                                                 : Verdict::Fails;
              for (const Result* result : {&map, &boxes}) {
                for (const Cell& cell : unless_refused<Synthesis>(*result).cells) {
                  if (asking::formula_at(*result, cell.where, point) == 0) continue;
                  expect(cell.verdict == verdict || (result == &boxes && cell.verdict == Verdict::Unknown),
                         where + ", but in the cell " + cell.where);
                  ++tally["cell"];
                }
              }
              ++tally[kind_of(truth)];
            }
          },
          {{"finite", 20}, {"inf", 10}, {"cell", 200}});
}

TEST_CASE("an expected reward over real clock parameters agrees with its value at points") {
  examine(
      24,
      [](const RandomModel& random, judging::Tally& tally) {
        const Priced priced(random, "double");
        // A real range can have infinitely many classes, so the first few must do.
        int runs = 0;
        Control control = kPatient;
        control.on_log = [&](const std::string& line) { runs += line.starts_with("instants") ? 1 : 0; };
        control.cancelled = [&] { return runs > 12; };
        const Request request = asking::request(priced.head + "=?" + priced.path, "1<=a<=3, 1<=b<=3", "p=3/4,q=1/3");
        const Result pieces = value(priced.model, request, control).at(0);
        unless_refused<Value>(pieces);
        for (std::uint64_t i = random.seed; i < random.seed + 6; ++i) {
          const Values point{{"a", 1 + fraction(i * 5 % 13, 6)},
                             {"b", 1 + fraction(i * 3 % 7, 3)},
                             {"p", fraction(3, 4)},
                             {"q", fraction(1, 3)}};
          const Piece piece = asking::piece_at(pieces, point);
          if (piece.kind == Piece::Kind::Undecided) continue;
          const std::string truth = priced.at(point);
          const bool is_finite = kind_of(piece.value) == "finite";
          expect(truth == (is_finite ? to_string(asking::formula_at(pieces, piece.value, point)) : piece.value),
                 priced.head + priced.path + " is " + truth + " at " + constants_of(point) + ", not " + piece.value);
          ++tally[kind_of(truth)];
        }
      },
      {{"finite", 20}});
}

TEST_CASE("no point beats the optimum of an expected reward") {
  examine(16,
          [](const RandomModel& random, judging::Tally& tally) {
            const Priced priced(random);
            const bool upwards = random.seed % 3 == 0;
            const OptimizeOptions options{
                upwards ? OptimizeOptions::Direction::Maximize : OptimizeOptions::Direction::Minimize, "", "1e-2"};
            Request request = priced.over_region("=?");
            request.region = "0<=a<=3, 0<=b<=3, 1/3<=p<=3/4, q=1/3";
            const auto optimum = unless_refused<Optimum>(optimize(priced.model, request, options, kPatient).at(0));
            expect(optimum.verdict == Verdict::Holds || optimum.verdict == Verdict::IllFormed,
                   "no optimum: " + optimum.reason);
            const auto size = [](const std::string& text) {
              return text == "inf" ? power(10, 100) : *parse_rational(text);
            };
            if (optimum.verdict == Verdict::Holds) {
              expect(priced.at(asking::values_of(optimum.witness.value())) == optimum.value.value().exact,
                     "the witness has another value");
            }
            for (Values point : points_for(random)) {
              point["p"] = std::clamp(point["p"], fraction(1, 3), fraction(3, 4));
              const std::string truth = priced.at(point);
              if (truth.empty()) continue;
              expect(optimum.verdict == Verdict::Holds && (upwards ? size(truth) <= size(optimum.upper->exact)
                                                                   : size(truth) >= size(optimum.lower->exact)),
                     priced.head + priced.path + " is " + truth + " at " + constants_of(point));
              ++tally[kind_of(truth)];
            }
          },
          {{"finite", 20}, {"inf", 10}});
}

}  // namespace
}  // namespace parapet::random_rewards
