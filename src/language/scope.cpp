#include "language/scope.h"

#include <algorithm>
#include <utility>

#include "language/evaluate.h"
#include "language/limits.h"
#include "language/operators.h"
#include "language/typing.h"
#include "language/wording.h"

namespace parapet::language {
namespace {

using syntax::Term;
using Defined = syntax::Definition::Kind;

/// The innermost part that is irrational.
const ExpressionNode& irrational_part(const ExpressionNode& node) {
  for (const Expression& operand : node.operands) {
    if (operand->contents.irrational) return irrational_part(*operand);
  }
  return node;
}

bool is_negative_number(const Term& term) {
  return term.op == Op::Negate && term.operands[0].kind == Term::Kind::Literal && term.operands[0].value->value > 0;
}

/// JANI allows any string as a name, but regions and the formulas of results are in PRISM's syntax.
bool is_plain_name(std::string_view name) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; };
  return !name.empty() && is_letter(name[0]) && name != "true" && name != "false" &&
         std::all_of(name.begin(), name.end(), [&](char c) { return is_letter(c) || (c >= '0' && c <= '9'); });
}

}  // namespace

const Term* new_name(const std::string& name, const Renamings& renamings) {
  const Term* latest = nullptr;
  for (const syntax::Renaming* renaming : renamings) {
    const auto entry = renaming->find(latest == nullptr ? name : latest->name);
    if (entry != renaming->end()) latest = &entry->second;
  }
  return latest;
}

Scope::Symbol& Scope::add(Table& table, const std::string& name, const Span& span) {
  const auto [entry, added] = table.emplace(name, nullptr);
  if (!added) throw InputError(quote(name) + " is already declared, at " + entry->second->span.place(), span);
  entry->second = &symbols_.emplace_back(Symbol{.name = name, .span = span});
  return *entry->second;
}

void Scope::make_parameter(Symbol& symbol) {
  symbol.parameter = leaf(Op::Parameter, *symbol.definition->type, 0, symbol.span);
  symbol.value = symbol.parameter;
}

void Scope::define(const syntax::Definition& definition) {
  if (definition.kind == Defined::Label && (definition.name == "init" || definition.name == "deadlock")) {
    throw InputError("the label \"" + definition.name + "\" is built in, and cannot be defined", definition.span);
  }
  Table& table = definition.kind == Defined::Label      ? labels_
                 : definition.kind == Defined::Function ? functions_
                                                        : names_;
  Symbol& symbol = add(table, definition.name, definition.span);
  symbol.definition = &definition;
  if (definition.kind == Defined::Constant && !definition.value && !definition.refusal) make_parameter(symbol);
}

void Scope::declare_variable(const std::string& name, Type type, std::uint32_t index, const Span& span) {
  add(names_, name, span).value = leaf(type == Type::Clock ? Op::Clock : Op::StateVariable, type, index, span);
}

void Scope::declare_open(const OpenConstant& constant) {
  define(own_definitions_.emplace_back(
      syntax::Definition{.name = constant.name, .type = constant.type, .span = constant.span}));
}

bool Scope::is_formula(const std::string& name) const { return knows(name) && names_.at(name)->is(Defined::Formula); }

Scope::Symbol& Scope::find(const Table& table, const std::string& name, const char* kind, const Span& span) const {
  if (const auto entry = table.find(name); entry != table.end()) return *entry->second;
  std::vector<std::string> known;
  for (const auto& entry : table) known.push_back(entry.first);
  std::string hint = suggestion(name, known);
  if (&table == &names_ && labels_.contains(name)) hint = "; the label of that name is written \"" + name + "\"";
  if (&table == &labels_ && knows(name)) hint = "; write it without quotes, as it is no label";
  if (&table == &names_ && hint.empty() && span.source && span.source->name == "--prop") {
    hint = "; if it is a new constant, give it in --const or --region";
  }
  throw InputError("unknown " + std::string(kind) + " " + quote(name) + (span.source ? "" : " in --const") + hint,
                   span);
}

