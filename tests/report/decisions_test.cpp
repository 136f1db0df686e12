// The forms of combined requirements, of runs and of Pareto fronts.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "report/html.h"
#include "report/json.h"
#include "report/plot.h"
#include "report/table.h"
#include "report/text.h"
#include "results.h"

using namespace parapet;
using namespace parapet::report;
using namespace parapet::report::samples;
using Catch::Contains;

namespace {

Result combined(decltype(Result::answer) answer) {
  Result result = result_of(std::move(answer), {integer("D", "1", "9")});
  result.property = R"("safe" & "live")";
  result.parts = {{"P<=0.1 [ F bad ]", "safe"}, {"P>=0.9 [ F done ]", "live"}};
  return result;
}

/// It is live from 3 on, and safe up to 6.
Result combined_map() {
  using enum Verdict;
  return combined(Synthesis{{{"D>=3 & D<=6", Holds, {}, "", {{"D>=3 & D<=6", {Holds, Holds}}}},
                             {"D<=2 | D>=7", Fails, {}, "", {{"D<=2", {Holds, Fails}}, {"D>=7", {Fails, Unknown}}}}},
                            1,
                            true});
}

Result combined_failure() {
  Check check{Verdict::Fails, Witness{{"D", number("2")}}};
  check.parts = {{Verdict::Holds, number("0")}, {Verdict::Fails, number("3/4")}};
  check.trace = {
      {{number("2"), "[go]", number("1/4"), {{"s", "1"}}}, {number("1/2"), "[spin]", number("1"), {{"s", "1"}}}},
      {{"s", "0"}},
      number("1/4"),
      "it loops",
      1,
      1};
  return combined(check);
}

ParetoResult trade_off() {
  Front front{Verdict::Holds};
  front.points = {{{{"T", number("1")}}, {number("1"), number("1/2")}},
                  {{{"T", number("2")}}, {number("2"), number("3/4")}}};
  return {{{{"T", "", false, true}, {"Pmax=? [ F won ]", "<win>"}}},
          {},
          {},
          {integer("T", "1", "2")},
          "T>=1 & T<=2",
          {},
          front};
}

nlohmann::json first_result_of(const std::string& text) { return nlohmann::json::parse(text)["results"][0]; }

}  // namespace

TEST_CASE("text, JSON and the map say which threshold fails where") {
  const Result map = combined_map();
  CHECK_THAT(to_text({map}),
             Contains("  since:   \"live\" fails  where D<=2\n           \"safe\" fails  where D>=7\n"));
  CHECK(
      first_result_of(to_json({map}, "1"))["cells"][1]["subcells"] ==
      R"([{"where": "D<=2", "verdicts": ["holds", "fails"]}, {"where": "D>=7", "verdicts": ["fails", "unknown"]}])"_json);
  const Panel panel = chart_of({map}, Scope::EachValuation).panels.at(0);
  CHECK(panel.causes.at(panel.samples.at(1).cause.value()).second == "\"live\" fails");
  CHECK(!panel.samples.at(2).cause);
  CHECK(panel.causes.at(panel.samples.at(6).cause.value()).second == "\"safe\" fails");
}

TEST_CASE("a failed combination has the value of each threshold, and a run for one that fails") {
  const Result failure = combined_failure();
  CHECK(to_text({failure}) == R"(fails
  witness: D=2
  holds:   "safe", with 0
  fails:   "live", with 3/4 = 0.75
  run:     2 steps, with probability 0.25, for "live"
       start in s=0
    1. wait 2, until time 2
       take [go]
       arrive in s=1 (probability 0.25)
    2. wait 0.5, until time 2.5
       take [spin]
       arrive in s=1
       it loops (step 2)
region:  true
)");
  const auto json = first_result_of(to_json({failure}, "1"));
  CHECK(json["values"] == R"(["0", "3/4"])"_json);
  CHECK(json["trace"][0] == R"({"delay": "2", "command": "[go]", "weight": "1/4", "state": {"s": "1"}})"_json);
  CHECK(json["run"] ==
        R"({"start": {"s": "0"}, "probability": "1/4", "ending": "it loops", "loop": 1, "part": 1})"_json);
  CHECK_THAT(to_csv({failure}), Contains(",verdict.2,value.2,") && Catch::EndsWith(",holds,0,0,,,fails,3/4,0.75,,\n"));
}

TEST_CASE("a report has the digest of the model") {
  // The digest of "abc" is the first example of FIPS 180.
  CHECK_THAT(to_html({combined_failure()}, Scope::WholeRegion, {.files = {{"m.nm", "abc"}}}),
             Contains("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"));
}

TEST_CASE("a front is written in every form") {
  const std::vector fronts{trade_off()};
  CHECK(fronts_to_text(fronts) == R"(front of 2 points
  least T  greatest "<win>"  witness
  1        0.5               T=1
  2        0.75              T=2
region:  1<=T<=2
)");
  CHECK(first_result_of(fronts_to_json(fronts, "1"))["front"][1] ==
        R"({"witness": {"T": "2"}, "values": ["2", "3/4"]})"_json);
  CHECK_THAT(fronts_to_csv(fronts),
             Catch::StartsWith("verdict,objective.1,value.1,approx.1,lower.1,upper.1,objective.2,value.2,") &&
                 Catch::EndsWith("answered,least T,2,2,,,\"greatest \"\"<win>\"\"\",3/4,0.75,,,,2\n"));
  CHECK_THAT(fronts_to_html(fronts, {}),
             Contains(">all of the front<") && Contains("&lt;win&gt;") && !Contains("<win>"));
}

TEST_CASE("a front that is sampled, unfinished or empty is not taken for the whole") {
  ParetoResult result = trade_off();
  auto& front = std::get<Front>(result.answer);
  const auto forms = [&] { return fronts_to_text({result}) + fronts_to_svg({result}) + fronts_to_json({result}, "1"); };
  front.tolerance = {number("1/100"), number("1/3")};
  CHECK_THAT(forms(),
             Contains("within 0.01 and 0.334") && Contains("samples of the front") && Contains("\"tolerance\""));
  front.verdict = Verdict::Unknown;
  CHECK_THAT(forms(), Contains("others may beat") && Contains("others may be better") && Contains("\"unknown\""));
  front = {Verdict::Fails};
  CHECK_THAT(forms(), Contains("no valuation of the region") && Contains("no point") && Contains("\"fails\""));
}
