#pragma once

#include "language/jani/json.h"
#include "language/syntax.h"

namespace parapet::language::jani {

/// The locations of one automaton are the values of a variable, which it does without if there is only one.
class Locations {
 public:
  Locations(const Place& automaton, std::string variable);

  /// It has an initial value if there is just one initial location.
  std::optional<syntax::Variable> variable(const Place& initial_locations) const;
  syntax::Term is_in(const Place& name) const { return compared(Op::Equal, name); }
  /// That the automaton is in a location that is listed before this one.
  syntax::Term is_before(const Place& name) const { return compared(Op::Less, name); }
  std::optional<syntax::Assignment> move_to(const Place& name) const;

 private:
  syntax::Term compared(Op relation, const Place& name) const;
  syntax::Term number(const Place& name) const;

  std::string variable_;
  std::vector<std::string> names_;
  std::map<std::string, std::size_t> numbers_;
};

}  // namespace parapet::language::jani
