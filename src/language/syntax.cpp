#include "language/syntax.h"

#include <algorithm>

#include "language/limits.h"
#include "language/wording.h"

namespace parapet::language::syntax {

Term literal_term(Type type, const Rational& value, const Span& span) {
  return {.value = literal(type, value, span), .span = span};
}

Term name_term(std::string name, const Span& span) {
  return {.kind = Term::Kind::Name, .name = std::move(name), .span = span};
}

Term compound(Term::Kind kind, std::string name, std::vector<Term> operands, const Span& span) {
  std::uint32_t depth = 0;
  for (const Term& operand : operands) depth = std::max(depth, operand.depth);
  if (depth >= kMaxDepth) throw too_deep(kMaxDepth, span);
  return {.kind = kind, .depth = depth + 1, .name = std::move(name), .operands = std::move(operands), .span = span};
}

Term operation(Op op, std::vector<Term> operands, const Span& span) {
  Term term = compound(Term::Kind::Operation, {}, std::move(operands), span);
  term.op = op;
  return term;
}

Term query_term(Property query) {
  const Span span = query.span;
  return {.kind = Term::Kind::Query, .span = span, .query = std::make_shared<const Property>(std::move(query))};
}

std::vector<const Term*> parts_of(const Property& query) {
  std::vector<const Term*> parts;
  const auto add_bounds = [&](const Property::Window& window) {
    if (window.lower) parts.push_back(&window.lower->value);
    if (window.upper) parts.push_back(&window.upper->value);
  };
  add_bounds(query.time);
  for (const auto& bound : query.reward_bounds) add_bounds(bound.second);
  if (query.threshold) parts.push_back(&query.threshold->value);
  if (query.reward.term) parts.push_back(&*query.reward.term);
  if (query.stay) parts.push_back(&*query.stay);
  if (query.goal) parts.push_back(&*query.goal);
  return parts;
}

void collect_names(const Term& term, std::vector<const Term*>& names) {
  if (term.query) {
    for (const Term* part : parts_of(*term.query)) collect_names(*part, names);
  }
  if (term.kind == Term::Kind::Name) names.push_back(&term);
  for (const Term& operand : term.operands) collect_names(operand, names);
}

}  // namespace parapet::language::syntax