void Scope::fix(const Setting& setting) {
  Symbol& symbol = find(names_, setting.name, "constant", {});
  if (!symbol.is(Defined::Constant)) {
    throw InputError("--const names " + quote(setting.name) + ", which is no constant", symbol.span);
  }
  const Type type = *symbol.definition->type;
  if (type != setting.type && (type != Type::Real || setting.type != Type::Int)) {
    const char* wanted = type == Type::Bool ? "true or false" : type == Type::Int ? "a whole number" : "a number";
    throw InputError(quote(setting.name) + " is " + describe(type) + ", so --const must give it " + wanted);
  }
  if (symbol.definition->value) {
    monitor_.note("--const overrides the definition of " + setting.name + " at " + symbol.span.place());
  }
  symbol.parameter = nullptr;
  symbol.value = literal(type, setting.value, symbol.span);
}

void Scope::open(const Term& name) {
  Symbol& symbol = find(names_, name.name, "parameter", name.span);
  if (!symbol.is(Defined::Constant) || symbol.value) return;
  monitor_.note("--region overrides the definition of " + name.name + " at " + symbol.span.place());
  make_parameter(symbol);
}

void Scope::rename(Renamings renamings) {
  renamings_ = std::move(renamings);
  for (Symbol* formula : std::exchange(renamed_formulas_, {})) formula->renamed_value = nullptr;
}

const std::string& Scope::renamed(const std::string& name) const {
  const Term* other = new_name(name, renamings_);
  return other == nullptr ? name : other->name;
}

Expression Scope::convert(const Expression& expression, const Role& role, const Span& span) const {
  const auto refuse = [&](const std::string& cause) {
    return InputError(std::string(role.words) + (role.owner.empty() ? "" : " " + quote(role.owner)) + cause, span);
  };
  if (expression->contents.clock && role.dependence != Dependence::VariablesAndClocks) {
    throw refuse(role.dependence == Dependence::None ? " must be constant, but depends on a clock"
                                                     : " depends on a clock, which is not supported");
  }
  if (expression->contents.state && role.dependence == Dependence::None) {
    throw refuse(" must be constant, but depends on a variable");
  }
  const Type type = expression->type;
  if (type == role.type || (role.type == Type::Real && type != Type::Bool)) return expression;
  // JANI's powers are real, and its writers use whole ones as integers.
  if (dialect_ == syntax::Dialect::Jani && role.type == Type::Int && type == Type::Real &&
      expression->op == Op::Literal && expression->value.get_den() == 1) {
    return literal(Type::Int, expression->value, expression->span);
  }
  const bool roundable = role.type == Type::Int && type == Type::Real;
  throw refuse(" must be " + (role.type == Type::Real ? "a number" : describe(role.type)) + ", but is " +
               describe(type) + (roundable ? "; floor, ceil or round make a whole number of it" : ""));
}

Expression Scope::read(const Term& term, const Role& role) {
  Expression expression = convert(expand(term), role, term.span);
  if (expression->contents.irrational) throw irrational_value(irrational_part(*expression).span);
  parts_read_ += expression->contents.size;
  if (parts_read_ > kMaxQuestionSize) {
    throw too_many("with its formulas expanded, the model has", kMaxQuestionSize, "parts", term.span);
  }
  return expression;
}

Expression Scope::assignable(const Term& name) {
  const Symbol& symbol = find(names_, renamed(name.name), "variable", name.span);
  if (symbol.definition != nullptr)
    throw InputError(quote(symbol.name) + " is no variable, and cannot be assigned", name.span);
  return symbol.value;
}

Expression Scope::expand(const Term& term) {
  // Only an operator can be slow: folding numbers near the limit takes milliseconds.
  if (!term.operands.empty()) monitor_.check();
  if (++steps_ > kMaxExpansion) throw too_many_parts(term.span);
  if (++depth_ > kMaxDepth) throw too_deep(kMaxDepth, term.span);
  Expression result;
  switch (term.kind) {
    case Term::Kind::Literal:
      result = term.value;
      break;
    case Term::Kind::Name:
      result = expand_name(term);
      break;
    case Term::Kind::Label:
      result = expand_label(term);
      break;
    case Term::Kind::Operation:
      result = expand_operation(term.op, term);
      break;
    case Term::Kind::Builtin:
      result = expand_builtin(term);
      break;
    case Term::Kind::Call:
      result = expand_call(term);
      break;
    case Term::Kind::Query:
    case Term::Kind::Filter:
      result = expand_query(term);
      break;
  }
  --depth_;
  return result;
}

