#include <atomic>

#include "asking.h"
#include "support/parallel.h"

using namespace parapet;
using namespace parapet::asking;
using Catch::Contains;

TEST_CASE("the pieces of a value partition the region and match the closed form") {
  Request asked = request("Pmin=? [ F<=T heard ]", "W<=3, T<=6");
  asked.engine = GENERATE(Engine::Backwards, Engine::Digital);
  const Result result = value(Model::from_text(kPing), asked).at(0);
  for (const Rational& p : {Rational(0), fraction(2, 7), Rational(1)}) {
    for (long deadline = 0; deadline <= 6; ++deadline) {
      CHECK(piece_at(result, {{"p", p}, {"W", 0}, {"T", deadline}}).kind == Piece::Kind::IllFormed);
      for (long wait = 1; wait <= 3; ++wait) {
        CHECK(value_at(result, {{"p", p}, {"W", wait}, {"T", deadline}}) == heard_after(deadline / wait, p));
      }
    }
  }
}

TEST_CASE("a boundary joins the interior just where the formula is right there") {
  const Model model = Model::from_text(kPing);
  CHECK(answer_of<Value>(value(model, request("Pmax=? [ F<=3 heard ]", "1<=W<=4")).at(0)).pieces.size() == 1);
  const Result jump = value(model, request("Pmax=? [ F heard ]", "", "W=2")).at(0);
  CHECK(answer_of<Value>(jump).pieces.size() == 2);
  CHECK(value_at(jump, {{"p", 0}}) == 0);
  CHECK(value_at(jump, {{"p", fraction(1, 1000)}}) == 1);
}

TEST_CASE("clock classes are listed best first") {
  const Value answer = answer_of<Value>(value(Model::from_text(kRaffle), request("Pmax=? [ F prize ]", "H<=2")).at(0));
  REQUIRE(answer.pieces.size() == 3);
  CHECK(answer.pieces[0].value == "5/9");
  CHECK(answer.pieces[1].value == "1/3");
  CHECK(answer.pieces[2].value == "0");
}

TEST_CASE("Boolean parameters read as Booleans, and a choice gives a maximum or minimum") {
  const Model model = Model::from_text(kCall);
  const Result best = value(model, request("Pmax=? [ F at=1 ]")).at(0);
  const Result worst = value(model, request("Pmin=? [ F at=1 ]")).at(0);
  for (const Rational& p : {Rational(0), fraction(1, 5), fraction(4, 5), Rational(1)}) {
    CHECK(formula_at(best, best.region, {{"p", p}, {"rigged", 1}}) == 1);
    CHECK(value_at(best, {{"p", p}, {"rigged", 1}}) == p);
    CHECK(value_at(best, {{"p", p}, {"rigged", 0}}) == std::max<Rational>(p, 1 - p));
    CHECK(value_at(worst, {{"p", p}, {"rigged", 0}}) == std::min<Rational>(p, 1 - p));
  }
}

TEST_CASE("an unbounded region without an end gets true bounds, and an answer of sane size") {
  const Result result = value(Model::from_text(kRaffle), request("Pmax=? [ F prize ]"), {.time_limit = 0.5}).at(0);
  CHECK(value_at(result, {{"H", 2}}) == fraction(5, 9));
  const Values far = {{"H", 5000}};
  const Piece rest = piece_at(result, far);
  REQUIRE(rest.kind == Piece::Kind::Undecided);
  CHECK(formula_at(result, rest.lower, far) >= fraction(5, 9));
  CHECK(formula_at(result, rest.lower, far) <= 1 - power(fraction(2, 3), 5000));
  CHECK(rest.upper == "1");
  CHECK(answer_of<Value>(result).pieces.size() < 2000);
}

