#include "solvers/solver.h"

#include <algorithm>
#include <atomic>
#include <future>

#include "solvers/backends.h"
#include "support/error.h"
#include "support/tuning.h"

namespace parapet {
namespace {

using Status = Solution::Status;

constexpr Ticks kHighestDegreeWeighed = 30;

/// A monitor with an account of its own, which ends at the user's limits, after `seconds`, or once `is_over` is set.
Monitor ending_early(const Monitor& monitor, std::optional<double> seconds,
                     const std::atomic<bool>* is_over = nullptr) {
  Monitor::Settings settings{.seconds = seconds, .mebibytes = monitor.mebibytes()};
  settings.cancelled = [&monitor, is_over] { return (is_over != nullptr && *is_over) || monitor.limit_reached(); };
  if (monitor.verbose()) settings.log = [&monitor](const std::string& line) { monitor.log(line); };
  return Monitor(std::move(settings));
}

/// The reason for an `unknown` at one of the user's limits is that limit, so a note says what else would help.
void hint_at_limit(const solvers::Cvc5& cvc5, const Monitor& monitor) {
  if (monitor.limit_reached() && !cvc5.hint().empty()) monitor.note("cvc5 has not answered" + cvc5.hint());
}

void expect_agreement(Status of_z3, Status of_cvc5) {
  if (of_z3 == Status::Unknown || of_cvc5 == Status::Unknown || of_z3 == of_cvc5) return;
  throw InternalError(of_cvc5 == Status::Satisfiable ? "the solvers disagree: Z3 says unsat, and cvc5 says sat"
                                                     : "the solvers disagree: Z3 says sat, and cvc5 says unsat");
}

void add_size(const Formula& formula, Ticks& factors, Ticks& degree) {
  if (formula.kind() == Formula::Kind::Atom) {
    const Ticks own = formula.polynomial().total_degree();
    factors += formula.polynomial().size() * (own + 1);
    if (formula.polynomial().variables().size() > 1) degree = std::max(degree, own);
  } else if (!formula.is_true() && !formula.is_false()) {
    for (const Formula& part : formula.parts()) add_size(part, factors, degree);
  }
}

class Z3Solver : public Solver {
 public:
  Solution solve(const Sentence& sentence, std::size_t wanted, const Monitor& monitor) const override {
    return solvers::ask_z3(sentence, wanted, monitor);
  }
};

class Cvc5Solver : public Solver {
 public:
  Solution solve(const Sentence& sentence, std::size_t wanted, const Monitor& monitor) const override {
    Solution solution = cvc5_.ask(sentence, wanted, monitor);
    if (solution.status == Status::Unknown) hint_at_limit(cvc5_, monitor);
    return solution;
  }

 private:
  solvers::Cvc5 cvc5_;
};

class RacingSolver : public Z3Solver {
 public:
  Solution race(const Sentence& sentence, std::size_t wanted, const Monitor& monitor) const override {
    Solution solution = solve(sentence, wanted, monitor.slice(tuning::kHeadStartOfZ3));
    if (solution.status != Status::Unknown || monitor.stopped()) return solution;
    const Ticks allowed = wanted == 0 ? kEndlessTicks : monitor.ticks_left();
    std::atomic<bool> is_over = false;
    const Monitor racing = ending_early(monitor, std::nullopt, &is_over);
    const Monitor of_z3 = racing.slice(allowed);
    solution = side_by_side(sentence, wanted, of_z3, racing.on_own_account(), is_over);
    if (solution.status != Status::Unknown) return solution;
    hint_at_limit(cvc5_, monitor);
    try {
      monitor.spend(of_z3.spent());
      return solution;
    } catch (const Undecided& stop) {
      return solvers::unknown(stop.what());
    }
  }