Expression Scope::expand_name(const Term& term) {
  if (arguments_ != nullptr) {
    for (const auto& [name, value] : *arguments_) {
      if (name == term.name) return value;
    }
  }
  const Term* other = new_name(term.name, renamings_);
  if (other == nullptr) return value_of(find(names_, term.name, "name", term.span));
  if (is_formula(other->name)) throw renamed_formula(other->name, other->span);
  return value_of(find(names_, other->name, "name", other->span));
}

Expression Scope::expand_label(const Term& term) {
  if (!labels_allowed_)
    throw InputError("a label can be used only in properties and other labels; a formula can be used anywhere",
                     term.span);
  if (term.name == "init") return leaf(Op::IsInitial, Type::Bool, 0, term.span);
  if (term.name == "deadlock") return leaf(Op::IsDeadlock, Type::Bool, 0, term.span);
  if (const Term& property = resolved(term); &property != &term) {
    if (std::ranges::count(open_properties_, &property) > 0) {
      throw InputError("the property " + quote(term.name) + " is defined in terms of itself", term.span);
    }
    open_properties_.push_back(&property);
    Expression value = expand(property);
    open_properties_.pop_back();
    return value;
  }
  // What PRISM calls a label is a transient variable in JANI.
  const bool is_variable = dialect_ == syntax::Dialect::Jani && !labels_.contains(term.name);
  return value_of(find(is_variable ? names_ : labels_, term.name, "label", term.span));
}

const Term& Scope::resolved(const Term& term) const {
  const bool is_taken = labels_.contains(term.name) || (dialect_ == syntax::Dialect::Jani && knows(term.name)) ||
                        term.name == "init" || term.name == "deadlock";
  const Term* property = term.kind == Term::Kind::Label && !is_taken && properties_ ? properties_(term.name) : nullptr;
  return property != nullptr ? *property : term;
}

Expression Scope::expand_query(const Term& term) {
  if (!read_query_) {
    throw unsupported(term.kind == Term::Kind::Filter ? "a filter nested in another property is"
                                                      : "a P, R, E or A operator nested in another property is",
                      term.span);
  }
  const QueryReader read = std::exchange(read_query_, nullptr);
  Expression value = read(term);
  read_query_ = read;
  return value;
}

Expression Scope::expand_operation(Op op, const Term& term) {
  std::vector<Operand> operands;
  operands.reserve(term.operands.size());
  for (const Term& operand : term.operands) operands.push_back({expand(operand), &operand.span});
  Expression result = apply(op, std::move(operands), term.span);
  // Left to evaluation, `10^-3` would only be called undefined.
  if (op == Op::Power && result->op == Op::Power && result->type == Type::Int && is_negative_number(term.operands[1])) {
    throw InputError("a power of an int cannot have a negative exponent; write the base as a double, as in 10.0^-3",
                     term.span);
  }
  return result;
}

Expression Scope::expand_builtin(const Term& term) {
  const std::string& name = renamed(term.name);
  const std::optional<Op> op = builtin_function(name);
  if (!op) throw InputError("unknown function " + quote(name) + suggestion(name, builtin_function_names()), term.span);
  const bool variadic = op == Op::Min || op == Op::Max;
  const bool unary = op == Op::Floor || op == Op::Ceil || op == Op::Round;
  if (variadic ? term.operands.size() < 2 : term.operands.size() != (unary ? 1 : 2)) {
    throw InputError(quote(name) + " takes " +
                         (unary      ? "one argument"
                          : variadic ? "two or more arguments"
                                     : "two arguments"),
                     term.span);
  }
  return expand_operation(*op, term);
}

