// JANI's transient variables, which are no part of the state.
#pragma once

#include "language/syntax.h"

namespace parapet::language::jani {

struct Transient {
  /// The value that a location gives it.
  struct Case {
    std::size_t module;
    syntax::Term in_location;
    syntax::Term before_location;
    syntax::Term value;
  };
  syntax::Variable variable;  ///< It has an initial value.
  std::vector<Case> cases;    ///< In the order of the locations.
};

using Transients = std::map<std::string, Transient>;

/// Makes each transient variable a formula, and moves the assignments to it to Update::rewards. One that passes a value
/// on to an assignment with a higher index becomes a state variable instead, which each step sets back at its end. An
/// assignment never reads the value that a location gives.
void resolve_transients(Transients transients, syntax::Model& model, const Monitor& monitor);

}  // namespace parapet::language::jani
