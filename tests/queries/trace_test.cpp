// Most probable runs, and schedulers that can be read.
#include "asking.h"

namespace parapet::asking {
namespace {

using Catch::Contains;

/// A long sure way to at=3, and a short one that wins with 1/2. From at=4 the only way leads through at=5 and back.
const char* const kDetour = R"(mdp
module walker
  at : [0..5];
  [short] at=0 -> 1/2 : (at'=3) + 1/2 : (at'=4);
  [long] at<3 -> (at'=at+1);
  [stray] at>=4 -> (at'=9-at);
endmodule)";

Check traced(const char* model, const std::string& property, const std::string& constants = "",
             Quantifier quantifier = Quantifier::Every) {
  Request asked = request(property, "", constants);
  asked.trace = Tracing::Always;
  return answer_of<Check>(check(Model::from_text(model), asked, quantifier).at(0));
}

/// The delay and the action of each step.
std::string outline_of(const Trace& trace) {
  std::string text;
  for (const Trace::Step& step : trace.steps)
    text += step.delay.exact + step.command.substr(0, step.command.find(' ')) + " ";
  return text;
}

TEST_CASE("a run is the most probable one that keeps the deadline") {
  const Trace sure = traced(kDetour, "P<=0.1 [ F at=3 ]").trace.value();
  CHECK(outline_of(sure) == "0[long] 0[long] 0[long] ");
  CHECK(sure.probability.exact == "1");
  const Trace quick = traced(kDetour, "P<=0.1 [ F<=2 at=3 ]").trace.value();
  CHECK(outline_of(quick) == "0[short] ");
  CHECK(quick.probability.exact == "1/2");
}

TEST_CASE("against a bound from below, a run misses: it loops, leaves, or is late") {
  const Trace looping = traced(kDetour, "P>=0.9 [ F at=3 ]").trace.value();
  CHECK(outline_of(looping) == "0[short] 0[stray] 0[stray] ");
  CHECK(looping.loop == 1);
  CHECK(traced(kDetour, "P>=0.9 [ at!=1 U at=3 ]").trace.value().ending == "the goal is ruled out");

  // The slowest pinger loses the pings at 3 and 6, and the next one comes too late.
  const Trace late = traced(kPing, "P>=0.99 [ F<=7 heard ]", "p=1/4,W=3").trace.value();
  CHECK(late.probability.exact == "9/16");
  CHECK_THAT(late.ending, Contains("the deadline passes"));
  Rational time = 0;
  for (const Trace::Step& step : late.steps) time += parse_rational(step.delay.exact).value();
  CHECK(time > 7);
}

TEST_CASE("a timed run that misses for ever repeats a loop that takes time, or idles") {
  const Trace looping = traced(kPing, "P>=0.5 [ F heard ]", "p=0,W=1").trace.value();
  CHECK(outline_of(looping) == "1[ping] ");
  CHECK(looping.loop == 0);
  CHECK_THAT(traced(kRaffle, "P>=0.5 [ F prize ]", "H=5").trace.value().ending, Contains("time passes for ever"));
}

TEST_CASE("a run keeps strict bounds, and names every variable and clock") {
  const char* model = "pta module m on : bool; c : clock; [go] c>1/2 & c<3/4 -> (on'=true); endmodule";
  const Trace::Step step = traced(model, "Pmax>=1 [ F on ]", "", Quantifier::Some).trace.value().steps.at(0);
  const Rational delay = parse_rational(step.delay.exact).value();
  CHECK((fraction(1, 2) < delay && delay < fraction(3, 4)));
  CHECK(step.state == decltype(step.state){{"on", "true"}, {"c", step.delay.exact}});
}

TEST_CASE("a run against G violates it") {
  const Trace trace = traced(kPing, "P>=0.9 [ G<=5 !heard ]", "p=1/4,W=3").trace.value();
  CHECK(outline_of(trace) == "1[ping] ");
  CHECK(trace.ending == "the path formula is violated");
}

TEST_CASE("where no single run shows the verdict, a note says so") {
  Request asked = request("T<=1 [ F heard ]", "", "p=1/2,W=2");
  asked.trace = Tracing::Always;
  const Result result = check(Model::from_text(kPing), asked).at(0);
  CHECK(!answer_of<Check>(result).trace);
  CHECK(has_note(result, "no single run"));
}

TEST_CASE("a strategy does not grow with the deadline, and has only the rules that it reaches") {
  const std::string text =
      strategy(Model::from_text(kPing), request("Pmax=? [ F<=500 heard ]", "", "p=1/1000,W=3"), {});
  CHECK(std::ranges::count(text, '\n') < 12);
  CHECK_THAT(text, Contains("~0.393621") && Contains("wait until c>=1"));  // That is 1 - 0.999^500.
  CHECK_THAT(strategy(Model::from_text(kDetour), request("Pmax=? [ F at=3 ]"), {}),
             Contains("[long]") && !Contains("at=4"));
}

TEST_CASE("a strategy's graph has an arrow for each branch") {
  const std::string graph =
      strategy_graph(Model::from_text(kCall), request("Pmax=? [ F at=1 ]", "", "p=1/4,rigged=false"), {});
  CHECK_THAT(graph, Catch::StartsWith("digraph") && Contains("[tails]") && Contains("0.75\"]") && Contains("0.25\"]"));
}

}  // namespace
}  // namespace parapet::asking
