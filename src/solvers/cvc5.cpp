// cvc5 is run as a program: so it can be stopped, and users may bring a build of their own.
#include "solvers/backends.h"
#include "solvers/cvc5_model.h"
#include "solvers/subprocess.h"
#include "support/error.h"
#include "support/tuning.h"

namespace parapet::solvers {
namespace {

constexpr std::size_t kLongestQuotation = 200;
constexpr Ticks kTicksToStartCvc5 = 20 * kTicksOfAMillisecond;
constexpr Ticks kTicksOfCvc5Unit = 10 * kTicksOfAMicrosecond;

std::string script_for(const Sentence& sentence, Names wanted) {
  if (wanted.empty()) return to_smtlib(sentence);
  std::string script = "(set-option :produce-models true)\n" + to_smtlib(sentence) + "(get-value (";
  for (const std::string& symbol : wanted) script += " " + symbol;
  return script + "))\n";
}

Solution interpret(const ProgramResult& result, Names wanted) {
  const std::string answer = result.output.substr(0, result.output.find_first_of("\r\n"));
  if (answer == "unsat") return {Solution::Status::Unsatisfiable};
  if (answer == "unknown") return unknown("cvc5 gave up");
  if (answer.empty()) return unknown("cvc5 ended without an answer, with " + result.ending);
  if (answer != "sat") return unknown("cvc5 failed: " + answer.substr(0, kLongestQuotation));
  if (wanted.empty()) return {Solution::Status::Satisfiable};
  auto model = read_cvc5_model(std::string_view(result.output).substr(answer.size()), wanted);
  if (!model) return unknown("cvc5 gave no exact values for its solution");
  return {Solution::Status::Satisfiable, std::move(*model)};
}

}  // namespace

Solution ask_cvc5(const Sentence& sentence, std::size_t wanted, const Monitor& monitor) {
  const std::vector<std::string> symbols = smtlib_symbols(sentence);
  ensure(wanted <= symbols.size(), "the wanted variables are in the sentence");
  const Names wanted_symbols = Names(symbols).first(wanted);
  try {
    monitor.spend(kTicksToStartCvc5);
    const Ticks left = monitor.ticks_left();
    const bool is_sliced = left <= tuning::kLongestSliceOfCvc5;
    std::vector<std::string> command{"cvc5", "--lang=smt2"};
    // A cvc5 with libpoly does not always heed this. Then it is waited for, since a clock must not decide.
    const SentenceSize size = size_of(sentence);
    if (is_sliced) command.push_back("--rlimit-per=" + std::to_string(size.factors + left / kTicksOfCvc5Unit + 1));
    const ProgramResult result = run_program(std::move(command), script_for(sentence, wanted_symbols), monitor);
    if (is_sliced && result.output.starts_with("unknown")) monitor.spend(left + 1);
    return interpret(result, wanted_symbols);
  } catch (const Undecided& failure) {
    return unknown(failure.what());
  }
}

}  // namespace parapet::solvers
