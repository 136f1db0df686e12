#include "language/jani/locations.h"

#include "language/wording.h"

namespace parapet::language::jani {

using syntax::literal_term;
using syntax::operation;
using syntax::Term;
using syntax::terms;

Locations::Locations(const Place& automaton, std::string variable) : variable_(std::move(variable)) {
  for (const Place& location : automaton.at("locations").elements()) {
    names_.push_back(location.at("name").string());
    if (!numbers_.emplace(names_.back(), numbers_.size()).second) {
      throw location.error("there is already a location " + quote(names_.back()));
    }
  }
}

std::optional<syntax::Variable> Locations::variable(const Place& initial_locations) const {
  const std::vector<Place> starts = initial_locations.elements();
  if (starts.empty()) throw initial_locations.error("the automaton has no initial location");
  Term start = number(starts[0]);
  if (names_.size() == 1) return std::nullopt;
  const Span span = start.span;
  return syntax::Variable{variable_,
                          Type::Int,
                          literal_term(Type::Int, 0, span),
                          literal_term(Type::Int, names_.size() - 1, span),
                          starts.size() == 1 ? std::optional(std::move(start)) : std::nullopt,
                          names_,
                          span};
}

Term Locations::compared(Op relation, const Place& name) const {
  const Term value = number(name);
  if (names_.size() == 1) return literal_term(Type::Bool, relation == Op::Equal ? 1 : 0, value.span);
  return operation(relation, terms(syntax::name_term(variable_, value.span), value), value.span);
}

std::optional<syntax::Assignment> Locations::move_to(const Place& name) const {
  const Term value = number(name);
  if (names_.size() == 1) return std::nullopt;
  return syntax::Assignment{.target = syntax::name_term(variable_, value.span), .value = value, .span = value.span};
}

Term Locations::number(const Place& name) const {
  const auto entry = numbers_.find(name.string());
  if (entry == numbers_.end())
    throw name.error("unknown location " + quote(name.string()) + suggestion(name.string(), names_));
  return literal_term(Type::Int, entry->second, name.span());
}

}  // namespace parapet::language::jani
