// The sentences go to the real z3 and cvc5 programs.
#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <fstream>

#include "asking.h"

using namespace parapet;
using namespace parapet::asking;
using Catch::Contains;

namespace {

std::string verdict_of_program(const std::string& program, const std::string& script) {
  const std::string path = std::filesystem::temp_directory_path() / ("parapet-" + std::to_string(getpid()) + ".smt2");
  std::ofstream(path) << script;
  FILE* pipe = popen(("timeout 60 " + program + " '" + path + "' 2>&1").c_str(), "r");
  REQUIRE(pipe != nullptr);
  std::string output;
  for (int letter = 0; (letter = fgetc(pipe)) != EOF;) output += static_cast<char>(letter);
  pclose(pipe);
  std::filesystem::remove(path);
  return output;
}

std::string exported(const char* model, const Request& asked, ExportFormat format) {
  return export_as(Model::from_text(model), asked, format);
}

}  // namespace

TEST_CASE("a sentence is unsat exactly when the threshold holds") {
  const std::string program = GENERATE("z3", "cvc5");
  const auto verdict = [&](const char* model, const Request& asked) {
    return verdict_of_program(program, exported(model, asked, ExportFormat::Smtlib));
  };
  // The worst case is two pings at p=1/2, which gives 3/4.
  CHECK(verdict(kPing, request("P>=0.7 [ F<=4 heard ]", "1<=W<=2, 1/2<=p<=1")) == "unsat\n");
  CHECK(verdict(kPing, request("P>=0.8 [ F<=4 heard ]", "1<=W<=2, 1/2<=p<=1")) == "sat\n");
  CHECK(verdict(kPing, request("P>=0.7 [ F<=4 heard ]", "W<=2, 1/2<=p<=1")) == "sat\n");
  CHECK(verdict(kPing, request("P>=1 [ F heard ]", "W=2, p>0")) == "unsat\n");
  CHECK(verdict(kPing, request("P>=1 [ F heard ]", "W=2")) == "sat\n");
  CHECK(verdict(kDoors, request("P<=1/2 [ F at=3 ]", "A<=1 | B<=2")) == "unsat\n");
  CHECK(verdict(kDoors, request("P<=1/2 [ F at=3 ]")) == "sat\n");
}

TEST_CASE("an exported model gives the same value for the property in its comment") {
  const auto [path, pings] = GENERATE(std::pair("Pmax=? [ F<=6 heard ]", 6), std::pair("Pmin=? [ F<=6 heard ]", 3));
  const std::string text = exported(kPing, request(path, "", "W=2"), ExportFormat::Prism);
  const std::string lead = "The probability is: ";
  const std::size_t start = text.find(lead) + lead.size();
  const std::string property = text.substr(start, text.find('\n', start) - start);
  const auto results = value(Model::from_text(text), request(property, "", "p=2/7"));
  CHECK(answer_of<Value>(results.at(0)).number.value().exact == to_string(heard_after(pings, fraction(2, 7))));
}

TEST_CASE("a region with several systems is refused with what to fix") {
  CHECK_THROWS_WITH(exported(kPing, request("Pmin=? [ F<=6 heard ]", "1<=W<=3"), ExportFormat::Prism),
                    Contains("fix W"));
  CHECK_THROWS_WITH(exported(kPing, request("Pmin=? [ F<=6 heard ]", "W=0"), ExportFormat::Dot),
                    Contains("ill-formed"));
  CHECK_THROWS_WITH(exported(kPing, request("Pmin=? [ F heard ]", "W=1"), ExportFormat::Smtlib), Contains("threshold"));
  CHECK_THROWS_WITH(exported(kPing, request("Pmin=? [ F heard ]", "", "W=1:2"), ExportFormat::Dot),
                    Contains("one result"));
}

TEST_CASE("a graph has the weights on its edges, and the user's words as text") {
  const Model model = Model::from_text(std::string(kCall) + "\nlabel \"won\" = at=1;");
  const std::string graph = export_as(model, request("Pmax=? [ F \"won\" ]", "", "rigged=false"), ExportFormat::Dot);
  CHECK_THAT(graph, Contains("-> 1 [label=\"p\"]") && Contains("-> 1 [label=\"1-p\"]") && Contains("\\\"won\\\""));
}

TEST_CASE("a strategy is given at a rational, well-formed witness") {
  const Model model = Model::from_text(kCall);
  const Request asked = request("Pmax=? [ F at=1 ]", "", "rigged=false");
  CHECK_THAT(strategy(model, asked, {{"p", Number{"1/4"}}}), Contains("tails") && !Contains("heads"));
  CHECK_THAT(strategy(model, asked, {{"p", Number{"3/4"}}}), Contains("heads") && !Contains("tails"));
  CHECK_THROWS_WITH(strategy(model, asked, {}), Contains("p has no value"));
  CHECK_THROWS_WITH(strategy(model, asked, {{"p", Number{"2"}}}), Contains("outside the region"));
  CHECK_THROWS_WITH(strategy(Model::from_text(kPing), request("Pmax=? [ F heard ]", "", "p=1,W=0"), {}),
                    Contains("ill-formed"));
}

TEST_CASE("the method smt sends the equations that an export has, where twin states are one") {
  const char* const twins = R"(dtmc
const double p;
module twins
  at : [0..4];
  side : [0..9];
  [] at<3 -> p/2 : (at'=at+1) & (side'=mod(side+1, 10)) + p/2 : (at'=at+1) & (side'=mod(side+3, 10)) + 1-p : (at'=4);
endmodule)";
  Request asked = request("P<=0.75 [ F at=3 ]", "0.1<=p<=0.9");  // The value is p^3, so at most 0.729.
  asked.method = Method::Smt;
  std::string log;
  const Control control{.on_log = [&](const std::string& line) { log += line + "\n"; }};
  CHECK(answer_of<Check>(check(Model::from_text(twins), asked, Quantifier::Every, control).at(0)).verdict ==
        Verdict::Holds);
  CHECK_THAT(log, Contains("solver: 4 variables"));
  const std::string script = exported(twins, asked, ExportFormat::Smtlib);
  std::size_t declared = 0;
  for (std::size_t at = 0; (at = script.find("(declare-", at)) != std::string::npos; ++at) ++declared;
  CHECK(declared == 4);
}
