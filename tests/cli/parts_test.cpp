#include <catch2/catch.hpp>

#include "cli/console.h"
#include "cli/options.h"
#include "cli/status.h"

using namespace parapet;
using namespace parapet::cli;
using Catch::Contains;

namespace {

Options parsed(const std::vector<std::string>& arguments) { return std::get<Options>(parse_arguments(arguments, "1")); }

Result answered(decltype(Result::answer) answer) {
  Result result;
  result.answer = std::move(answer);
  return result;
}

}  // namespace

TEST_CASE("repeated options add up, and do not swallow the files after them") {
  const Options options = parsed({"synth", "--prop", "a", "--prop", "[b,c]", "--const", "N=1", "--const=M=2",
                                  "--region", "-p<=0", "--forall", "p, q", "--forall", "D", "m.nm", "m.props"});
  CHECK(options.request.properties == std::vector<std::string>{"a", "[b,c]"});
  CHECK(options.request.constants == "N=1,M=2");
  CHECK(options.regions == std::vector<std::string>{"-p<=0"});
  CHECK(options.request.forall == std::vector<std::string>{"p", "q", "D"});
  CHECK(options.model == "m.nm");
  CHECK(options.properties == "m.props");
}

TEST_CASE("objectives keep the order in which they are given") {
  using enum OptimizeOptions::Direction;
  const auto objectives = parsed({"pareto", "--greatest", "a", "--least", "b", "m.nm"}).objectives;
  REQUIRE(objectives.size() == 2);
  CHECK((objectives[0].subject == "a" && objectives[0].direction == Maximize));
  CHECK((objectives[1].subject == "b" && objectives[1].direction == Minimize));
  CHECK(parsed({"pareto", "m.nm", "--least", "a", "--least", "b"}).objectives.back().subject == "b");
}

TEST_CASE("each word of a choice selects what it names") {
  CHECK(parsed({"value", "m", "--engine", "backwards"}).request.engine == Engine::Backwards);
  CHECK(parsed({"value", "m", "--engine", "digital"}).request.engine == Engine::Digital);
  CHECK(parsed({"value", "m", "--solver", "z3"}).request.solver == SolverChoice::Z3);
  CHECK(parsed({"value", "m", "--solver", "cvc5"}).request.solver == SolverChoice::Cvc5);
  CHECK(parsed({"value", "m", "--solver", "both"}).request.solver == SolverChoice::Both);
  CHECK(parsed({"value", "m", "--method", "smt"}).request.method == Method::Smt);
  CHECK(parsed({"export", "m", "--format", "prism"}).format == ExportFormat::Prism);
  CHECK(parsed({"export", "m", "--format", "dot"}).format == ExportFormat::Dot);
  CHECK(parsed({"optimize", "m", "--minimize"}).optimize.direction == OptimizeOptions::Direction::Minimize);
}

TEST_CASE("a mistake on the command line is named") {
  const auto [arguments, complaint] = GENERATE(table<std::vector<std::string>, std::string>({
      {std::vector<std::string>{}, "no command"},
      {{"prove", "m"}, "'prove' is no command"},
      {{"value"}, "no MODEL"},
      {{"value", "m", "--props", "x"}, "no option --props; did you mean '--prop'?"},
      {{"value", "m", "-const", "N=1"}, "no option -const; did you mean '--const'?"},
      {{"value", "m", "--exist"}, "no option --exist; see 'parapet value --help'"},
      {{"value", "m", "p", "extra"}, "unexpected argument 'extra'"},
      {{"value", "m", "--prop"}, "--prop needs a value"},
      {{"value", "m", "--csv", "a", "--csv", "b"}, "--csv is given more than once"},
      {{"value", "m", "--csv", ""}, "--csv is empty"},
      {{"value", "m", "--csv", "--json"}, "--csv needs a value"},
      {{"value", "m", "--exists"}, "--exists does not apply to value; it is an option of check"},
      {{"check", "m", "--exists=false"}, "--exists takes no value"},
      {{"info", "m", "--certificate", "c"}, "--certificate does not apply to info"},
      {{"synth", "m", "--strategy", "s"}, "--strategy does not apply to synth"},
      {{"check", "m", "--forall", "p"}, "--forall needs --exists"},
      {{"synth", "m", "--coverage", "0.9"}, "--coverage needs --boxes"},
      {{"optimize", "m"}, "exactly one of"},
      {{"optimize", "m", "--maximize", "--minimize"}, "exactly one of"},
      {{"pareto", "m", "--least", "T"}, "two objectives"},
      {{"pareto", "m", "--least", "T", "--least", "D", "--prop", "1"}, "--prop does not apply to pareto"},
      {{"synth", "m", "--subject-to", "1"}, "--subject-to does not apply to synth"},
      {{"optimize", "m", "--maximize", "--least", "T"}, "--least does not apply to optimize"},
      {{"value", "m", "--trace"}, "--trace does not apply to value"},
      {{"export", "m"}, "needs --format"},
      {{"value", "m", "--engine", "fast"}, "one of auto, backwards, digital"},
      {{"value", "m", "--time-limit", "nan"}, "positive number"},
      {{"value", "m", "--threads", "-1"}, "whole number"},
      {{"value", "m", "--memory-limit", "99999999999999999999"}, "whole number"},
  }));
  CHECK_THROWS_WITH(parse_arguments(arguments, "1"), Contains(complaint));
}

TEST_CASE("a command's help lists its own options only") {
  const std::string help = std::get<Help>(parse_arguments({"synth", "--help"}, "1")).text;
  CHECK_THAT(help, Contains("--coverage") && Contains("parapet synth model.nm") && !Contains("--maximize"));
  CHECK(std::get<Help>(parse_arguments({"help", "synth"}, "1")).text == help);
}

TEST_CASE("of several results, the first of 4, 2, 1, 3, 0 wins") {
  std::vector<Result> results;
  const auto with = [&](decltype(Result::answer) answer) {
    results.insert(results.begin() + static_cast<std::ptrdiff_t>(results.size() / 2), answered(std::move(answer)));
    return static_cast<int>(status_of(results));
  };
  CHECK(with(Check{Verdict::Holds}) == 0);
  CHECK(with(Check{Verdict::Unknown}) == 3);
  CHECK(with(Check{Verdict::Fails}) == 1);
  CHECK(with(Check{Verdict::IllFormed}) == 2);
  CHECK(with(Refusal{Refusal::Kind::Internal, ""}) == 4);
}

TEST_CASE("an ill-formed piece is an answer over a region, and none at a single valuation") {
  Result result = answered(Value{{{Piece::Kind::IllFormed}}, {}});
  CHECK(status_of({result}) == Status::BadInput);
  result.parameters.emplace_back();
  CHECK(status_of({result}) == Status::Answered);
}

TEST_CASE("a failed allocation is a limit, and a stray exception an internal error") {
  CHECK(failure_of(std::make_exception_ptr(std::bad_alloc())).status == Status::Undecided);
  CHECK(failure_of(std::make_exception_ptr(std::out_of_range("at"))).status == Status::Internal);
}

TEST_CASE("the line of progress fits the terminal") {
  CHECK(progress_line(0.5, "3 boxes", 2.7, 80) == "[##########..........] 50%  2 s  3 boxes");
  CHECK(progress_line(std::nullopt, std::string(200, 'x'), 1, 40).size() == 39);
}
