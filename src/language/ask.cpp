#include "language/ask.h"

#include <algorithm>

#include "language/elaborate.h"
#include "language/property.h"
#include "language/typing.h"

namespace parapet::language {
namespace {

using syntax::Term;

void declare_all(const syntax::Model& model, const std::vector<syntax::Definition>& declarations, Scope& scope) {
  for (const syntax::Definition& definition : model.definitions) scope.define(definition);
  declare_variables(model, scope);
  for (const syntax::Definition& definition : declarations) scope.define(definition);
}

/// Finds the places that may make a new name an int: comparisons and remainders, and bounds on the time.
void find_int_places(const Term& term, std::vector<const Term*>& comparisons, std::vector<const Term*>& in_deadlines) {
  const bool compares = term.kind == Term::Kind::Operation && term.op >= Op::Equal && term.op <= Op::AtLeast;
  if (compares || (term.kind == Term::Kind::Builtin && term.name == "mod")) comparisons.push_back(&term);
  for (const Term& operand : term.operands) find_int_places(operand, comparisons, in_deadlines);
  if (!term.query) return;
  const auto add_names = [&](const syntax::Property::Window& window) {
    if (window.lower) syntax::collect_names(window.lower->value, in_deadlines);
    if (window.upper) syntax::collect_names(window.upper->value, in_deadlines);
  };
  add_names(term.query->time);
  for (const auto& bound : term.query->reward_bounds) add_names(bound.second);
  for (const Term* part : syntax::parts_of(*term.query)) find_int_places(*part, comparisons, in_deadlines);
}

/// Declares the names that only properties use, as far as `--const` or `--region` speaks of them.
void declare_new_names(const Request& request, const std::vector<const Term*>& in_region, Scope& scope) {
  std::map<std::string_view, std::optional<Type>> given;
  for (const Term* name : in_region) given[name->name] = std::nullopt;
  for (const Setting& setting : request.constants) given[setting.name] = setting.type;
  std::vector<OpenConstant> names;
  for (const Term& property : request.properties)
    std::ranges::move(new_names(property, request.model, request.declarations), std::back_inserter(names));
  // A name that one of the properties needs as an int is one in all.
  for (OpenConstant& name : names) {
    const auto is_int = [&](const OpenConstant& use) { return use.name == name.name && use.type == Type::Int; };
    if (std::ranges::any_of(names, is_int)) name.type = Type::Int;
  }
  names.insert(names.end(), request.other_names.begin(), request.other_names.end());
  for (OpenConstant& name : names) {
    const auto entry = given.find(name.name);
    if (entry == given.end() || scope.knows(name.name)) continue;
    name.type = entry->second.value_or(name.type);
    scope.declare_open(name);
  }
}

/// It is no error, since a threshold such as `2*p` must mean at a point what it means in a region.
void note_odd_threshold(const Property& property, const Monitor& monitor) {
  if (!property.threshold || property.op != Property::Operator::Probability) return;
  const ExpressionNode& bound = *property.threshold->value;
  if (bound.op != Op::Literal || (bound.value >= 0 && bound.value <= 1)) return;
  monitor.note("the threshold " + to_string(bound.value) + " is not between 0 and 1, as every probability is");
}

}  // namespace

std::vector<OpenConstant> new_names(const syntax::Term& property, const syntax::Model& model,
                                    const std::vector<syntax::Definition>& declarations) {
  // In this scope each new name is an int, to see which comparisons are then between ints.
  Scope trial(model.dialect, {});
  declare_all(model, declarations, trial);
  trial.allow_labels();
  std::vector<const Term*> used;
  syntax::collect_names(property, used);
  std::vector<OpenConstant> names;
  for (const Term* name : used) {
    if (trial.knows(name->name)) continue;
    trial.declare_open({name->name, Type::Int, name->span});
    names.push_back({name->name, Type::Real, name->span});
  }
  if (names.empty()) return names;
  std::vector<const Term*> whole;
  std::vector<const Term*> comparisons;
  find_int_places(property, comparisons, whole);
  for (const Term* comparison : comparisons) {
    try {
      const auto is_int = [&](const Term& side) { return trial.expand(side)->type == Type::Int; };
      if (std::ranges::all_of(comparison->operands, is_int)) syntax::collect_names(*comparison, whole);
    } catch (const InputError&) {
      continue;  // It is reported when the property is read.
    }
  }
  for (OpenConstant& name : names) {
    if (std::ranges::count(whole, name.name, &Term::name) > 0) name.type = Type::Int;
  }
  return names;
}

Question make_question(const Request& request, const Monitor& monitor) {
  Scope scope(request.model.dialect, monitor);
  declare_all(request.model, request.declarations, scope);
  std::vector<const Term*> in_region;
  for (const Term& item : request.region) syntax::collect_names(item, in_region);
  declare_new_names(request, in_region, scope);
  for (const Setting& setting : request.constants) scope.fix(setting);
  for (const Term* name : in_region) scope.open(*name);

  Question question{.program = elaborate(request.model, scope, monitor)};
  scope.allow_labels();
  scope.know_properties(request.find_property);
  for (const Term& written : request.properties) {
    Combination read = read_property(written, request.model, scope, question.program);
    for (const Property& part : read.parts) note_odd_threshold(part, monitor);
    if (&written != &request.properties.front()) {
      question.companions.push_back(std::move(read));
      continue;
    }
    question.property = read.parts.front();
    if (read.parts.size() > 1 || read.formula->op != Op::StateVariable) question.combination = std::move(read);
  }
  for (const Term& item : request.region) {
    add_conjuncts(scope.read(item, {"an item of the region", Type::Bool, Dependence::None}), question.region);
  }
  for (Expression& bound : scope.type_bounds()) question.region.push_back(std::move(bound));
  question.program.parameters = scope.number_parameters();
  scope.check_unused();
  return question;
}

}  // namespace parapet::language