Expression Scope::expand_call(const Term& term) {
  Symbol& function = find(functions_, term.name, "function", term.span);
  if (function.definition->refusal) throw InputError(*function.definition->refusal);
  const std::vector<OpenConstant>& formals = function.definition->arguments;
  if (formals.size() != term.operands.size()) {
    throw InputError(quote(term.name) + " takes " + std::to_string(formals.size()) + " arguments", term.span);
  }
  Arguments arguments;
  for (std::size_t i = 0; i < formals.size(); ++i) {
    const Role role{"an argument of", formals[i].type, Dependence::VariablesAndClocks, term.name};
    arguments.emplace_back(formals[i].name, convert(expand(term.operands[i]), role, term.span));
  }
  return expand_definition(function, &arguments);
}

Expression Scope::value_of(Symbol& symbol) {
  symbol.used = true;
  if (!renamings_.empty() && symbol.is(Defined::Formula)) {
    if (!symbol.renamed_value) {
      symbol.renamed_value = expand_definition(symbol, nullptr);
      renamed_formulas_.push_back(&symbol);
    }
    return symbol.renamed_value;
  }
  if (!symbol.value) {
    Renamings outer = std::exchange(renamings_, {});
    symbol.value = expand_definition(symbol, nullptr);
    renamings_ = std::move(outer);
  }
  return symbol.value;
}

Expression Scope::expand_definition(Symbol& symbol, const Arguments* arguments) {
  const syntax::Definition& definition = *symbol.definition;
  if (definition.refusal) throw InputError(*definition.refusal);
  if (std::exchange(symbol.expanding, true)) {
    if (symbol.is(Defined::Function))
      throw unsupported("the recursive function " + quote(symbol.name) + " is", symbol.span);
    throw InputError(quote(symbol.name) + " is defined in terms of itself", symbol.span);
  }
  const Arguments* outer = std::exchange(arguments_, arguments);
  QueryReader read_query = std::exchange(read_query_, nullptr);
  Expression value = expand(*definition.value);
  read_query_ = std::move(read_query);
  arguments_ = outer;
  symbol.expanding = false;
  if (!definition.type) return value;
  const Dependence dependence = symbol.is(Defined::Constant) ? Dependence::None : Dependence::VariablesAndClocks;
  value = convert(value, {"the definition of", *definition.type, dependence, symbol.name}, definition.value->span);
  return definition.type == Type::Real ? as_real(value) : value;
}

std::vector<Expression> Scope::type_bounds() {
  std::vector<Expression> bounds;
  std::vector<bool> done(symbols_.size());
  // A bound may use a constant that was unused so far, and has bounds itself.
  for (bool grown = true; std::exchange(grown, false);) {
    for (std::size_t i = 0; i < symbols_.size(); ++i) {
      Symbol& symbol = symbols_[i];
      if (done[i] || !symbol.used || !symbol.is(Defined::Constant)) continue;
      done[i] = true;
      const auto add_bound = [&](const std::optional<Term>& limit, Op relation) {
        if (!limit) return;
        grown = true;
        const Expression end = read(*limit, {"the range of", Type::Real, Dependence::None, symbol.name});
        const Expression bound = apply(relation, symbol.value, end, limit->span);
        if (bound->op == Op::Literal && bound->value == 0) {
          throw InputError("the value of " + quote(symbol.name) + " is outside the range of its type", limit->span);
        }
        add_conjuncts(bound, bounds);
      };
      add_bound(symbol.definition->lower, Op::AtLeast);
      add_bound(symbol.definition->upper, Op::AtMost);
    }
  }
  return bounds;
}

std::vector<OpenConstant> Scope::number_parameters() {
  std::vector<OpenConstant> parameters;
  for (const Symbol& symbol : symbols_) {
    if (!symbol.parameter || !symbol.used) continue;
    if (!is_plain_name(symbol.name)) {
      throw InputError("a parameter with a name such as " + quote(symbol.name) +
                           " is not supported; fix it with --const, or name it with ASCII letters, digits and _",
                       symbol.span);
    }
    symbol.parameter->index = static_cast<std::uint32_t>(parameters.size());
    parameters.push_back({symbol.name, symbol.parameter->type, symbol.span});
  }
  return parameters;
}

void Scope::check_unused() {
  for (Symbol& symbol : symbols_) {
    // JANI files define their rewards in ways that are refused only if they are used.
    if (!symbol.used && !symbol.span.json_path) value_of(symbol);
  }
}

}  // namespace parapet::language
