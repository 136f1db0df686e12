#include <atomic>
#include <random>

#include "asking.h"
#include "logic/formula.h"

using namespace parapet;
using namespace parapet::asking;
using Catch::Contains;

namespace {

const SynthOptions kExact;
const SynthOptions kBoxes{SynthOptions::Shape::Boxes, "0.95"};

/// Reaches at=3 with q * p * (1 - p*r). For r>1/2 the best p is 1/(2r), inside its range.
const char* const kValley = R"(dtmc
const double p;
const double q;
const double r;
module valley
  at : [0..4];
  [] at=0 -> q : (at'=1) + 1-q : (at'=4);
  [] at=1 -> p : (at'=2) + 1-p : (at'=4);
  [] at=2 -> 1-p*r : (at'=3) + p*r : (at'=4);
endmodule)";

/// Of N tries, each passes with p. With p+q>1 the weights are no distribution.
const char* const kTries = R"(dtmc
const double p;
const double q;
const int N;
module tries
  n : [0..N];
  end : [0..2];
  [] end=0 & n<N -> p : (end'=1) + q : (end'=2) + 1-p-q : (n'=n+1);
endmodule)";

/// A fair coin from two tosses of an unfair one: 1/2 for each p but 0 and 1, where it is 0.
const char* const kFairCoin = R"(dtmc
const double p;
module fair
  at : [0..4];
  [] at=0 -> p : (at'=1) + 1-p : (at'=2);
  [] at=1 -> p : (at'=0) + 1-p : (at'=3);
  [] at=2 -> p : (at'=4) + 1-p : (at'=0);
endmodule)";

Result synthesised(const char* model, const Request& asked, const SynthOptions& options = {}, unsigned threads = 2) {
  return synth(Model::from_text(model), asked, options, {.time_limit = 60, .threads = threads}).at(0);
}

Request robust(Request asked, const std::vector<std::string>& forall) {
  asked.forall = forall;
  return asked;
}

Verdict verdict_if(bool holds) { return holds ? Verdict::Holds : Verdict::Fails; }

std::vector<std::pair<Verdict, std::string>> cells_in(const Result& result) {
  std::vector<std::pair<Verdict, std::string>> cells;
  for (const Cell& cell : answer_of<Synthesis>(result).cells) cells.emplace_back(cell.verdict, cell.where);
  return cells;
}

using Axes = std::map<std::string, std::vector<Rational>>;
using Truth = std::function<Verdict(const Values&)>;

std::vector<Rational> steps(const Rational& from, const Rational& to, long count) {
  std::vector<Rational> values;
  for (long i = 0; i <= count; ++i) values.emplace_back(from + (to - from) * i / count);
  return values;
}

std::vector<Values> grid_of(const Axes& axes) {
  std::vector<Values> points(1);
  for (const auto& [name, values] : axes) {
    std::vector<Values> longer;
    for (Values point : points) {
      for (const Rational& value : values) {
        point[name] = value;
        longer.push_back(point);
      }
    }
    points = std::move(longer);
  }
  return points;
}

/// Checks that each point of the grid is in one cell, which is right or unknown, and likewise each rational witness.
/// Gives the share of the grid that is decided.
double decided_share(const Result& result, const Axes& axes, const Truth& truth) {
  const std::vector<Values> points = grid_of(axes);
  std::vector<int> homes(points.size());
  std::size_t decided = 0;
  for (const Cell& cell : answer_of<Synthesis>(result).cells) {
    INFO(cell.where);
    const auto is_inside = formula_of(result, cell.where);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (is_inside(points[i]) == 0) continue;
      ++homes[i];
      if (cell.verdict == Verdict::Unknown) continue;
      ++decided;
      REQUIRE(cell.verdict == truth(points[i]));
    }
    REQUIRE(cell.witness.has_value() == (cell.verdict != Verdict::Unknown));
    REQUIRE(cell.reason.empty() == (cell.verdict == Verdict::Holds || cell.verdict == Verdict::Fails));
    const auto is_rational = [](const auto& entry) { return std::holds_alternative<Number>(entry.second); };
    if (!cell.witness || !std::ranges::all_of(*cell.witness, is_rational)) continue;
    REQUIRE(is_inside(values_of(*cell.witness)) == 1);
    REQUIRE(cell.verdict == truth(values_of(*cell.witness)));
  }
  REQUIRE(homes == std::vector<int>(points.size(), 1));
  return static_cast<double>(decided) / static_cast<double>(points.size());
}

