#include "solvers/solver.h"

#include <algorithm>
#include <atomic>

#include "solvers/backends.h"
#include "support/error.h"
#include "support/tuning.h"

namespace parapet {
namespace {

using Status = Solution::Status;

constexpr Ticks kHighestDegreeWeighed = 30;

/// A monitor for a wait that ends after `seconds`, or at the user's limits.
Monitor waiting_for(double seconds, const Monitor& monitor) {
  return Monitor({.seconds = seconds, .mebibytes = monitor.mebibytes(), .cancelled = [&monitor] {
                    return monitor.limit_reached().has_value();
                  }});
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
    const std::string reason = "cvc5 found no answer in " + std::to_string(tuning::kCvc5SecondsWithoutLimit) +
                               " s; give it longer with --time-limit, or try --solver z3";
    return solvers::ask_cvc5(sentence, wanted,
                             monitor.with_default_time_limit(tuning::kCvc5SecondsWithoutLimit, reason));
  }
};

class CrossCheckedSolver : public Solver {
 public:
  Solution solve(const Sentence& sentence, std::size_t wanted, const Monitor& monitor) const override {
    Solution solution = solvers::ask_z3(sentence, wanted, monitor);
    if (solution.status == Status::Unknown) return solution;
    const Status opinion = second_opinion(sentence, monitor);
    if (opinion != Status::Unknown && opinion != solution.status) {
      throw InternalError(opinion == Status::Satisfiable ? "the solvers disagree: Z3 says unsat, and cvc5 says sat"
                                                         : "the solvers disagree: Z3 says sat, and cvc5 says unsat");
    }
    return solution;
  }

 private:
  Status second_opinion(const Sentence& sentence, const Monitor& monitor) const {
    if (missed_in_a_row_ >= tuning::kMostMissedOpinionsInARow) {
      monitor.note("cvc5 is no longer asked for second opinions, since it ran out of time on " +
                   std::to_string(tuning::kMostMissedOpinionsInARow) + " in a row");
      return Status::Unknown;
    }
    double seconds = tuning::kSecondOpinionSeconds;
    if (const auto left = monitor.seconds_left())
      seconds = std::min(seconds, *left * tuning::kSecondOpinionShareOfTimeLeft);
    const Monitor budget = waiting_for(seconds, monitor);
    const Solution opinion = solvers::ask_cvc5(sentence, 0, budget);
    if (opinion.status != Status::Unknown) {
      missed_in_a_row_ = 0;
    } else if (budget.stopped()) {
      ++missed_in_a_row_;
      monitor.note("cvc5 ran out of time for a second opinion, so Z3's answer stands alone");
    } else {
      monitor.note("there is no second opinion: " + opinion.reason);
    }
    return opinion.status;
  }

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

std::shared_ptr<const Solver> make_solver(Backend backend) {
  if (backend == Backend::Z3) return std::make_shared<Z3Solver>();
  if (backend == Backend::Cvc5) return std::make_shared<Cvc5Solver>();
  return std::make_shared<CrossCheckedSolver>();
}

}  // namespace parapet
