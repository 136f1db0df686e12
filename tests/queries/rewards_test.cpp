// Expected time and rewards, on models whose values can be worked out by hand.
#include "asking.h"

namespace parapet::rewards_test {
namespace {

using namespace asking;  // NOLINT(google-build-using-namespace)
using Catch::Contains;

/// kPing takes 1/p pings, each of 1 to W time units. A ping costs 3, and waiting r for each unit.
Model priced_ping() {
  return Model::from_text(std::string(kPing) + R"(
    const double r;
    rewards "energy" !heard : r; [ping] true : 3; endrewards
    rewards "debt" true : r-1/2; endrewards
    rewards "refund" [ping] true : -1; endrewards)");
}

Model timed(const std::string& body, const std::string& rewards = "") {
  return Model::from_text("pta module m s : [0..3]; x : clock; y : clock;\n" + body + " endmodule\n" + rewards);
}

std::string number(const Model& model, const std::string& property, const std::string& constants = "") {
  const Piece piece = answer_of<Value>(value(model, request(property, "", constants)).at(0)).pieces.at(0);
  return piece.kind == Piece::Kind::Exact ? piece.value : piece.reason;
}

TEST_CASE("an expected reward is one function of probabilities, rates and clock bounds") {
  const std::string region = GENERATE("1<=W<=1000000000, r<=5", "W>=1, r<=5");
  const Result most = value(priced_ping(), request(R"(R{"energy"}max=? [ F heard ])", region)).at(0);
  const Result least = value(priced_ping(), request(R"(R{"energy"}min=? [ F heard ])", region)).at(0);
  for (const long wait : {1, 2, 999'999'999}) {
    for (const Rational& rate : {Rational(0), fraction(7, 2)}) {
      Values at{{"W", wait}, {"p", fraction(2, 7)}, {"r", rate}};
      CHECK(value_at(most, at) == (rate * wait + 3) / at["p"]);
      CHECK(value_at(least, at) == (rate + 3) / at["p"]);
      at["p"] = 0;
      CHECK(piece_at(most, at).value == "inf");
      CHECK(piece_at(least, at).value == "inf");
    }
  }
}

TEST_CASE("a threshold on an expected time is decided over a wide range of a clock bound") {
  const Model model = Model::from_text(kPing);
  const Result map = synth(model, request("Tmax<=10 [ F heard ]", "1<=W<=1000000000")).at(0);
  REQUIRE(answer_of<Synthesis>(map).finished);
  for (const long wait : {1, 3, 4, 10, 11, 123'456'789}) {
    for (const Rational& p : {Rational(0), fraction(3, 10), Rational(1)}) {
      for (const Cell& cell : answer_of<Synthesis>(map).cells) {
        if (formula_at(map, cell.where, {{"W", wait}, {"p", p}}) == 0) continue;
        CHECK((cell.verdict == Verdict::Holds) == (wait <= 10 * p));
      }
    }
  }
  for (const Method method : {Method::Auto, Method::Smt}) {
    const auto verdict = [&](const std::string& threshold) {
      Request question = request("Tmax" + threshold + " [ F heard ]", "1<=W<=5, 1/2<=p");
      question.method = method;
      return answer_of<Check>(check(model, question).at(0)).verdict;
    };
    CHECK(verdict("<=10") == Verdict::Holds);
    CHECK(verdict("<10") == Verdict::Fails);
  }
}

TEST_CASE("the optimum of an expected time may be infinite") {
  const auto optimum = [](OptimizeOptions::Direction direction, const std::string& region) {
    const Request question = request("Tmax=? [ F heard ]", region);
    return answer_of<Optimum>(optimize(Model::from_text(kPing), question, {.direction = direction}).at(0));
  };
  using enum OptimizeOptions::Direction;
  CHECK(optimum(Maximize, "1<=W<=7, 1/4<=p").value.value().exact == "28");
  CHECK(optimum(Minimize, "2<=W<=7").value.value().exact == "2");
  CHECK(optimum(Maximize, "1<=W<=7").lower.value().exact == "inf");
  CHECK(optimum(Minimize, "1<=W<=7, p=0").lower.value().exact == "inf");
  const Optimum endless = optimum(Maximize, "1<=W, 1/4<=p");
  CHECK(endless.lower.value().exact == "inf");
  CHECK_FALSE(endless.attained);
}

TEST_CASE("a strict bound gives an infimum, also where only the order of two instants decides") {
  const Model strict = timed("invariant s=0 => x<3 endinvariant [] s=0 & x>1 -> 1/4 : (s'=1) + 3/4 : (x'=0);");
  CHECK(number(strict, "Tmin=? [ F s=1 ]") == "4");
  CHECK(number(strict, "Tmax=? [ F s=1 ]") == "12");
  // The way out at x=2 needs y<2, so y must be reset a moment after the start. Else it takes until x=9.
  const std::string rest = " -> (s'=1) & (y'=0); [] s=1 & x=2 & y<2 -> (s'=2); [] s=1 & x>=9 -> (s'=2);";
  CHECK(number(timed("[] s=0 & x<1" + rest), "Tmin=? [ F s=2 ]") == "2");
  CHECK(number(timed("[] s=0 & x<=0" + rest), "Tmin=? [ F s=2 ]") == "9");
}

TEST_CASE("the best time to act may be set by a later guard on another clock, or by a diagonal") {
  // Waiting is dear in s=1 and free in s=0, and s=1 must last for 2, until x=7 at least.
  const std::string rates = "rewards s=1 : 1; endrewards";
  CHECK(number(timed("[] s=0 -> (s'=1) & (y'=0); [] s=1 & x>=7 & y>=2 -> (s'=2);", rates), "Rmin=? [ F s=2 ]") == "2");
  const Model diagonal = timed("[] s=0 -> (s'=1) & (y'=0); [] s=1 & x-y<=3 & x>=7 -> (s'=2);", rates);
  CHECK(number(diagonal, "Rmin=? [ F s=2 ]") == "4");
  CHECK(number(diagonal, "Rmax=? [ F s=2 ]") == "inf");
}

TEST_CASE("a loop that takes no time matters only if it pays") {
  const Model model = timed("invariant s=0 => x<=5 endinvariant [spin] s=0 -> true; [] s=0 & x>=2 -> (s'=1);",
                            "const double k; rewards true : 1; [spin] true : k; endrewards");
  const Result most = value(model, request("Rmax=? [ F s=1 ]")).at(0);
  CHECK(value_at(most, {{"k", 0}}) == 5);
  CHECK(piece_at(most, {{"k", fraction(1, 9)}}).value == "inf");
  CHECK(number(model, "Rmin=? [ F s=1 ]") == "2");
}

TEST_CASE("a reward up to a time includes an action at that time") {
  const Model model =
      timed("invariant x<=2 endinvariant [tick] x>=2 -> (x'=0);", "rewards [tick] true : 10; true : 1; endrewards");
  CHECK(number(model, "Rmin=? [ C<=4 ]") == "24");
  CHECK(number(model, "Rmax=? [ C<=3 ]") == "13");
}

TEST_CASE("a negative reward that can be reached is a fault") {
  const Result debt = value(priced_ping(), request(R"(R{"debt"}min=? [ F heard ])", "", "W=2,p=1")).at(0);
  CHECK(piece_at(debt, {{"r", fraction(1, 3)}}).kind == Piece::Kind::IllFormed);
  CHECK(value_at(debt, {{"r", fraction(3, 4)}}) == fraction(1, 4));
  CHECK_THAT(number(priced_ping(), R"(R{"refund"}max=? [ F heard ])", "W=2,p=1"), Contains("reward is negative"));
}

/// Walking costs 1 and succeeds with p. The taxi costs 3. One may also dawdle for free, or pace at a cost.
const char* const kErrand = R"(mdp
const double p;
module errand
  at : [0..2];
  [walk] at=0 -> p : (at'=1) + 1-p : true;
  [taxi] at=0 -> (at'=1);
  [dawdle] at=0 -> (at'=2);
  [dawdle] at=2 -> (at'=0);
  [pace] at=2 -> (at'=0);
endmodule
rewards "fare" [walk] true : 1; [taxi] true : 3; endrewards
rewards "effort" [walk] true : 1; [taxi] true : 3; [dawdle] true : 1/100; [pace] true : 2; endrewards)";

TEST_CASE("the least reward is that of a scheduler that reaches the goal") {
  const Model model = Model::from_text(kErrand);
  const std::string property = std::string("R{\"") + GENERATE("fare", "effort") + "\"}min";
  const Result result = value(model, request(property + "=? [ F at=1 ]")).at(0);
  for (const Rational& p : {Rational(0), fraction(1, 4), fraction(1, 2), Rational(1)}) {
    CHECK(value_at(result, {{"p", p}}) == (3 * p <= 1 ? Rational(3) : Rational(1 / p)));
  }
  Request question = request(property + "<=5/2 [ F at=1 ]", "p>=2/5");
  question.method = GENERATE(Method::Auto, Method::Smt);
  CHECK(answer_of<Check>(check(model, question).at(0)).verdict == Verdict::Holds);
  question.region = "p>=39/100";
  CHECK(answer_of<Check>(check(model, question).at(0)).verdict == Verdict::Fails);
}

TEST_CASE("a total reward may end in a loop that is free") {
  const Model model = Model::from_text(kErrand);
  CHECK(number(model, R"(R{"fare"}min=? [ C ])", "p=1/5") == "0");
  CHECK(number(model, R"(R{"fare"}max=? [ C ])", "p=1/5") == "5");
  CHECK(number(model, R"(R{"fare"}max=? [ F at=1 ])", "p=1/5") == "inf");
  CHECK(number(model, R"(R{"effort"}min=? [ C ])", "p=1/5") == "3");
  CHECK(number(model, R"(R{"effort"}max=? [ C ])", "p=1/5") == "inf");
  CHECK(number(model, R"(R{"fare"}max=? [ C<=2 ])", "p=1/5") == "17/5");
}

TEST_CASE("an exported system has the same expected reward") {
  const std::string text =
      export_as(Model::from_text(kErrand), request(R"(R{"effort"}min=? [ F at=1 ])", "0<p<1"), ExportFormat::Prism);
  CHECK(number(Model::from_text(text), R"(Rmin=? [ F "goal" ])", "p=1/2") == "2");
  CHECK(number(Model::from_text(text), R"(Rmin=? [ F "goal" ])", "p=1/5") == "3");
}

TEST_CASE("a strategy for an expected time says how long to wait") {
  const std::string text = strategy(Model::from_text(kPing), request("Tmax=? [ F heard ]", "", "W=4,p=1/2"), {});
  CHECK_THAT(text,
             Contains("The expected reward is 8") && Contains("(expected reward 8)\n  wait until c=4\n  take [ping]"));
}

TEST_CASE("JANI pays for time in a location and for the destination of a step") {
  const Model model = Model::from_text(R"({"jani-version": 1, "name": "m", "type": "pta",
    "variables": [{"name": "c", "type": "clock", "initial-value": 0},
                  {"name": "done", "type": "bool", "initial-value": false},
                  {"name": "cost", "type": "real", "transient": true, "initial-value": 0}],
    "properties": [
      {"name": "both", "expression": {"op": "Emax", "exp": "cost", "accumulate": ["time", "steps"], "reach": "done"}},
      {"name": "steps", "expression": {"op": "Emin", "exp": "cost", "accumulate": ["steps"], "reach": "done"}},
      {"name": "count", "expression": {"op": "Emin", "exp": 1, "accumulate": ["steps"], "reach": "done"}}],
    "automata": [{"name": "A", "initial-locations": ["a"],
      "locations": [{"name": "a", "time-progress": {"exp": {"op": "≤", "left": "c", "right": 3}},
                     "transient-values": [{"ref": "cost", "value": 2}]}],
      "edges": [{"location": "a", "guard": {"exp": {"op": "≥", "left": "c", "right": 1}}, "destinations": [
        {"location": "a", "probability": {"exp": 0.25}, "assignments": [{"ref": "done", "value": true}]},
        {"location": "a", "probability": {"exp": 0.75},
         "assignments": [{"ref": "c", "value": 0}, {"ref": "cost", "value": 5}]}]}]}],
    "system": {"elements": [{"automaton": "A"}]}})");
  CHECK(number(model, "both") == "39");
  CHECK(number(model, "steps") == "15");
  CHECK(number(model, "count") == "4");
  CHECK(number(model, R"(R{"cost"}max=? [ F done ])") == "39");
}

}  // namespace
}  // namespace parapet::rewards_test
