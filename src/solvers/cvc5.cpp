// cvc5 is run as a program: so it can be stopped, and users may bring a build of their own.
#include "solvers/backends.h"
#include "solvers/cvc5_model.h"
#include "support/error.h"
#include "support/subprocess.h"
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
  if (answer.starts_with("unknown")) return unknown("cvc5 gave up");
  if (answer.empty()) return unknown("cvc5 ended without an answer, with " + result.ending);
  if (answer != "sat") return unknown("cvc5 failed: " + answer.substr(0, kLongestQuotation));
  if (wanted.empty()) return {Solution::Status::Satisfiable};
  auto model = read_cvc5_model(std::string_view(result.output).substr(answer.size()), wanted);
  if (!model) return unknown("cvc5 gave no exact values for its solution");
  return {Solution::Status::Satisfiable, std::move(*model)};
}

}  // namespace

Cvc5Build Cvc5::build(const Monitor& monitor) const {
  if (const std::scoped_lock lock(mutex_); build_) return *build_;
  // No lock is held meanwhile, so that each thread heeds its own monitor.
  Cvc5Build found = find_cvc5(monitor.on_own_account());
  const std::scoped_lock lock(mutex_);
  build_ = found;
  return found;
}

std::string Cvc5::hint() const {
  const std::scoped_lock lock(mutex_);
  if (!build_ || build_->has_libpoly) return "";
  return "; " + build_->describe() + " decides far less than its makers' build, which docs/install.md tells how to get";
}

Solution Cvc5::ask(const Sentence& sentence, std::size_t wanted, const Monitor& monitor) const {
  const std::vector<std::string> symbols = smtlib_symbols(sentence);
  ensure(wanted <= symbols.size(), "the wanted variables are in the sentence");
  const Names wanted_symbols = Names(symbols).first(wanted);
  try {
    monitor.spend(kTicksToStartCvc5);
    const Cvc5Build used = build(monitor);
    const Ticks left = monitor.ticks_left();
    const Ticks allowed = used.has_libpoly ? left : std::min(left, tuning::kMostWorkWithoutLibpoly);
    std::vector<std::string> command{used.program, "--lang=smt2"};
    // A cvc5 with libpoly does not always heed this. Then it is waited for, since a clock must not decide.
    const bool is_limited = allowed <= tuning::kLongestSliceOfCvc5;
    if (is_limited) {
      command.push_back("--rlimit-per=" + std::to_string(size_of(sentence).factors + allowed / kTicksOfCvc5Unit + 1));
    }
    const ProgramResult result = run_program(std::move(command), script_for(sentence, wanted_symbols), monitor);
    if (is_limited && result.output.starts_with("unknown")) monitor.spend(allowed + 1);
    Solution solution = interpret(result, wanted_symbols);
    log_answer(used.describe(), solution, monitor);
    if (solution.status == Solution::Status::Unknown) solution.reason += hint();
    return solution;
  } catch (const Undecided& failure) {
    return unknown(failure.what());
  }
}

}  // namespace parapet::solvers