/// Both shapes finish and are right.
void require_partition(const char* model, const Request& asked, const Axes& axes, const Truth& truth) {
  const Result exact = synthesised(model, asked, kExact);
  REQUIRE(decided_share(exact, axes, truth) == 1);
  REQUIRE(answer_of<Synthesis>(exact).finished);
  REQUIRE(answer_of<Synthesis>(exact).coverage == 1);
  REQUIRE(answer_of<Synthesis>(exact).cells.size() <= 3);
  const Result boxes = synthesised(model, asked, kBoxes);
  REQUIRE(decided_share(boxes, axes, truth) > 0.6);
  REQUIRE(answer_of<Synthesis>(boxes).finished);
  REQUIRE(answer_of<Synthesis>(boxes).coverage >= 0.95);
}

long whole(const Rational& number) { return to_int64(number).value(); }

}  // namespace

TEST_CASE("cells agree with the closed form, for each relation, engine, method and set of uncontrolled parameters") {
  const unsigned seed = GENERATE(range(0U, 24U));
  std::mt19937 random(seed);
  const bool worst = random() % 2 == 0;
  const Relation relation =
      std::array{Relation::Less, Relation::AtMost, Relation::AtLeast, Relation::Greater}.at(random() % 4);
  const Rational bound = std::array{fraction(1, 2), fraction(3, 4), fraction(7, 8)}.at(random() % 3);
  const long least_wait = static_cast<long>(random() % 4 != 0);
  const Rational least_p = fraction(static_cast<long>(random() % 2), 2);
  Axes axes{{"p", steps(least_p, 1, 12)}, {"W", steps(least_wait, 3, 3 - least_wait)}, {"T", steps(0, 4, 4)}};
  Request asked =
      request(std::string(worst ? "Pmin" : "Pmax") + symbol(relation) + to_string(bound) + " [ F<=T heard ]",
              to_string(least_p) + "<=p, " + std::to_string(least_wait) + "<=W<=3, T<=4");
  asked.engine = seed % 5 == 1 ? Engine::Digital : Engine::Auto;
  asked.method = seed % 7 == 2 ? Method::Smt : Method::Auto;
  asked.forall = std::vector<std::vector<std::string>>{{}, {}, {"p"}, {"W"}, {"W", "p"}, {"T"}}.at(seed % 6);
  CAPTURE(seed, asked.properties, asked.region, asked.forall);

  // The probability is monotone in p, so the grid has its worst value.
  Axes uncontrolled;
  for (const std::string& name : asked.forall) uncontrolled.insert(axes.extract(name));
  const auto truth = [&](const Values& controlled) {
    Verdict verdict = Verdict::Holds;
    for (Values at : grid_of(uncontrolled)) {
      at.insert(controlled.begin(), controlled.end());
      if (at["W"] == 0) return Verdict::IllFormed;
      const Rational heard = heard_after(worst ? whole(at["T"]) / whole(at["W"]) : whole(at["T"]), at["p"]);
      if (!satisfies(sgn(heard - bound), relation)) verdict = Verdict::Fails;
    }
    return verdict;
  };
  require_partition(kPing, asked, axes, truth);
  if (asked.forall.empty()) return;

  const Check check = answer_of<Check>(parapet::check(Model::from_text(kPing), asked, Quantifier::Some).at(0));
  const auto occurs = [&](Verdict verdict) {
    return std::ranges::any_of(grid_of(axes), [&](const Values& at) { return truth(at) == verdict; });
  };
  const Verdict otherwise = occurs(Verdict::Fails) ? Verdict::Fails : Verdict::IllFormed;
  REQUIRE(check.verdict == (occurs(Verdict::Holds) ? Verdict::Holds : otherwise));
  if (check.verdict != Verdict::Fails) REQUIRE(truth(values_of(check.witness.value())) == check.verdict);
}

