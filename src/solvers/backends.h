// The solvers behind `make_solver`.
#pragma once

#include <mutex>

#include "solvers/cvc5_build.h"
#include "solvers/solver.h"

namespace parapet::solvers {

inline Solution unknown(std::string reason) { return {Solution::Status::Unknown, {}, std::move(reason)}; }

struct SentenceSize {
  Ticks factors = 0;  ///< In all terms.
  /// How much more than at a low degree one unit of a solver's own count costs. Solvers count steps, however long their
  /// operands, and in nonlinear arithmetic those swell with the degree.
  Ticks weight = 1;
};
SentenceSize size_of(const Sentence& sentence);

Solution ask_z3(const Sentence& sentence, std::size_t wanted, const Monitor& monitor);

/// The best cvc5 at hand, which is sought at the first question. Safe across threads.
class Cvc5 {
 public:
  /// Runs it until it answers or `monitor` stops it.
  Solution ask(const Sentence& sentence, std::size_t wanted, const Monitor& monitor) const;
  /// What to add to the reason for a missing answer if a better build would help; else nothing.
  std::string hint() const;
  /// Seeks it, unless that is done. Throws Undecided if there is none.
  Cvc5Build build(const Monitor& monitor) const;

 private:
  mutable std::mutex mutex_;
  mutable std::optional<Cvc5Build> build_;
};

/// Tells the log what a solver has answered, unless that is nothing.
void log_answer(const std::string& solver, const Solution& solution, const Monitor& monitor);

}  // namespace parapet::solvers
