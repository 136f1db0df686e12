#include "language/prism/parse.h"

#include "language/limits.h"
#include "language/prism/keywords.h"
#include "language/prism/terms.h"
#include "language/wording.h"

namespace parapet::language {
namespace {

using syntax::Term;

std::optional<Term> optional_term(const Parser& parser, const Parser::ExpressionContext* expression) {
  return expression == nullptr ? std::nullopt : std::optional(term_of(parser, *expression));
}

Type declared_type(const antlr4::Token* keyword) {
  switch (keyword == nullptr ? Parser::INT : static_cast<int>(keyword->getType())) {
    case Parser::INT:
      return Type::Int;
    case Parser::BOOL:
      return Type::Bool;
    case Parser::CLOCK:
      return Type::Clock;
    default:
      return Type::Real;
  }
}

std::vector<syntax::Definition> definitions_of(const Parser& parser,
                                               const std::vector<Parser::DefinitionContext*>& contexts) {
  using Kind = syntax::Definition::Kind;
  std::vector<syntax::Definition> definitions;
  definitions.reserve(contexts.size());
  for (const Parser::DefinitionContext* context : contexts) {
    const std::size_t keyword = context->start->getType();
    const Kind kind = keyword == Parser::FORMULA ? Kind::Formula
                      : keyword == Parser::LABEL ? Kind::Label
                                                 : Kind::Constant;
    std::optional<Type> type;
    if (kind != Kind::Formula) type = kind == Kind::Label ? Type::Bool : declared_type(context->type);
    definitions.push_back({.kind = kind,
                           .name = name_of(parser, context->name).name,
                           .type = type,
                           .value = optional_term(parser, context->value),
                           .span = parser.span(context->name),
                           .whole = parser.span(context)});
  }
  return definitions;
}

syntax::Variable variable_of(const Parser& parser, const Parser::VariableContext& context) {
  return {.name = std::string(parser.text(context.name)),
          .type = declared_type(context.type),
          .lower = optional_term(parser, context.lower),
          .upper = optional_term(parser, context.upper),
          .initial = optional_term(parser, context.initial),
          .span = parser.span(context.name)};
}

syntax::Command command_of(const Parser& parser, const Parser::CommandContext& context) {
  syntax::Command command{.guard = term_of(parser, *context.guard), .span = parser.span(&context)};
  if (context.action != nullptr) command.action = parser.text(context.action);
  command.updates.reserve(context.updates.size());
  for (std::size_t i = 0; i < context.updates.size(); ++i) {
    parser.monitor().check();
    syntax::Update& update = command.updates.emplace_back();
    update.weight = context.weights.empty() ? syntax::literal_term(Type::Int, 1, parser.span(context.updates[i]))
                                            : term_of(parser, *context.weights[i]);
    update.assignments.reserve(context.updates[i]->assignments.size());
    for (const Parser::AssignmentContext* assignment : context.updates[i]->assignments) {
      update.assignments.push_back({.target = name_of(parser, assignment->target),
                                    .value = term_of(parser, *assignment->value),
                                    .span = parser.span(assignment)});
    }
  }
  return command;
}

syntax::Module module_of(const Parser& parser, const Parser::ModuleDeclarationContext& context) {
  syntax::Module module{.name = std::string(parser.text(context.name)),
                        .invariant = optional_term(parser, context.invariant),
                        .span = parser.span(context.name)};
  if (context.base != nullptr) module.base = name_of(parser, context.base);
  for (const Parser::RenamingContext* renaming : context.renamings) {
    if (!module.renaming.emplace(parser.text(renaming->from), name_of(parser, renaming->to)).second) {
      throw InputError(quote(parser.text(renaming->from)) + " is renamed twice", parser.span(renaming));
    }
  }
  for (const auto* variable : context.variables) module.variables.push_back(variable_of(parser, *variable));
  for (const auto* command : context.commands) module.commands.push_back(command_of(parser, *command));
  return module;
}

syntax::RewardStructure rewards_of(const Parser& parser, const Parser::RewardStructureContext& context) {
  syntax::RewardStructure structure{.name = context.name == nullptr ? "" : name_of(parser, context.name).name,
                                    .span = parser.span(&context)};
  for (const Parser::RewardItemContext* item : context.items) {
    structure.items.push_back(
        {item->step != nullptr, {}, term_of(parser, *item->guard), term_of(parser, *item->value)});
    if (item->action != nullptr) structure.items.back().action = parser.text(item->action);
  }
  return structure;
}

using syntax::Process;
Process process_of(const Parser& parser, const Parser::ParallelContext& context);

Process process_of(const Parser& parser, const Parser::ComponentContext& context) {
  Process process{.span = parser.span(&context)};
  if (context.inner != nullptr) {
    process = process_of(parser, *context.inner);
  } else {
    process.kind = context.name->getType() == Parser::NAME ? Process::Kind::Module : Process::Kind::System;
    process.name = name_of(parser, context.name).name;
  }
  if (context.changes.size() > kMaxNesting) throw too_deep(kMaxNesting, process.span);
  for (const Parser::ActionChangeContext* change : context.changes) {
    Process outer{.kind = change->to.empty() ? Process::Kind::Hidden : Process::Kind::Renamed,
                  .span = parser.span(change)};
    outer.parts.push_back(std::move(process));
    for (const antlr4::Token* name : change->from) outer.actions.push_back(name_of(parser, name));
    for (const antlr4::Token* name : change->to) outer.new_names.emplace_back(parser.text(name));
    process = std::move(outer);
  }
  return process;
}

Process process_of(const Parser& parser, const Parser::ParallelContext& context) {
  Process parallel{.kind = Process::Kind::Parallel, .span = parser.span(&context)};
  for (const Parser::InterleavedContext* group : context.parts) {
    Process& interleaved =
        parallel.parts.emplace_back(Process{.kind = Process::Kind::Synchronised, .span = parser.span(group)});
    for (const Parser::SynchronisedContext* pair : group->parts) {
      Process& joint =
          interleaved.parts.emplace_back(Process{.kind = Process::Kind::Synchronised, .span = parser.span(pair)});
      joint.parts.push_back(process_of(parser, *pair->left));
      if (pair->right != nullptr) joint.parts.push_back(process_of(parser, *pair->right));
      for (const antlr4::Token* name : pair->actions) joint.actions.push_back(name_of(parser, name));
    }
  }
  return parallel;
}

ModelType model_type(std::string_view word) {
  if (word == "pta") return ModelType::Pta;
  return word == "dtmc" || word == "probabilistic" ? ModelType::Dtmc : ModelType::Mdp;
}

bool begins_definition(std::uint32_t type) {
  return type == Parser::CONST || type == Parser::OLD_DOUBLE || type == Parser::FORMULA || type == Parser::LABEL;
}

/// Whether token `i`, outside all brackets, cannot go on with the property before it.
bool begins_property(const Tokens& tokens, std::size_t i) {
  const std::uint32_t before = tokens.list[i - 1].type;
  const std::uint32_t type = tokens.list[i].type;
  if (before == Parser::CLOSE_SQUARE && (type == Parser::OPEN || type == Parser::STRAY)) return true;
  const bool doubled = tokens.list[i + 1].type == type && (type == Parser::LESS || type == Parser::OPEN_SQUARE);
  if (before == Parser::CLOSE_SQUARE && doubled) return true;
  if (before == Parser::CLOSE_SQUARE && i > 2 && (tokens.text(i - 3) == "*" || tokens.text(i - 3) == "[") &&
      tokens.text(i - 2) == "]") {
    return false;  // It follows `[[*]]` or `[[]]`.
  }
  if (!is_atom(before) && before != Parser::CLOSE && before != Parser::CLOSE_SQUARE) return false;
  const bool extremum = tokens.text(i) == "min" || tokens.text(i) == "max";
  return (is_atom(type) && !extremum) || type == Parser::NOT || type == Parser::CALL;
}

/// Ends each property with a semicolon, an empty one where the file has none.
Tokens with_semicolons(const Tokens& tokens) {
  enum class In { Nothing, Definition, Property };
  Tokens result{tokens.source, {}};
  In in = In::Nothing;
  int depth = 0;
  for (std::size_t i = 0; i < tokens.list.size(); ++i) {
    const Token& token = tokens.list[i];
    if (in == In::Property &&
        (token.type == Token::kEnd || begins_definition(token.type) || (depth <= 0 && begins_property(tokens, i)))) {
      result.list.push_back({Parser::SEMICOLON, tokens.list[i - 1].end, tokens.list[i - 1].end});
      in = In::Nothing;
    }
    if (in == In::Nothing) {
      in = begins_definition(token.type) ? In::Definition : In::Property;
      depth = 0;
    }
    if (token.type == Parser::SEMICOLON) in = In::Nothing;
    depth += opening(token.type);
    result.list.push_back(token);
  }
  return result;
}

/// `p=a:b` is `a<=p & p<=b`.
Term range_item(Term equation, Term upper, const Span& span) {
  if (equation.op != Op::Equal || equation.operands[0].kind != Term::Kind::Name) {
    throw InputError("a range is written NAME=lower:upper", span);
  }
  const Term& name = equation.operands[0];
  return syntax::operation(
      Op::And,
      syntax::terms(syntax::operation(Op::AtMost, syntax::terms(std::move(equation.operands[1]), name), span),
                    syntax::operation(Op::AtMost, syntax::terms(name, std::move(upper)), span)),
      span);
}

}  // namespace

syntax::File parse_model(const Span& text, const Monitor& monitor) {
  Tokens tokens = tokenize(text, TextKind::Model, monitor);
  mark_model_keywords(tokens);
  if (tokens.list.size() == 1) throw InputError(text.source->name + " is empty: it has no module");
  Parser parser(tokens, TextKind::Model, monitor);
  const Parser::ModelFileContext& file = *parser.modelFile();
  if (file.types.size() > 1) throw InputError("the model's type is given twice", parser.span(file.types[1]));
  if (file.initials.size() > 1) throw InputError("the model has a second 'init' block", parser.span(file.initials[1]));
  if (file.modules.empty()) throw InputError(text.source->name + " has no module");
  syntax::Model model{.definitions = definitions_of(parser, file.definitions)};
  if (!file.types.empty()) model.type = model_type(parser.text(file.types[0]));
  if (!file.initials.empty()) model.initial = term_of(parser, *file.initials[0]);
  for (const auto* global : file.globals) model.globals.push_back(variable_of(parser, *global));
  for (const auto* module : file.modules) model.modules.push_back(module_of(parser, *module));
  for (const auto* rewards : file.rewards) model.rewards.push_back(rewards_of(parser, *rewards));
  for (const auto* system : file.systems) {
    model.systems.emplace_back(system->name == nullptr ? "" : name_of(parser, system->name).name,
                               process_of(parser, *system->body));
  }
  return {.model = std::move(model)};
}

syntax::File parse_properties(const Span& text, const Monitor& monitor) {
  const Tokens tokens = with_semicolons(tokenize(text, TextKind::PropertiesFile, monitor));
  Parser parser(tokens, TextKind::PropertiesFile, monitor);
  const Parser::PropertiesFileContext& context = *parser.propertiesFile();
  syntax::File file{.model = {.definitions = definitions_of(parser, context.definitions)}};
  for (const Parser::ListedPropertyContext* property : context.properties) {
    const std::size_t first = property->start->getTokenIndex();
    const std::size_t last = property->stop->getTokenIndex() - 1;
    const bool named = last > first + 1 && tokens.list[first].type == Parser::QUOTED && tokens.text(first + 1) == ":";
    file.properties.push_back({.name = named ? name_of(parser, property->start).name : "",
                               .span = tokens.span(named ? first + 2 : first, last)});
  }
  return file;
}

Term parse_property(const Span& text, const Monitor& monitor) {
  Tokens tokens = tokenize(text, TextKind::Property, monitor);
  mark_property_keywords(tokens);
  Parser parser(tokens, TextKind::Property, monitor);
  return term_of(parser, *parser.property()->value);
}

std::vector<Term> parse_region(const Span& text, const Monitor& monitor) {
  const Tokens tokens = tokenize(text, TextKind::Expression, monitor);
  Parser parser(tokens, TextKind::Expression, monitor);
  std::vector<Term> items;
  for (const Parser::RegionItemContext* context : parser.region()->items) {
    Term item = term_of(parser, *context->condition, Chains::Allowed);
    if (context->upper != nullptr)
      item = range_item(std::move(item), term_of(parser, *context->upper), parser.span(context));
    if (item.kind == Term::Kind::Literal && item.value->type != Type::Bool) {
      throw InputError("a number alone is no condition; a decimal is written with a point, as commas separate items",
                       item.span);
    }
    items.push_back(std::move(item));
  }
  return items;
}

Term parse_term(const Span& text, const Monitor& monitor) {
  const Tokens tokens = tokenize(text, TextKind::Expression, monitor);
  Parser parser(tokens, TextKind::Expression, monitor);
  return term_of(parser, *parser.singleExpression()->value);
}

}  // namespace parapet::language
