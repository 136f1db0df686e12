// The solvers behind `make_solver`.
#pragma once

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
/// Runs the `cvc5` on PATH until it answers or `monitor` stops it.
Solution ask_cvc5(const Sentence& sentence, std::size_t wanted, const Monitor& monitor);

}  // namespace parapet::solvers
