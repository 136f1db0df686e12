// Bounds in floats, against exact values by another route: the backwards system with variables, solved as a pMDP. That
// route forgets nothing, sweeps nothing and rounds nothing.
#include <catch2/catch.hpp>
#include <random>
#include <regex>

#include "abstraction/box_bounds.h"
#include "abstraction/face.h"
#include "abstraction/polyhedral_run.h"
#include "pmdp/solve.h"
#include "random_model.h"

namespace parapet {
namespace {

std::shared_ptr<const Problem> problem_of(const std::string& model, const std::string& property,
                                          const std::string& constants) {
  const Document document = Document::read({"model.nm", model}, std::nullopt, {});
  return make_problem(document.ask(document.choose({property}).at(0), parse_constants(constants).at(0), "", {}), {});
}

/// One question, with all its constants but p and q put in.
class Subject {
 public:
  Subject(const std::string& model, const std::string& property, const std::string& constants)
      : automata_(problem_of(model, property, constants), {}) {}

  std::size_t dimension() const { return automata_.problem().reals.size(); }

  /// Nothing if the point is ill-formed.
  std::optional<Rational> true_value(const Point& point) {
    Abstraction abstraction(automata_, {IntegerSet::only({}), only_point(point)},
                            {.product = AbstractionOptions::Product::Equations});
    const Part part = abstraction.next(decider_).value();
    const System* system = std::get_if<System>(&part.content);
    if (system == nullptr) return std::nullopt;
    const Rational value = root_values(system->pmdp, point, {}).front();
    return system->complemented ? 1 - value : value;
  }

  std::optional<Rational> exact_value(const Point& point, EngineKind engine) {
    const std::variant<Rational, Fault> value = probability_at(automata_, {}, point, engine, {});
    return value.index() == 0 ? std::optional(std::get<Rational>(value)) : std::nullopt;
  }

  /// What is wrong with the engine's bounds at the point, and on boxes around it.
  std::optional<std::string> examine(const Point& point, const Rational& value, EngineKind engine) {
    const auto holds_value = [&](const Interval& bounds) { return bounds.lower <= value && value <= bounds.upper; };
    const Rational nearby = value + (value > fraction(1, 2) ? 1 - value : value) / 1000000000;
    for (const Accuracy& accuracy : std::vector<Accuracy>{{},
                                                          {.precision = power(10, -9)},
                                                          {.precision = power(10, -25)},
                                                          {.precision = fraction(1, 10)},
                                                          {.threshold = value},
                                                          {.threshold = nearby}}) {
      bool was_misled = false;
      const auto listen = [&](const Interval& bounds) { was_misled = was_misled || !holds_value(bounds); };
      const auto found = std::get<Interval>(
          bounds_at(automata_, {}, point, {.engine = engine, .accuracy = accuracy, .on_bounds = listen}, {}));
      if (was_misled || !holds_value(found)) return "some bounds exclude the value " + std::to_string(value.get_d());
      if (!accuracy.is_met_by(found)) return "the bounds are not as accurate as was asked";
      rounded_answers += found.lower != found.upper ? 1 : 0;
    }
    for (const Rational& radius : {Rational(0), fraction(1, 100)}) {
      Box box;
      for (const Rational& x : point) box.push_back({x - radius * x * (1 - x), x + radius * x * (1 - x)});
      BoxBounds bounds(automata_, {box}, engine);
      for (const std::optional<Rational>& enough :
           {std::optional<Rational>(), std::optional<Rational>(value / 2), std::optional<Rational>((1 + value) / 2)}) {
        const auto bound = [&](Side side) -> Rational {
          const std::optional<Rational> found = bounds.bound({}, box, side, decider_, enough);
          return found || engine != EngineKind::Backwards ? found.value() : side == Side::Upper ? 1 : 0;
        };
        if (!holds_value({bound(Side::Lower), bound(Side::Upper)})) return "the bounds on a box exclude the value";
      }
    }
    return std::nullopt;
  }

  static inline int rounded_answers = 0;