 private:
  /// cvc5 has as long as Z3 takes for its slice. If one of them gives up, the other goes on.
  Solution side_by_side(const Sentence& sentence, std::size_t wanted, const Monitor& of_z3, const Monitor& of_cvc5,
                        std::atomic<bool>& is_over) const {
    std::future<Solution> rival;
    try {
      rival = std::async(std::launch::async, [&] {
        Solution answer = cvc5_.ask(sentence, wanted, of_cvc5);
        if (answer.status != Status::Unknown) is_over = true;
        return answer;
      });
    } catch (const std::system_error&) {
      return solve(sentence, wanted, of_z3);  // No thread can be started.
    }
    Solution own;
    try {
      own = solve(sentence, wanted, of_z3);
    } catch (...) {
      is_over = true;
      throw;
    }
    if (own.status != Status::Unknown || of_z3.stopped()) is_over = true;
    Solution other = rival.get();
    expect_agreement(own.status, other.status);
    if (own.status != Status::Unknown) return own;
    if (other.status == Status::Unknown) other.reason = own.reason + ", and " + other.reason;
    return other;
  }

  solvers::Cvc5 cvc5_;
};

class CrossCheckedSolver : public Solver {
 public:
  Solution solve(const Sentence& sentence, std::size_t wanted, const Monitor& monitor) const override {
    Solution solution = solvers::ask_z3(sentence, wanted, monitor);
    if (solution.status == Status::Unknown) return solution;
    expect_agreement(solution.status, second_opinion(sentence, monitor));
    return solution;
  }

 private:
  Status second_opinion(const Sentence& sentence, const Monitor& monitor) const {
    if (missed_in_a_row_ >= tuning::kMostMissedOpinionsInARow) {
      monitor.note("cvc5 is no longer asked for second opinions, since it ran out of time on " +
                   std::to_string(tuning::kMostMissedOpinionsInARow) + " in a row");
      return Status::Unknown;
    }
    try {
      cvc5_.build(monitor);  // The wait is for its answer, and not for finding it.
    } catch (const Undecided& failure) {
      monitor.note(std::string("there is no second opinion: ") + failure.what());
      return Status::Unknown;
    }
    double seconds = tuning::kSecondOpinionSeconds;
    if (const auto left = monitor.seconds_left())
      seconds = std::min(seconds, *left * tuning::kSecondOpinionShareOfTimeLeft);
    const Monitor budget = ending_early(monitor, seconds);
    const Solution opinion = cvc5_.ask(sentence, 0, budget);
    if (opinion.status != Status::Unknown) {
      missed_in_a_row_ = 0;
    } else if (budget.stopped()) {
      ++missed_in_a_row_;
      monitor.note("cvc5 ran out of time for a second opinion, so Z3's answer stands alone" + cvc5_.hint());
    } else {
      monitor.note("there is no second opinion: " + opinion.reason);
    }
    return opinion.status;
  }

  solvers::Cvc5 cvc5_;
  mutable std::atomic<unsigned> missed_in_a_row_ = 0;
};

}  // namespace

solvers::SentenceSize solvers::size_of(const Sentence& sentence) {
  Ticks factors = 0;
  Ticks degree = 0;
  for (const Formula& assertion : sentence.assertions) add_size(assertion, factors, degree);
  degree = std::min(degree, kHighestDegreeWeighed);
  return {factors, std::max<Ticks>(1, degree * degree * degree / 27)};
}

void solvers::log_answer(const std::string& solver, const Solution& solution, const Monitor& monitor) {
  if (solution.status == Status::Unknown) return;
  monitor.log(solver + " answers " + (solution.status == Status::Satisfiable ? "sat" : "unsat"));
}

std::shared_ptr<const Solver> make_solver(Backend backend) {
  if (backend == Backend::Auto) return std::make_shared<RacingSolver>();
  if (backend == Backend::Z3) return std::make_shared<Z3Solver>();
  if (backend == Backend::Cvc5) return std::make_shared<Cvc5Solver>();
  return std::make_shared<CrossCheckedSolver>();
}

}  // namespace parapet
