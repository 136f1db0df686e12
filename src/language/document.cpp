#include <algorithm>
#include <charconv>

#include "language/ask.h"
#include "language/jani/jani.h"
#include "language/prism/parse.h"
#include "language/prism/tokens.h"
#include "language/scope.h"
#include "language/wording.h"

namespace parapet {

struct Document::Data {
  std::shared_ptr<const Source> source;
  language::syntax::Model model;
  std::vector<language::syntax::Definition> declarations;
  std::vector<language::syntax::ListedProperty> properties;
};

namespace {

namespace syntax = language::syntax;
using language::quote;

/// Callers may make a Source of any bytes, as those of a certificate or of the command line.
Span all_of(Source source) {
  auto shared = std::make_shared<const Source>(decode_source(std::move(source.name), source.text));
  const auto size = static_cast<std::uint32_t>(shared->text.size());
  return {std::move(shared), 0, size};
}

bool is_jani(const Source& source) {
  const std::size_t first = source.text.find_first_not_of(" \t\r\n");
  return first != std::string::npos && source.text[first] == '{';
}

ChosenProperty listed(const Document::Data& data, std::size_t position) {
  const syntax::ListedProperty& property = data.properties[position];
  return {property.span.json_path ? property.name : property.span.text(), property.name, position};
}

/// Whether `wanted`, which is `name` without its quotes and names no property, is the text of one.
bool is_expression(const Document::Data& data, const std::string& wanted, const std::string& name) {
  const auto has_name = [&](const auto& declarations) {
    return std::ranges::any_of(declarations, [&](const auto& declared) { return declared.name == name; });
  };
  const auto has_variable = [&](const syntax::Module& module) { return has_name(module.variables); };
  return name.find_first_of("[(=<>\"&|!+*/") != std::string::npos || name == "true" || name == "false" ||
         wanted == "\"init\"" || wanted == "\"deadlock\"" || has_name(data.model.definitions) ||
         has_name(data.declarations) || has_name(data.model.globals) ||
         std::ranges::any_of(data.model.modules, has_variable);
}

ChosenProperty choose_one(const Document::Data& data, const std::string& wanted) {
  const bool in_quotes = wanted.size() > 2 && wanted.front() == '"' && wanted.find('"', 1) == wanted.size() - 1;
  const std::string name = in_quotes ? wanted.substr(1, wanted.size() - 2) : wanted;
  if (name.empty()) throw InputError("--prop is empty");
  std::vector<std::string> names;
  for (const syntax::ListedProperty& property : data.properties) names.push_back(property.name);
  if (std::count(names.begin(), names.end(), name) > 1) throw InputError("several properties are named " + quote(name));
  if (const auto found = std::find(names.begin(), names.end(), name); found != names.end()) {
    return listed(data, found - names.begin());
  }
  if (is_expression(data, wanted, name)) {
    const std::size_t close = wanted.starts_with('"') ? wanted.find("\":", 1) : std::string::npos;
    return {.text = wanted, .name = close == std::string::npos ? "" : wanted.substr(1, close - 1)};
  }
  if (names.empty()) {
    throw InputError("--prop " + quote(wanted) +
                     " is no property such as 'Pmax=? [ F goal ]', and there is no file of properties to find it in");
  }
  if (wanted.find_first_not_of("0123456789") != std::string::npos) {
    throw InputError("no property is named " + quote(name) + language::suggestion(name, names));
  }
  std::size_t number = 0;
  std::from_chars(wanted.data(), wanted.data() + wanted.size(), number);
  if (number < 1 || number > names.size()) {
    throw InputError("there is no property " + quote(wanted) + ": they are numbered 1 to " +
                     std::to_string(names.size()));
  }
  return listed(data, number - 1);
}

syntax::Term parsed(const Document::Data& data, const ChosenProperty& chosen, const Monitor& monitor) {
  if (!chosen.position) return language::parse_property(all_of({"--prop", chosen.text}), monitor);
  const syntax::ListedProperty& property = data.properties.at(*chosen.position);
  if (property.refusal) throw InputError(*property.refusal);
  return property.translated ? *property.translated : language::parse_property(property.span, monitor);
}

/// A name that only one of the properties uses must not be an unknown constant to the others.
void share_names(const Document::Data& data, std::vector<ChosenProperty>& chosen) {
  std::map<std::string, OpenConstant> by_name;
  for (const ChosenProperty& property : chosen) {
    try {
      for (const OpenConstant& name : language::new_names(parsed(data, property, {}), data.model, data.declarations))
        by_name.emplace(name.name, name);
    } catch (const InputError&) {
      continue;  // It is refused when it is asked.
    }
  }
  auto names = std::make_shared<std::vector<OpenConstant>>();
  for (const auto& entry : by_name) names->push_back(entry.second);
  for (ChosenProperty& property : chosen) property.names = names;
}

/// Text marks a rounded border as in `p<=~0.21`, and such a cell may be pasted into a region.
std::string without_rounding_marks(std::string region, const Monitor& monitor) {
  for (std::size_t at = region.find('~'); at != std::string::npos; at = region.find('~', at + 1)) {
    if (region.find_first_of("0123456789.-", at) != at + 1) continue;
    region[at] = ' ';
    monitor.note("in the region, a number that is marked ~ is read as exactly that number");
  }
  return region;
}

}  // namespace

Document Document::read(Source model, std::optional<Source> properties, const Monitor& monitor) {
  const Span text = all_of(std::move(model));
  syntax::File file =
      is_jani(*text.source) ? language::parse_jani(text.source, monitor) : language::parse_model(text, monitor);
  auto data = std::make_shared<Data>(Data{text.source, std::move(file.model), {}, std::move(file.properties)});
  if (properties) {
    syntax::File extra = language::parse_properties(all_of(std::move(*properties)), monitor);
    data->declarations = std::move(extra.model.definitions);
    // A file of declarations alone leaves a JANI model its own properties.
    if (!extra.properties.empty()) data->properties = std::move(extra.properties);
  }
  return Document(std::move(data));
}

std::vector<ChosenProperty> Document::choose(const std::vector<std::string>& wanted) const {
  std::vector<ChosenProperty> chosen;
  chosen.reserve(wanted.size());
  for (const std::string& text : wanted) chosen.push_back(choose_one(*data_, text));
  for (std::size_t i = 0; wanted.empty() && i < data_->properties.size(); ++i) chosen.push_back(listed(*data_, i));
  if (chosen.size() > 1) share_names(*data_, chosen);
  return chosen;
}

Question Document::ask(const ChosenProperty& property, const std::vector<Setting>& constants, const std::string& region,
                       const Monitor& monitor, const std::vector<ChosenProperty>& companions) const {
  std::vector<syntax::Term> written = syntax::terms(parsed(*data_, property, monitor));
  for (const ChosenProperty& companion : companions) written.push_back(parsed(*data_, companion, monitor));
  const std::vector<syntax::Term> items =
      language::parse_region(all_of({"--region", without_rounding_marks(region, monitor)}), monitor);
  const std::vector<OpenConstant> none;
  std::map<std::string, syntax::Term> named;
  const auto find_property = [&](const std::string& name) -> const syntax::Term* {
    if (!lists(name)) return nullptr;
    if (!named.contains(name)) named.emplace(name, parsed(*data_, choose_one(*data_, name), monitor));
    return &named.at(name);
  };
  return language::make_question({data_->model, data_->declarations, find_property, written,
                                  property.names ? *property.names : none, constants, items},
                                 monitor);
}

bool Document::lists(const std::string& name) const {
  return !name.empty() && std::ranges::count(data_->properties, name, &syntax::ListedProperty::name) > 0;
}

const Source& Document::model() const { return *data_->source; }

std::string Document::declarations() const {
  std::string text;
  for (const syntax::Definition& definition : data_->declarations) {
    const Span& span = definition.whole;
    text += span.source->text.substr(span.begin, span.end - span.begin) + "\n";
  }
  return text;
}

Expression parse_expression(const std::string& text, const std::vector<OpenConstant>& parameters) {
  const Monitor monitor;
  const syntax::Term term = language::parse_term(all_of({"formula", text}), monitor);
  language::Scope scope(syntax::Dialect::Prism, monitor);
  for (const OpenConstant& parameter : parameters) scope.declare_open(parameter);
  // Every parameter keeps its place, whether the text uses it or not.
  for (const OpenConstant& parameter : parameters) scope.expand(syntax::name_term(parameter.name, parameter.span));
  scope.number_parameters();
  return scope.expand(term);
}

bool same_text(const Source& a, const Source& b) {
  const Span first = all_of(a);
  const Span second = all_of(b);
  if (is_jani(*first.source) != is_jani(*second.source)) return false;
  if (is_jani(*first.source)) return language::same_jani(first.source, second.source);
  const language::Tokens left = language::tokenize(first, language::TextKind::Model, {});
  const language::Tokens right = language::tokenize(second, language::TextKind::Model, {});
  if (left.list.size() != right.list.size()) return false;
  for (std::size_t i = 0; i < left.list.size(); ++i) {
    if (left.list[i].type != right.list[i].type || left.word(i) != right.word(i)) return false;
  }
  return true;
}

}  // namespace parapet
