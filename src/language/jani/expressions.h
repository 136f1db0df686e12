// JANI's expressions and properties as terms.
#pragma once

#include "language/jani/json.h"
#include "language/syntax.h"

namespace parapet::language::jani {

/// What the names that are local to an automaton or function are called in the whole model.
struct LocalNames {
  std::map<std::string, std::string> variables;
  std::map<std::string, std::string> functions;

  const std::string& variable(const std::string& name) const;
  const std::string& function(const std::string& name) const;
};

/// All parts of the term have the place of the whole.
syntax::Term term_at(const Place& place, const LocalNames& locals, const Monitor& monitor);
/// The operator that JANI writes as `symbol`, if PRISM has it too.
std::optional<Op> binary_operator(std::string_view symbol);
/// `abs`, `sgn` and `trc`, which `term_at` calls as functions so that their operand is read only once.
std::vector<syntax::Definition> derived_operators(const Span& span);

syntax::ListedProperty property_at(const Place& place, ModelType type, const Monitor& monitor);

}  // namespace parapet::language::jani
