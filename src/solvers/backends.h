// The solvers behind `make_solver`.
#pragma once

#include "solvers/solver.h"

namespace parapet::solvers {

inline Solution unknown(std::string reason) { return {Solution::Status::Unknown, {}, std::move(reason)}; }

Solution ask_z3(const Sentence& sentence, std::size_t wanted, const Monitor& monitor);
/// Runs the `cvc5` on PATH until it answers or `monitor` stops.
Solution ask_cvc5(const Sentence& sentence, std::size_t wanted, const Monitor& monitor);

}  // namespace parapet::solvers