 private:
  Automata automata_;
  Decider decider_{make_solver(Backend::Z3), {}};
};

/// Ordinary weights, tiny ones, and some whose products underflow.
Point awkward_point(std::size_t dimension, std::mt19937_64& random) {
  const std::vector<Rational> choices{fraction(1, 3),      fraction(1, 2),     fraction(2, 7),
                                      fraction(1, 50),     power(10, -9) / 3,  1 - power(10, -12) / 3,
                                      fraction(997, 1000), power(10, -170) / 3};
  Point point;
  while (point.size() < dimension) point.push_back(choices[random() % choices.size()]);
  return point;
}

TEST_CASE("each engine's bounds hold the value of a pta, with awkward weights") {
  int examined = 0;
  Subject::rounded_answers = 0;
  const auto failure = generator::first_failure(60, [&](generator::RandomModel model) -> std::optional<std::string> {
    std::mt19937_64 random(model.seed);
    if (random() % 4 != 0) {
      const std::string deadline = "$1<=" + std::to_string(random() % 6) + " ";
      model.path = std::regex_replace(model.path, std::regex("([FGU])\\S* "), deadline);
    }
    const std::string a = std::to_string(random() % 4);
    Subject subject(model.text(), model.property("=?"), "a=" + a + ",b=" + std::to_string(random() % 7));
    const Point point = awkward_point(subject.dimension(), random);
    const std::optional<Rational> value = subject.true_value(point);
    if (!value) return std::nullopt;
    ++examined;
    if (auto fault = subject.examine(point, *value, EngineKind::Backwards)) return "zones: " + *fault;
    if (!model.closed) return std::nullopt;
    if (auto fault = subject.examine(point, *value, EngineKind::Digital)) return "digital clocks: " + *fault;
    return std::nullopt;
  });
  INFO(failure.value_or(""));
  CHECK_FALSE(failure);
  CHECK(examined >= 30);
  CHECK(Subject::rounded_answers >= 10);
}

/// A machine that goes round for long and seldom stops, with a clock that is reset in every round and one that is not.
std::string mission(std::mt19937_64& random) {
  const auto below = [&](unsigned count) { return static_cast<unsigned>(random() % count); };
  const unsigned unit = 1 + below(3);
  const auto time = [&](unsigned units) { return std::to_string(unit * units); };
  std::string invariant = "y<=" + time(6);
  std::string commands = "[] y>=" + time(6 - below(2)) + " -> 1-q:(y'=0) + q:(y'=0)&(s'=s<4 ? 0 : s);\n";
  for (unsigned s = 0; s < 4; ++s) {
    const unsigned earliest = below(s == 0 ? 3 : 4) + (s == 0 ? 1 : 0);
    const std::string at = "s=" + std::to_string(s);
    invariant += " & (" + at + " => x<=" + time(earliest + below(3)) + ")";
    for (unsigned count = 1 + below(2); count > 0; --count) {
      const auto go = [&](unsigned target) { return "(s'=" + std::to_string(target) + ")&(x'=0)"; };
      commands += "[] " + at + " & x>=" + time(earliest) + (count > 1 ? " & y>=" + time(below(6)) : "");
      commands += " -> p/2:" + go(s == 3 ? 4 : below(6));
      commands += " + p/2:" + go(below(6));
      commands += " + 1-p:" + go(below(3) == 0 ? below(4) : (s + 1) % 4) + ";\n";
    }
  }
  return "pta const double p; const double q; module m s:[0..5]; x:clock; y:clock; invariant " + invariant +
         " endinvariant " + commands + "endmodule";
}

TEST_CASE("over long missions, zones that forget and sweeps that extrapolate keep the value") {
  int examined = 0;
  Subject::rounded_answers = 0;
  const auto failure = generator::first_failure(12, [&](const generator::RandomModel& seeded) {
    std::mt19937_64 random(seeded.seed);
    const std::string model = mission(random);
    const std::string extremum = random() % 2 == 0 ? "Pmax" : "Pmin";
    const bool is_safety = random() % 3 == 0;
    const Point point{random() % 2 == 0 ? fraction(1, 64) : fraction(1, 3000), fraction(1, 4)};
    const auto examine = [&](std::uint64_t deadline, EngineKind engine) -> std::optional<std::string> {
      const std::string bound = "<=" + std::to_string(deadline);
      const std::string property = extremum + "=? [ " + (is_safety ? "G" + bound + " s!=4 ]" : "F" + bound + " s=4 ]");
      Subject subject(model, property, "");
      const std::optional<Rational> value = subject.exact_value(point, EngineKind::Digital);
      examined += value ? 1 : 0;
      const auto fault = value ? subject.examine(point, *value, engine) : std::nullopt;
      return fault ? std::optional(*fault + ", for " + property + " on\n" + model) : std::nullopt;
    };
    const std::optional<std::string> fault = examine(15 + random() % 15, EngineKind::Backwards);
    return fault ? fault : examine(200 + random() % 200, EngineKind::Digital);
  });
  INFO(failure.value_or(""));
  CHECK_FALSE(failure);
  CHECK(examined >= 12);
  CHECK(Subject::rounded_answers >= 12);
}

/// With cycles that are as slow as p and q are small.
std::string random_mdp(std::mt19937_64& random) {
  const std::vector<std::vector<std::string>> shapes{
      {"1"}, {"p", "1-p"}, {"q/2", "q/2", "1-q"}, {"p*p", "1-p*p"}, {"p*q", "1-p*q"}, {"1/3", "2/3"}};
  std::string text = "mdp const double p; const double q; module m s:[0..7];\n";
  for (int s = 0; s < 6; ++s) {
    for (auto count = 1 + random() % 2; count > 0; --count) {
      std::string branches;
      const std::vector<std::string>& weights = shapes[random() % shapes.size()];
      for (const std::string& weight : weights) {
        const std::string target = std::to_string(random() % (&weight == &weights.back() ? 6 : 8));
        branches.append(branches.empty() ? "" : " + ").append(weight).append(":(s'=" + target + ")");
      }
      text += "[] s=" + std::to_string(s) + " -> " + branches + ";\n";
    }
  }
  return text + "endmodule";
}

TEST_CASE("the bounds hold the value of an mdp, with a bound on steps and with slow cycles") {
  Subject::rounded_answers = 0;
  const auto failure = generator::first_failure(80, [&](const generator::RandomModel& seeded) {
    std::mt19937_64 random(seeded.seed);
    const std::string model = random_mdp(random);
    const std::string bound = random() % 2 == 0 ? "" : "<=" + std::to_string(random() % 60);
    const std::string path = random() % 3 == 0 ? "G" + bound + " s!=6" : "s!=5 U" + bound + " s=6";
    const std::string property = (random() % 2 == 0 ? "Pmax=? [ " : "Pmin=? [ ") + path + " ]";
    Subject subject(model, property, "");
    const Point point = awkward_point(subject.dimension(), random);
    const auto fault = subject.examine(point, subject.true_value(point).value(), EngineKind::Auto);
    return fault ? std::optional(*fault + ", for " + property + " on\n" + model) : std::nullopt;
  });
  INFO(failure.value_or(""));
  CHECK_FALSE(failure);
  CHECK(Subject::rounded_answers >= 20);
}

TEST_CASE("an extrapolating search bounds the value at all valuations that it settles") {
  int settled_points = 0;
  const auto failure = generator::first_failure(80, [&](const auto& model) -> std::optional<std::string> {
    Automata automata(problem_of(model.text(), model.property("=?"), "p=1/3,q=3/4"), {});
    const std::vector<IntegerParameter>& parameters = automata.problem().integers;
    if (parameters.empty() || std::ranges::any_of(parameters, is_structural)) return std::nullopt;
    const IntegerSet all(parameters.size(), automata.problem().integer_region);
    const IntegerPoint guide(parameters.size(), 2);
    if (automata.at(guide)->bad_start()) return std::nullopt;
    const AbstractionOptions options{.accuracy = {.threshold = fraction(model.seed % 7, 6)}};
    const Extrapolation how{model.seed / 7 % 2 == 0 ? Side::Upper : Side::Lower, model.seed % 3 == 0 ? 1U : 0U};
    const auto settled = run_on_polyhedra({automata, all, {}, guide, options, {make_solver(Backend::Z3), {}}},
                                          {.share = 100 * kTicksOfAMillisecond, .extrapolation = how})
                             .settled;
    if (!settled || !std::holds_alternative<Numbers>(settled->part.content)) return std::nullopt;
    const Interval bounds = std::get<Numbers>(settled->part.content).at(0);
    if (!options.accuracy.is_met_by(bounds)) return "the bounds are not clear of the threshold";
    std::mt19937_64 random(model.seed);
    for (int i = 0; i < 8; ++i) {
      IntegerPoint point;
      while (point.size() < guide.size()) point.push_back(static_cast<std::int64_t>(random() % (3 + 3 * i)));
      if (!settled->part.settled.contains(point)) continue;
      const auto truth = probability_at(automata, point, {}, EngineKind::Backwards, {});
      const Rational* value = std::get_if<Rational>(&truth);
      if (value == nullptr || *value < bounds.lower || *value > bounds.upper) return "the bounds exclude a value";
      ++settled_points;
    }
    return std::nullopt;
  });
  if (failure) FAIL(*failure);
  CHECK(settled_points >= 60);
}

}  // namespace
}  // namespace parapet