TEST_CASE("an unbounded deadline is exact once the value has reached its limit") {
  const char* const model = R"(pta
    module three_tries
      left : [0..3] init 3;
      heard : bool;
      c : clock;
      beat : clock;
      invariant beat<=1 & (!heard & left>0 => c<=2) endinvariant
      [] beat=1 -> (beat'=0);
      [] !heard & left>0 & c=2 -> 1/2 : (heard'=true) + 1/2 : (c'=0) & (left'=left-1);
    endmodule)";
  const Result result = value(Model::from_text(model), request("Pmin=? [ F<=T heard ]", "T>=0")).at(0);
  for (const long deadline : {0, 3, 5, 6, 1000000}) {
    CHECK(value_at(result, {{"T", deadline}}) == heard_after(std::min(deadline / 2, 3L), fraction(1, 2)));
  }
}

TEST_CASE("a sweep gives each point its own value, from fewer runs than points") {
  std::size_t runs = 0;
  const Control control{.on_log = [&](const std::string& line) { runs += line.starts_with("value:") ? 1 : 0; }};
  const Request asked = request("Pmin=? [ F<=T heard ]", "", "p=1/2, W=0:2, T=2:3:20");
  const Model model = Model::from_text(kPing);
  const std::vector<Result> results = value(model, asked, control);
  REQUIRE(results.size() == 21);
  CHECK(count_results(model, asked) == 21);
  for (long i = 0; i < 21; ++i) {
    const long wait = i / 7;
    const long deadline = 2 + 3 * (i % 7);
    CHECK(results[i].constants.back() == std::pair<std::string, std::string>("T", std::to_string(deadline)));
    const Value answer = answer_of<Value>(results[i]);
    if (wait == 0) {
      CHECK(answer.pieces.at(0).kind == Piece::Kind::IllFormed);
    } else {
      CHECK(answer.number.value().exact == to_string(heard_after(deadline / wait, fraction(1, 2))));
    }
  }
  CHECK(runs == 1);
}

TEST_CASE("a precision gives bounds around the value, in value and in check") {
  Request asked = request("Pmin>=1/2 [ F<=3000 heard ]", "", "p=1/7000, W=3");
  asked.precision = "1e-9";
  const Model model = Model::from_text(kPing);
  const auto encloses = [](const Bounds& bounds) {
    const Rational lower = *parse_rational(bounds.lower.exact);
    const Rational upper = *parse_rational(bounds.upper.exact);
    const Rational truth = heard_after(1000, fraction(1, 7000));
    return lower <= truth && truth <= upper && upper - lower <= upper / 1000000000;
  };
  CHECK(encloses(answer_of<Value>(value(model, asked).at(0)).bounds.value()));
  const Check verdict = answer_of<Check>(check(model, asked).at(0));
  CHECK(verdict.verdict == Verdict::Fails);
  CHECK(encloses(verdict.bounds.value()));
  asked.constants = "W=3";
  CHECK_THAT(refusal_of(value(model, asked)), Contains("--precision") && Contains("p is still a parameter"));
}

TEST_CASE("the approximation is the nearest double") {
  const auto results = value(Model::from_text(kCall), request("Pmax=? [ F at=1 ]", "", "p=0.1, rigged=true"));
  CHECK(answer_of<Value>(results.at(0)).number.value().approx == 0.1);
}

TEST_CASE("one refused property does not stop the others") {
  const Request asked{.properties = {"Pmax=? [ F absent ]", "Pmax=? [ F prize ]"}, .constants = "H=1"};
  const std::vector<Result> results = value(Model::from_text(kRaffle), asked);
  CHECK_THAT(refusal_of(results), Contains("absent"));
  CHECK(answer_of<Value>(results.at(1)).number.value().exact == "1/3");
}

TEST_CASE("a request that makes no sense is refused with its cause") {
  const Model ping = Model::from_text(kPing);
  CHECK_THAT(refusal_of(value(ping, request("Pmax=? [ F heard ]", "1<W<2"))), Contains("empty"));
  CHECK_THAT(refusal_of(value(ping, request("Pmax=? [ F heard ]", "p*p>p, W=1"))), Contains("empty"));
  CHECK_THAT(refusal_of(value(Model::from_text(kHump), request("P=? [ F<=steps at=2 ]", "steps>=1"))),
             Contains("steps") && Contains("finite range"));
  Request digital = request("Pmax=? [ F heard & c>1 ]", "W=2");
  digital.engine = Engine::Digital;
  CHECK_THAT(refusal_of(value(ping, digital)), Contains("strict"));
  digital.properties = {"P=? [ F at=2 ]"};
  digital.region = "";
  CHECK_THAT(refusal_of(value(Model::from_text(kHump), digital)), Contains("no pta"));
  CHECK_THROWS_WITH(value(ping, {}), Contains("no property"));
  CHECK_THROWS_AS(Model::from_files("no such file"), Error);
}

TEST_CASE("after cancellation, what is returned is still true") {
  const long polls = GENERATE(0, 10, 100, 1000, 3000);
  std::atomic<long> polled = 0;
  const Control control{.cancelled = [&] { return polled++ >= polls; }};
  const Result result = value(Model::from_text(kPing), request("Pmin=? [ F<=12 heard ]", "1<=W<=6"), control).at(0);
  for (long wait = 1; wait <= 6; ++wait) {
    const Values values = {{"p", fraction(1, 3)}, {"W", wait}};
    const Piece piece = piece_at(result, values);
    const bool exact = piece.kind == Piece::Kind::Exact;
    CHECK(formula_at(result, exact ? piece.value : piece.lower, values) <= heard_after(12 / wait, fraction(1, 3)));
    CHECK(formula_at(result, exact ? piece.value : piece.upper, values) >= heard_after(12 / wait, fraction(1, 3)));
  }
}

TEST_CASE("info classes the parameters, and needs neither a property nor ranges") {
  const Result result = info(Model::from_text(kPing), {}).at(0);
  REQUIRE(result.parameters.size() == 2);
  CHECK(result.parameters[0].kind == ParameterKind::Probability);
  CHECK(result.parameters[1].kind == ParameterKind::Upper);
  CHECK_FALSE(result.parameters[1].upper);
  const Info facts = answer_of<Info>(result);
  CHECK(facts.model_class == "L/U automaton, closed, diagonal-free");
  CHECK(facts.locations == 2);
  CHECK(facts.engines.at(1).objection.empty());
  const Result steps = info(Model::from_text(kHump), request("P=? [ F<=steps at=2 ]", "steps>=1")).at(0);
  CHECK(steps.parameters.back().kind == ParameterKind::Structural);
  CHECK_FALSE(answer_of<Info>(steps).engines.at(1).objection.empty());
}

TEST_CASE("a parallel loop does each item once, and fails as a sequential one would") {
  const Monitor monitor = Monitor().with_threads(3);
  std::vector<int> visits(500);
  parallel_for(monitor, visits.size(), [&](std::size_t item, unsigned worker) { visits[item] += worker < 3; });
  CHECK(visits == std::vector<int>(500, 1));
  const auto failing = [](std::size_t item, unsigned) {
    if (item >= 7) throw Undecided(std::to_string(item));
  };
  CHECK_THROWS_WITH(parallel_for(monitor, 500, failing), "7");
}
