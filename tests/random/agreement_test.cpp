// Different routes to one answer agree on random models.
#include <random>

#include "judging.h"

namespace parapet::judging {
namespace {

constexpr int kPointsPerModel = 5;
/// A solver may never end on the plain equations. What it leaves undecided is not tallied.
constexpr double kSecondsForSolver = 1;

class Comparison {
 public:
  Comparison(const RandomModel& random, Tally& tally)
      : random_(random), model_(Model::from_text(random.text())), dice_(random.seed), tally_(tally) {}

  void run() {
    const Result region = value(model_, asking::request(random_.property("=?"), generator::kRegion), kPatient).at(0);
    for (int i = 0; i < kPointsPerModel; ++i) {
      const Values point = some_point();
      const Truth truth = truth_at(model_, random_, point, Engine::Backwards);
      if (truth && *truth > 0 && *truth < 1) ++tally_["a value between 0 and 1"];
      compare_region(region, point, truth);
      if (random_.closed) compare_digital(point, truth);
      if (i == 0 && truth) compare_solvers(point, *truth);
    }
  }

 private:
  Values some_point() {
    const std::vector<Rational> shares = {
        0, 1, fraction(1, 2), fraction(1, 3), fraction(3, 4), fraction(2, 7), fraction(1, 10), fraction(5, 9)};
    Values point;
    for (const char* name : {"a", "b"}) point[name] = dice_() % (generator::kLargestClockParameter + 1);
    for (const char* name : {"p", "q"}) point[name] = shares[dice_() % shares.size()];
    return point;
  }

  void compare_region(const Result& region, const Values& point, const Truth& expected) {
    const auto at = [&](const std::string& formula) { return asking::formula_at(region, formula, point); };
    const std::string place = "at " + constants_of(point) + ", where --const gives " + text_of(expected) + ", ";
    std::vector<Piece> pieces = unless_refused<Value>(region).pieces;
    std::erase_if(pieces, [&](const Piece& piece) { return at(piece.where) == 0; });
    expect(pieces.size() == 1, place + "the region has " + std::to_string(pieces.size()) + " pieces");
    const Piece& piece = pieces.front();
    expect(piece.kind != Piece::Kind::Undecided, place + "the region is undecided: " + piece.reason);
    ++tally_["a point of a region"];
    const Truth found = piece.kind == Piece::Kind::Exact ? Truth(at(piece.value)) : std::nullopt;
    expect(found == expected, place + "the region gives " + text_of(found));
  }

  void compare_digital(const Values& point, const Truth& expected) {
    ++tally_["digital clocks"];
    const Truth found = truth_at(model_, random_, point, Engine::Digital);
    expect(found == expected,
           "at " + constants_of(point) + " zones give " + text_of(expected) + ", digital clocks " + text_of(found));
  }

  /// Asks whether some p in a range beats the value at `point`. The solvers get the equations as they are.
  void compare_solvers(Values point, const Rational& bound) {
    point.erase("p");
    const std::string threshold = (dice_() % 2 == 0 ? ">" : "<") + to_string(bound);
    Request request = asking::request(random_.property(threshold), "1/4<=p<=3/4", constants_of(point));
    const auto verdict = [&](Method method, SolverChoice solver) {
      request.method = method;
      request.solver = solver;
      const Control brief{.time_limit = kSecondsForSolver, .threads = 1};
      const Control& control = method == Method::Smt ? brief : kPatient;
      return unless_refused<Check>(check(model_, request, Quantifier::Some, control).at(0)).verdict;
    };
    const std::string question = " on " + threshold + " at " + request.constants;
    const Verdict expected = verdict(Method::Auto, SolverChoice::Auto);
    expect(expected != Verdict::Unknown, "there is no verdict" + question);
    for (const auto& [solver, name] : {std::pair(SolverChoice::Z3, "Z3"), std::pair(SolverChoice::Cvc5, "cvc5")}) {
      const Verdict found = verdict(Method::Smt, solver);
      if (found == Verdict::Unknown) continue;
      ++tally_[name];
      expect(found == expected, name + (" differs" + question));
    }
  }

  const RandomModel& random_;
  Model model_;
  std::mt19937_64 dice_;
  Tally& tally_;
};

TEST_CASE("engines, solvers, regions and points agree on random models") {
  examine(40, [](const RandomModel& model, Tally& tally) { Comparison(model, tally).run(); },
          {{"a point of a region", 200},
           {"a value between 0 and 1", 40},
           {"digital clocks", 50},
           {"Z3", 15},
           {"cvc5", 10}});
}

TEST_CASE("a failing model is shrunk to the part that fails") {
  const auto uses_p = [](const RandomModel& model) {
    return model.text().find("1-p :") != std::string::npos ? std::optional<std::string>("it does") : std::nullopt;
  };
  std::uint64_t seed = 1;
  while (!uses_p(generator::random_model(seed))) ++seed;
  const RandomModel small = generator::shrunk(generator::random_model(seed), uses_p);
  CHECK(uses_p(small));
  REQUIRE(small.commands.size() == 1);
  CHECK(small.commands.front().guard.empty());
  CHECK(small.invariants.empty());
}

}  // namespace
}  // namespace parapet::judging