TEST_CASE("a cell reads as a person would write it") {
  using Cells = std::vector<std::pair<Verdict, std::string>>;
  REQUIRE(cells_in(synthesised(kDoors, request("Pmax>=1 [ F at=3 ]"))).front().second == "A>=2 & B>=3");
  REQUIRE(cells_in(synthesised(kCall, request("Pmax>=3/4 [ F at=1 ]", "", "rigged=false"))) ==
          Cells{{Verdict::Holds, "p<=1/4 | p>=3/4"}, {Verdict::Fails, "p>1/4 & p<3/4"}});
  REQUIRE(cells_in(synthesised(kTries, request("P>=1/3 [ F end=1 ]", "p+q<=1", "N=1"))) ==
          Cells{{Verdict::Holds, "p>=1/3"}, {Verdict::Fails, "p<1/3"}});
  REQUIRE(cells_in(synthesised(kHump, request("P<=1/4 [ F at=2 ]"))) == Cells{{Verdict::Holds, "true"}});
}

TEST_CASE("a cell may be one irrational point") {
  const Synthesis synthesis = answer_of<Synthesis>(synthesised(kHump, request("P<1/4 [ F at=2 ]")));
  REQUIRE(synthesis.cells.size() == 2);
  const Root root = std::get<Root>(synthesis.cells.back().witness.value().front().second);
  REQUIRE(root.lower.approx == Approx(std::cbrt(0.5)).margin(1e-5));
}

TEST_CASE("structural parameters, bad weights and a threshold with parameters") {
  const auto passes = [](const Values& at, long tries) {
    Rational sum = 0;
    for (long i = 0; i < tries; ++i) sum += at.at("p") * power(1 - at.at("p") - at.at("q"), i);
    return sum;
  };
  const Axes reals{{"p", steps(0, 1, 7)}, {"q", steps(0, 1, 7)}};
  Axes all = reals;
  all["N"] = steps(1, 3, 2);
  const Request asked = request("P>=q+1/(N+3) [ F end=1 ]", "1<=N<=3");
  const auto truth = [&](const Values& at, long tries) {
    if (at.at("p") + at.at("q") > 1) return Verdict::IllFormed;
    return verdict_if(passes(at, tries) >= at.at("q") + fraction(1, tries + 3));
  };
  require_partition(kTries, asked, all, [&](const Values& at) { return truth(at, whole(at.at("N"))); });
  require_partition(kTries, robust(asked, {"N"}), reals, [&](const Values& at) {
    return std::max({truth(at, 1), truth(at, 2), truth(at, 3)});
  });
}

TEST_CASE("a long monotone range is bisected") {
  std::size_t systems = 0;
  const Control control{.on_log = [&](const std::string& line) { systems += line.starts_with("backwards system"); }};
  // 1 - (2/3)^H, which first passes this bound at H=200.
  const Request asked = request("Pmax>=" + to_string(heard_after(200, fraction(1, 3))) + " [ F prize ]", "H<=1000000");
  const Result result = synth(Model::from_text(kRaffle), asked, kExact, control).at(0);
  REQUIRE(cells_in(result).front().second == "H>=200");
  REQUIRE(systems > 0);
  REQUIRE(systems < 40);
}

TEST_CASE("monotonicity and limits settle unbounded regions") {
  // (2/3)^11 > 1/100 > (2/3)^12
  REQUIRE(cells_in(synthesised(kRaffle, request("Pmax>=0.99 [ F prize ]"))).front().second == "H>=12");
  REQUIRE(cells_in(synthesised(kRaffle, request("Pmax<=1 [ F prize ]"))).front().second == "true");
  const Axes axes{{"p", steps(fraction(1, 2), 1, 10)}, {"W", {1, 2}}, {"T", {0, 1, 2, 5, 7, 8, 9, 1000}}};
  const Request asked = request("P>=0.9 [ F<=T heard ]", "p>=1/2, 1<=W<=2, T>=0");
  require_partition(kPing, asked, axes, [](const Values& at) {
    return verdict_if(heard_after(whole(at.at("T")) / whole(at.at("W")), at.at("p")) >= fraction(9, 10));
  });
  REQUIRE(cells_in(synthesised(kPing, robust(asked, {"p", "W"}))).front().second == "T>=8");
  const Request with_zero = robust(request("P>=0.9 [ F<=T heard ]", "1<=W<=2, T>=0"), {"p"});
  REQUIRE(cells_in(synthesised(kPing, with_zero)) == std::vector{std::pair(Verdict::Fails, std::string("true"))});
}

