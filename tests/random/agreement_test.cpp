// Different routes to one answer agree on random models.
#include <random>

#include "../queries/asking.h"
#include "random_model.h"

namespace parapet {
namespace {

using asking::Values;
using generator::RandomModel;

constexpr int kPointsPerModel = 5;
constexpr double kSecondsForRegion = 5;
constexpr double kSecondsForSolver = 0.5;

struct Disagreement {
  std::string text;
};

void expect(bool agreed, const std::string& text) {
  if (!agreed) throw Disagreement{text};
}

template <class Answer>
Answer unless_refused(const Result& result) {
  if (const auto* refusal = std::get_if<Refusal>(&result.answer)) throw Disagreement{"refused: " + refusal->message};
  return std::get<Answer>(result.answer);
}

/// The probability, or nothing where the model is ill-formed.
using Outcome = std::optional<Rational>;

std::string text_of(const Outcome& outcome) { return outcome ? to_string(*outcome) : "ill-formed"; }

std::string constants_of(const Values& values) {
  std::string text;
  for (const auto& [name, value] : values) text += (text.empty() ? "" : ",") + name + "=" + to_string(value);
  return text;
}

/// How often a comparison could be made, since an undecided answer agrees with anything.
struct Tally {
  std::size_t models = 0;
  std::size_t region_points = 0;
  std::size_t digital_points = 0;
  std::size_t proper_points = 0;  ///< With a value between 0 and 1.
  std::size_t solver_pairs = 0;
};

class Comparison {
 public:
  Comparison(const RandomModel& random, Tally& tally)
      : random_(random), model_(Model::from_text(random.text())), dice_(random.seed), tally_(tally) {}

  void run() {
    ++tally_.models;
    const Request request = asking::request(random_.property("=?"), generator::kRegion);
    const Result region = value(model_, request, {.time_limit = kSecondsForRegion, .threads = 1}).at(0);
    for (int i = 0; i < kPointsPerModel; ++i) {
      const Values point = some_point();
      const Outcome outcome = at_point(point, Engine::Backwards);
      if (outcome && *outcome > 0 && *outcome < 1) ++tally_.proper_points;
      compare_region(region, point, outcome);
      if (random_.closed) compare_digital(point, outcome);
      if (i == 0 && outcome) compare_solvers(point, *outcome);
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

  Outcome at_point(const Values& point, Engine engine) const {
    Request request = asking::request(random_.property("=?"), "", constants_of(point));
    request.engine = engine;
    const Piece piece = unless_refused<Value>(value(model_, request, {.threads = 1}).at(0)).pieces.at(0);
    expect(piece.kind != Piece::Kind::Undecided, "undecided at " + constants_of(point));
    return parse_rational(piece.value);
  }

  void compare_region(const Result& region, const Values& point, const Outcome& expected) {
    const auto at = [&](const std::string& formula) { return asking::formula_at(region, formula, point); };
    const std::string place = "at " + constants_of(point) + ", where --const gives " + text_of(expected) + ", ";
    std::vector<Piece> pieces = unless_refused<Value>(region).pieces;
    std::erase_if(pieces, [&](const Piece& piece) { return at(piece.where) == 0; });
    expect(pieces.size() == 1, place + "the region has " + std::to_string(pieces.size()) + " pieces");
    const Piece& piece = pieces.front();
    if (piece.kind == Piece::Kind::Undecided) {
      expect(!expected || (at(piece.lower) <= *expected && *expected <= at(piece.upper)), place + "a bound is wrong");
      return;
    }
    ++tally_.region_points;
    const Outcome found = piece.kind == Piece::Kind::Exact ? Outcome(at(piece.value)) : std::nullopt;
    expect(found == expected, place + "the region gives " + text_of(found));
  }

  void compare_digital(const Values& point, const Outcome& expected) {
    ++tally_.digital_points;
    const Outcome found = at_point(point, Engine::Digital);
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
      const Control control{.time_limit = kSecondsForSolver, .threads = 1};
      return unless_refused<Check>(check(model_, request, Quantifier::Some, control).at(0)).verdict;
    };
    std::vector<Verdict> verdicts = {verdict(Method::Smt, SolverChoice::Z3), verdict(Method::Smt, SolverChoice::Cvc5)};
    if (std::count(verdicts.begin(), verdicts.end(), Verdict::Unknown) == 0) ++tally_.solver_pairs;
    verdicts.push_back(verdict(Method::Auto, SolverChoice::Auto));
    std::erase(verdicts, Verdict::Unknown);
    expect(std::all_of(verdicts.begin(), verdicts.end(), [&](Verdict one) { return one == verdicts.front(); }),
           "the verdicts on " + threshold + " differ at " + request.constants);
  }

  const RandomModel& random_;
  Model model_;
  std::mt19937_64 dice_;
  Tally& tally_;
};

TEST_CASE("engines, solvers, regions and points agree on random models") {
  Tally tally;
  const auto failure = generator::first_failure(40, [&](const RandomModel& model) -> std::optional<std::string> {
    try {
      Comparison(model, tally).run();
      return std::nullopt;
    } catch (const Disagreement& disagreement) {
      return disagreement.text;
    }
  });
  if (failure) FAIL(*failure);
  WARN(tally.models << " models; " << tally.region_points << " points of regions, " << tally.proper_points
                    << " with a value between 0 and 1; " << tally.digital_points << " with digital clocks; "
                    << tally.solver_pairs << " questions that both solvers decided");
  CHECK(tally.region_points >= tally.models);
  CHECK(tally.solver_pairs >= tally.models / 10);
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
}  // namespace parapet
