// The engines on small models whose probabilities and faults can be worked out by hand.
#include "../queries/asking.h"

namespace parapet {
namespace {

using asking::answer_of;
using asking::request;
using Catch::Contains;

Model one_module(const std::string& constants, const std::string& body) {
  return Model::from_text("pta\n" + constants + "\nmodule m\n at : [0..4];\n c : clock;\n d : clock;\n" + body +
                          "\nendmodule\n");
}

Result asked(const Model& model, Request question, Engine engine = Engine::Backwards) {
  question.engine = engine;
  return value(model, question).at(0);
}

Piece only_piece(const Model& model, const std::string& property, const std::string& constants = "",
                 Engine engine = Engine::Backwards) {
  return answer_of<Value>(asked(model, request(property, "", constants), engine)).pieces.at(0);
}

TEST_CASE("a scheduler that stops time does not count for Pmin") {
  const Model model = one_module("const int W;", R"(
    invariant at=0 => c<=W endinvariant
    [] at=0 & c>=1 -> (c'=0);
    [] at=0 -> true;
    [] at=0 -> 2/5 : (at'=1) + 3/5 : (at'=2);)");
  const auto engine = GENERATE(Engine::Backwards, Engine::Digital);
  CHECK(only_piece(model, "Pmin=? [ F at=1 ]", "W=0", engine).value == "2/5");
  CHECK(only_piece(model, "Pmin=? [ F at=1 ]", "W=1", engine).value == "0");
  CHECK(only_piece(model, "Pmax=? [ G at!=1 ]", "W=0", engine).value == "3/5");
}

TEST_CASE("nor does one whose delays converge") {
  const Model model = one_module("", R"(
    invariant at=0 => d<5 endinvariant
    [] at=0 & c>0 -> (c'=0);
    [] at=0 -> (at'=1);)");
  CHECK(only_piece(model, "Pmin=? [ F at=1 ]").value == "1");
}

TEST_CASE("a cycle has its exact limit, with or without time on it") {
  const Model model = one_module("const int K;", R"(
    [] at=0 & c>=K -> 1/1000 : (at'=1) + 2/1000 : (at'=2) + 997/1000 : (at'=3) & (c'=0);
    [] at=3 -> (at'=0);
    [] at=3 & c>=2 -> 1/4 : (at'=1) + 3/4 : (at'=2);)");
  CHECK(only_piece(model, "Pmax=? [ F at=1 ]", "K=1").value == "1/3");
  CHECK(only_piece(model, "Pmax=? [ F<=1 at=1 ]", "K=0").value == "1/3");
  CHECK(only_piece(model, "Pmax=? [ F<=1 at=1 ]", "K=1").value == "1/1000");
}

TEST_CASE("a delay ends at the first instant that leaves stay or meets the goal") {
  const Model model = one_module("", "[] at=0 & c=7 -> (at'=1);");
  CHECK(only_piece(model, "Pmax=? [ c<=2 U c>2 ]").value == "1");
  CHECK(only_piece(model, "Pmax=? [ c<2 U c>2 ]").value == "0");
  CHECK(only_piece(model, "Pmax=? [ c!=3 U at=1 ]").value == "0");
  CHECK(only_piece(model, "Pmin=? [ F<4 c=4 ]").value == "0");
  CHECK(only_piece(model, "Pmin=? [ F<=4 c=4 ]").value == "1");
}

TEST_CASE("a wait does not jump from stay to the goal over the gap between them") {
  const Model model = one_module("", "[] at=0 & c=7 -> (at'=1);");
  const auto engine = GENERATE(Engine::Backwards, Engine::Digital);
  CHECK(only_piece(model, "Pmax=? [ c<=3 U<=20 c>=5 ]", "", engine).value == "0");
  CHECK(only_piece(model, "Pmax=? [ c<=3 U c>=4 ]", "", engine).value == "0");
  CHECK(only_piece(model, "Pmax=? [ c<=7 U<=7 at=1 ]", "", engine).value == "1");
}

TEST_CASE("a deadline between two multiples of the constants' divisor is worth the earlier") {
  const Model model = one_module("", R"(
    invariant at=0 => c<=20 endinvariant
    [] at=0 & c>=10 -> 1/2 : (at'=1) + 1/2 : (c'=0);)");
  const auto engine = GENERATE(Engine::Backwards, Engine::Digital);
  CHECK(only_piece(model, "Pmax=? [ F<=39 at=1 ]", "", engine).value == "7/8");
  CHECK(only_piece(model, "Pmin=? [ F<=39 at=1 ]", "", engine).value == "1/2");
  CHECK(only_piece(model, "Pmin=? [ F<=40 at=1 ]", "", engine).value == "3/4");
}

TEST_CASE("a branch strengthens its guard only where its weight is not zero") {
  const Model model = one_module("const double p;", R"(
    invariant at=2 => c<=1 endinvariant
    [] at=0 & c>=2 -> p : (at'=1) + 1-p : (at'=2);
    [] at=2 -> (at'=3);)");
  const Result result = asked(model, request("Pmax=? [ F at=1 ]"));
  CHECK(asking::value_at(result, {{"p", 1}}) == 1);
  CHECK(asking::value_at(result, {{"p", fraction(99, 100)}}) == 0);
  CHECK(asking::has_note(result, "strengthened"));
}

TEST_CASE("a fault is shown with its valuation, location, command and a timed path") {
  const Model model = one_module("const int W; const double p;", R"(
    invariant (at=1 => c<=W) & (at=3 => d<=0) endinvariant
    [begin] at=0 & c>1 & c<2 -> (at'=1) & (c'=0);
    [toss] at=1 & c>=3 -> p : (at'=2) + 1/2 : (at'=3) & (d'=0);
    [jump] at=2 & W=4 -> (at'=at+W);
    [spin] at=3 -> true;)");
  const auto reason = [&](const std::string& extremum, const std::string& constants) {
    return only_piece(model, extremum + "=? [ F at=4 ]", constants).reason;
  };
  const Check timelock = answer_of<Check>(check(model, request("P<=1 [ F at=4 ]", "2<=W<=3", "p=1/2")).at(0));
  CHECK(timelock.verdict == Verdict::IllFormed);
  CHECK_THAT(timelock.reason, Contains("W=2") && Contains("timelock in at=1") && Contains("[toss]") &&
                                  Contains("wait 3/2") && Contains("take [begin]"));
  CHECK_THAT(reason("Pmax", "W=3,p=1/3"), Contains("bad weights") && Contains("5/6") && Contains("wait 3,"));
  CHECK_THAT(reason("Pmax", "W=4,p=1/2"), Contains("bad update in at=2") && Contains("[jump]"));
  CHECK_THAT(reason("Pmin", "W=3,p=1/2"), Contains("Zeno trap in at=3") && Contains("[spin]"));
  CHECK(only_piece(model, "Pmax=? [ F at=4 ]", "W=3,p=1/2").value == "0");
  CHECK(only_piece(model, "Pmin=? [ F at=1 | at=0 & c>2 ]", "W=0,p=1/3").value == "1");
  CHECK_THAT(only_piece(one_module("", "invariant c>=1 endinvariant"), "Pmax=? [ F at=1 ]").reason,
             Contains("bad start"));
}

TEST_CASE("a fault that only the hull of the reachable states holds is none") {
  const Model model = one_module("", R"(
    [] at=0 & c=1 -> (at'=1) & (c'=0);
    [] at=0 & c=3 -> (at'=1) & (c'=0);
    [] at=1 & c=0 & d=2 -> (at'=at+9);
    [] at=1 -> (at'=2);)");
  CHECK(only_piece(model, "Pmax=? [ F at=2 ]").value == "1");
}

TEST_CASE("digital clocks refuse a strict or diagonal constraint, wherever it hides") {
  const auto refusal = [](const std::string& guard, const std::string& goal) {
    const Model model = one_module("", "[] at=0 & " + guard + " -> (at'=1) & (c'=0);");
    return asking::refusal_of({asked(model, request("Pmax=? [ F " + goal + " ]"), Engine::Digital)});
  };
  CHECK_THAT(refusal("!(c<=2)", "at=1"), Contains("strict") && Contains("c>2"));
  CHECK_THAT(refusal("c!=2", "at=1"), Contains("strict"));
  CHECK_THAT(refusal("c-d<=1", "at=1"), Contains("diagonal"));
  CHECK_THAT(refusal("c<=2", "at=1 & d<1"), Contains("strict") && Contains("d<1"));
}

TEST_CASE("many classes have their closed form, on any number of threads") {
  const Model model = Model::from_text(asking::kPing);
  const Request question = request("Pmin=? [ F<=700 heard ]", "1<=W<=60", "p=1/3");
  const Result alone = value(model, question, {.threads = 1}).at(0);
  const Result together = value(model, question, {.threads = 3}).at(0);
  for (long wait = 1; wait <= 60; ++wait) {
    CHECK(asking::value_at(alone, {{"W", wait}}) == asking::heard_after(700 / wait, fraction(1, 3)));
    CHECK(asking::piece_at(together, {{"W", wait}}).where == asking::piece_at(alone, {{"W", wait}}).where);
  }
}

TEST_CASE("a huge clock parameter costs no more than its classes, and none overflows") {
  const Model model = Model::from_text(asking::kDoors);
  const Result result = asked(model, request("Pmax=? [ F at=3 ]", "A<=1000000000000, B<=1000000000000"));
  CHECK(answer_of<Value>(result).pieces.size() == 3);
  CHECK(asking::value_at(result, {{"A", 1}, {"B", 999999999999}}) == fraction(1, 2));
  const Result beyond = asked(model, request("Pmax=? [ F at=3 ]", "A=4000000000000000000, B=3"));
  const auto* answer = std::get_if<Value>(&beyond.answer);
  CHECK(
      (answer == nullptr || answer->pieces.at(0).kind == Piece::Kind::Undecided || answer->pieces.at(0).value == "1"));
}

TEST_CASE("a strategy says when to take which command") {
  const Model model = one_module("", R"(
    [early] at=0 & c<=1 -> 1/2 : (at'=1) + 1/2 : (at'=2);
    [late] at=0 & c>=4 -> 3/4 : (at'=1) + 1/4 : (at'=2);)");
  const std::string patient = strategy(model, request("Pmax=? [ F at=1 ]"), {});
  CHECK_THAT(patient, Contains("wait until c>=4") && Contains("[late]") && !Contains("[early]"));
  CHECK_THAT(strategy(model, request("Pmax=? [ F<=3 at=1 ]"), {}), Contains("[early]") && !Contains("[late]"));
}

}  // namespace
}  // namespace parapet