TEST_CASE("what is proved before a cancellation is kept, with a true coverage") {
  const bool boxes = GENERATE(false, true);
  std::atomic<int> reports = 0;
  const Control control{.cancelled = [&] { return reports >= 6; },
                        .on_progress = [&](std::optional<double>, const std::string&) { ++reports; }};
  const Request asked = request("P>=0.9 [ F<=T heard ]", boxes ? "T=3" : "T>=0", "W=1");
  const SynthOptions options = boxes ? SynthOptions{SynthOptions::Shape::Boxes, "1"} : kExact;
  const Result result = synth(Model::from_text(kPing), asked, options, control).at(0);
  const Axes axes{{"p", steps(0, 1, 200)}, {"T", {boxes ? 3 : 100}}};
  const double share = decided_share(result, axes, [](const Values& at) {
    return verdict_if(heard_after(whole(at.at("T")), at.at("p")) >= fraction(9, 10));
  });
  const Synthesis synthesis = answer_of<Synthesis>(result);
  REQUIRE(!synthesis.finished);
  REQUIRE(synthesis.coverage < 1);
  REQUIRE(synthesis.coverage > 0);
  REQUIRE(synthesis.coverage == Approx(share).margin(0.02));
  REQUIRE_THAT(synthesis.cells.back().reason, Contains("cancel") || Contains("interrupt"));
}

TEST_CASE("an unfinished map of boxes has seen all its classes") {
  // A coverage of 1 is never reached, so no class may wait for another to end.
  std::atomic<int> polls = 0;
  const Control control{.cancelled = [&] { return ++polls > 400000; }};
  const Request asked = request("P>=1/3 [ F end=1 ]", "p+q<=1, 2<=N<=4");
  const Result result = synth(Model::from_text(kTries), asked, {SynthOptions::Shape::Boxes, "1"}, control).at(0);
  REQUIRE_FALSE(answer_of<Synthesis>(result).finished);
  const auto truth = [](const Values& at) {
    Rational sum = 0;
    for (long i = 0; i < whole(at.at("N")); ++i) sum += at.at("p") * power(1 - at.at("p") - at.at("q"), i);
    return verdict_if(sum >= fraction(1, 3));
  };
  const Axes axes{{"p", {fraction(1, 41), fraction(30, 41)}}, {"q", {fraction(5, 41)}}, {"N", {2, 3, 4}}};
  CHECK(decided_share(result, axes, truth) == 1);
}

TEST_CASE("the worst value of an uncontrolled parameter may lie inside its range") {
  const auto greatest = [](const Rational& q, const Rational& r) -> Rational {
    return r > fraction(1, 2) ? Rational(q / (4 * r)) : Rational(q * (1 - r));
  };
  const Axes plane{{"q", steps(0, 1, 10)}, {"r", steps(0, 1, 10)}};
  require_partition(kValley, robust(request("P<=1/5 [ F at=3 ]"), {"p"}), plane,
                    [&](const Values& at) { return verdict_if(greatest(at.at("q"), at.at("r")) <= fraction(1, 5)); });
  require_partition(
      kValley, robust(request("P<1/5 [ F at=3 ]", "r>=2/3"), {"p", "r"}), {{"q", steps(0, 1, 30)}},
      [&](const Values& at) { return verdict_if(greatest(at.at("q"), fraction(2, 3)) < fraction(1, 5)); });
  // The hump is highest at an irrational p.
  require_partition(kHump, robust(request("P<b [ F at=2 ]", "0<=b<=1"), {"p"}), {{"b", steps(0, 1, 16)}},
                    [](const Values& at) { return verdict_if(at.at("b") > fraction(1, 4)); });
}

