// From a model as it was written to a typed program.
#pragma once

#include <set>

#include "language/scope.h"

namespace parapet::language {

/// Declares the variables and clocks of `model`, those of renamed modules included.
void declare_variables(const syntax::Model& model, Scope& scope);

/// The program, less its parameters. The variables and definitions of `model` are in `scope`.
Program elaborate(const syntax::Model& model, Scope& scope, const Monitor& monitor);

/// Gives each variable that has no initial value the one that `condition` leaves it. If it may leave several, it
/// becomes Program::initial_condition, which a pta cannot have. It must also set each of `free_clocks` to 0.
void settle_initial_state(Program& program, std::set<std::size_t> free_clocks, const Expression& condition,
                          const Span& span, const Monitor& monitor);

}  // namespace parapet::language
