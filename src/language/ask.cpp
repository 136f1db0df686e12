#include "language/ask.h"

#include <algorithm>
#include <set>

#include "language/elaborate.h"
#include "language/typing.h"

namespace parapet::language {
namespace {

using syntax::Term;

/// Declares the names that only properties use, as far as `--const` or `--region` speaks of them.
void declare_new_names(const Request& request, const std::vector<const Term*>& in_region, Scope& scope) {
  std::map<std::string_view, Type> given;
  for (const Term* name : in_region) given[name->name] = Type::Real;
  for (const Setting& setting : request.constants) given[setting.name] = setting.type;
  std::vector<OpenConstant> names = names_in(request.property);
  names.insert(names.end(), request.other_names.begin(), request.other_names.end());
  for (OpenConstant& name : names) {
    const auto entry = given.find(name.name);
    if (entry == given.end() || scope.knows(name.name)) continue;
    if (entry->second == Type::Bool) name.type = Type::Bool;
    scope.declare_open(name);
  }
}

Property read_property(const syntax::Property& written, Scope& scope) {
  const auto bound = [&](const syntax::Property::Bound& limit, std::string_view words) {
    return Property::Bound{limit.relation, scope.read(limit.value, {words, Type::Real, Dependence::None})};
  };
  const Role state_formula{"a state formula", Type::Bool, Dependence::VariablesAndClocks};
  Property property{.extremum = written.extremum, .path = written.path, .span = written.span};
  if (written.threshold) {
    property.threshold = bound(*written.threshold, "a threshold");
    const bool from_above = written.threshold->relation == Op::Less || written.threshold->relation == Op::AtMost;
    if (!property.extremum) property.extremum = from_above ? Extremum::Max : Extremum::Min;
  }
  property.stay = scope.read(written.stay, state_formula);
  if (written.deadline) property.deadline = bound(*written.deadline, "a deadline");
  if (written.goal) property.goal = scope.read(*written.goal, state_formula);
  return property;
}

/// It is no error, since a threshold such as `2*p` must mean at a point what it means in a region.
void note_odd_threshold(const Property& property, const Monitor& monitor) {
  if (!property.threshold) return;
  const ExpressionNode& bound = *property.threshold->value;
  if (bound.op != Op::Literal || (bound.value >= 0 && bound.value <= 1)) return;
  monitor.note("the threshold " + to_string(bound.value) + " is not between 0 and 1, as every probability is");
}

}  // namespace

std::vector<OpenConstant> names_in(const syntax::Property& property) {
  std::vector<OpenConstant> names;
  std::set<std::string_view> seen;
  const auto add = [&](const Term& term, Type type) {
    std::vector<const Term*> found;
    syntax::collect_names(term, found);
    for (const Term* name : found) {
      if (seen.insert(name->name).second) names.push_back({name->name, type, name->span});
    }
  };
  if (property.deadline) add(property.deadline->value, Type::Int);
  if (property.threshold) add(property.threshold->value, Type::Real);
  add(property.stay, Type::Real);
  if (property.goal) add(*property.goal, Type::Real);
  return names;
}

Question make_question(const Request& request, const Monitor& monitor) {
  Scope scope(request.model.dialect, monitor);
  for (const syntax::Definition& definition : request.model.definitions) scope.define(definition);
  declare_variables(request.model, scope);
  for (const syntax::Definition& definition : request.declarations) scope.define(definition);
  std::vector<const Term*> in_region;
  for (const Term& item : request.region) syntax::collect_names(item, in_region);
  declare_new_names(request, in_region, scope);
  for (const Setting& setting : request.constants) scope.fix(setting);
  for (const Term* name : in_region) scope.open(*name);

  Question question{.program = elaborate(request.model, scope, monitor)};
  scope.allow_labels();
  scope.know_properties(request.listed);
  question.property = read_property(request.property, scope);
  note_odd_threshold(question.property, monitor);
  for (const Term& item : request.region) {
    add_conjuncts(scope.read(item, {"an item of the region", Type::Bool, Dependence::None}), question.region);
  }
  for (Expression& bound : scope.type_bounds()) question.region.push_back(std::move(bound));
  question.program.parameters = scope.number_parameters();
  scope.check_unused();
  return question;
}

}  // namespace parapet::language