TEST_CASE("one bad value of an uncontrolled parameter makes a valuation ill-formed") {
  const Request asked = robust(request("P>=1/4 [ F end=1 ]", "q<=1/3", "N=2"), {"q"});
  require_partition(kTries, asked, {{"p", steps(0, 1, 24)}}, [](const Values& at) {
    const Rational& p = at.at("p");
    return p > fraction(2, 3) ? Verdict::IllFormed : verdict_if(p + p * (fraction(2, 3) - p) >= fraction(1, 4));
  });
}

TEST_CASE("boxes are right where a weight vanishes, and where the probability equals the threshold") {
  const auto truth = [](const Values& at) { return verdict_if(at.at("p") != 0 && at.at("p") != 1); };
  for (const char* property : {"P>=0.4 [ F at=3 ]", "P>=1/2 [ F at=3 ]"}) {
    require_partition(kFairCoin, request(property), {{"p", steps(0, 1, 20)}}, truth);
  }
}

TEST_CASE("boxes on the zones of a large system reach a true coverage, the same on any number of threads") {
  std::vector<std::string> log;
  const Request asked = request("P>=1/2 [ F<=T heard ]", "0<=p<=1/10, 1<=W<=8, 150<=T<=200");
  const Control control{.threads = 1, .on_log = [&](const std::string& line) { log.push_back(line); }};
  const Result result = synth(Model::from_text(kPing), asked, kBoxes, control).at(0);
  REQUIRE(std::ranges::none_of(log, [](const std::string& line) { return line.starts_with("pMDP"); }));
  const Axes axes{{"p", steps(0, fraction(1, 10), 40)}, {"W", steps(1, 8, 7)}, {"T", steps(150, 200, 5)}};
  const auto truth = [](const Values& at) {
    return verdict_if(heard_after(whole(at.at("T")) / whole(at.at("W")), at.at("p")) >= fraction(1, 2));
  };
  REQUIRE(decided_share(result, axes, truth) == Approx(answer_of<Synthesis>(result).coverage).margin(0.02));
  REQUIRE(answer_of<Synthesis>(result).coverage >= 0.95);
  REQUIRE(cells_in(result) == cells_in(synthesised(kPing, asked, kBoxes, 3)));

  const Result worst = synthesised(kPing, robust(asked, {"W"}), kBoxes);
  REQUIRE(decided_share(worst, {{"p", axes.at("p")}, {"T", axes.at("T")}}, [&](Values at) {
            at["W"] = 8;
            return truth(at);
          }) > 0.9);
}

TEST_CASE("boxes measure a region that is no box") {
  const auto truth = [](const Values& at) { return verdict_if(at.at("p") * (2 - at.at("p") - at.at("q")) > 0.5); };
  const Result line = synthesised(kTries, request("P>0.5 [ F end=1 ]", "p+q=1", "N=2"), kBoxes);
  for (const Rational& p : steps(0, 1, 9)) REQUIRE(decided_share(line, {{"p", {p}}, {"q", {1 - p}}}, truth) == 1);
  const Result circle = synthesised(kTries, request("P>0.5 [ F end=1 ]", "p*p+q*q=1/2", "N=2"), kBoxes);
  REQUIRE(has_note(circle, "no volume"));
  REQUIRE(answer_of<Synthesis>(circle).coverage == 1);
}

TEST_CASE("synth refuses what does not fit") {
  const Model model = Model::from_text(kHump);
  REQUIRE_THAT(refusal_of(synth(model, request("P=? [ F at=2 ]"))),
               Contains("synth needs a property with a threshold"));
  for (const char* coverage : {"0", "1.5", "most"}) {
    REQUIRE_THROWS_WITH(synth(model, request("P<1 [ F at=2 ]"), {SynthOptions::Shape::Boxes, coverage}),
                        Contains("--coverage"));
  }
}
