#include "language/jani/jani.h"

#include <algorithm>
#include <set>

#include "language/evaluate.h"
#include "language/jani/expressions.h"
#include "language/jani/locations.h"
#include "language/jani/transients.h"
#include "language/limits.h"
#include "language/wording.h"

namespace parapet::language {
namespace jani {
namespace {

using syntax::literal_term;
using syntax::operation;
using syntax::Term;
using syntax::terms;

ModelType model_type_at(const Place& place) {
  const std::string& name = place.string();
  if (name == "pta" || name == "sta") return ModelType::Pta;
  if (name == "mdp") return ModelType::Mdp;
  if (name == "dtmc") return ModelType::Dtmc;
  throw place.error("the model type " + quote(name) +
                    " is not supported; pta, mdp and dtmc are, and sta with DiscreteUniform");
}

Type type_at(const Place& place) {
  const bool basic = place.json().kind == Json::Kind::String;
  const std::string kind = basic ? place.string() : place.at("kind").string();
  const std::string name = kind == "bounded" ? place.at("base").string() : kind;
  if (name == "int") return Type::Int;
  if (name == "real") return Type::Real;
  if (basic && name == "bool") return Type::Bool;
  if (basic && name == "clock") return Type::Clock;
  throw unsupported("the type " + quote(name) + " is", place.span());
}

std::int64_t order_at(const Place& place) {
  const bool number = place.json().kind == Json::Kind::Number;
  const auto order = number ? to_int64(read_number(place.json().text, place.span())) : std::nullopt;
  if (!order || *order < INT32_MIN || *order > INT32_MAX)
    throw place.error("an index is a whole number of at most 32 bits");
  return *order;
}

Term conjunction(std::vector<Term> conditions, const Span& span) {
  conditions.push_back(literal_term(Type::Bool, 1, span));
  return operation(Op::And, std::move(conditions), span);
}

std::size_t count_values(const Json& root) {
  std::size_t count = 0;
  for (std::vector<const Json*> pending{&root}; !pending.empty(); ++count) {
    const Json& next = *pending.back();
    pending.pop_back();
    pending.insert(pending.end(), next.children.begin(), next.children.end());
  }
  return count;
}

class ModelReader {
 public:
  ModelReader(Place root, const Monitor& monitor) : root_(std::move(root)), monitor_(monitor) {}

  syntax::File read() {
    if (root_.at("jani-version").json().text != "1")
      throw unsupported("a JANI version other than 1 is", root_.at("jani-version").span());
    model_.type = model_type_at(root_.at("type"));
    root_.allow_keys({"jani-version", "name", "metadata", "type", "features", "actions", "constants", "variables",
                      "functions", "restrict-initial", "properties", "automata", "system"});
    for (const Place& action : root_.list("actions")) actions_.insert(action.at("name").string());
    model_.definitions = derived_operators(root_.span());
    for (const Place& constant : root_.list("constants")) add_constant(constant);
    add_declarations(root_, model_.globals);
    add_system(root_.at("system"));
    model_.initial = conjunction(std::move(restrictions_), root_.span());
    resolve_transients(std::move(transients_), model_, monitor_);
    syntax::File file{.model = std::move(model_)};
    for (const Place& property : root_.list("properties")) {
      file.properties.push_back(property_at(property, *file.model.type, monitor_));
    }
    return file;
  }

 private:
  Term term(const Place& place) const { return term_at(place, locals_, monitor_); }

  std::optional<Term> optional_term(const Place& owner, std::string_view key) const {
    const std::optional<Place> member = owner.find(key);
    return member ? std::optional(term(*member)) : std::nullopt;
  }

  /// Guards, probabilities and the like stand in an object of their own.
  std::optional<Term> wrapped_term(const Place& owner, std::string_view key) const {
    const std::optional<Place> member = owner.find(key);
    return member ? std::optional(term(member->at("exp"))) : std::nullopt;
  }

  /// A constant or variable, less its value.
  syntax::Variable declaration(const Place& place) const {
    const Place type = place.at("type");
    syntax::Variable variable{
        .name = locals_.variable(place.at("name").string()), .type = type_at(type), .span = place.span()};
    if (type.json().kind == Json::Kind::Object) {
      type.allow_keys({"kind", "base", "lower-bound", "upper-bound"});
      variable.lower = optional_term(type, "lower-bound");
      variable.upper = optional_term(type, "upper-bound");
    }
    return variable;
  }

  void add_constant(const Place& place) {
    place.allow_keys({"name", "type", "value"});
    syntax::Variable declared = declaration(place);
    if (declared.type == Type::Clock) throw place.error("a constant cannot be a clock");
    syntax::Definition constant{.name = declared.name,
                                .type = declared.type,
                                .lower = std::move(declared.lower),
                                .upper = std::move(declared.upper),
                                .span = declared.span};
    try {
      constant.value = optional_term(place, "value");
    } catch (const InputError& error) {
      constant.refusal = error;
    }
    model_.definitions.push_back(std::move(constant));
  }

  void add_function(const Place& place) {
    syntax::Definition function{.kind = syntax::Definition::Kind::Function,
                                .name = locals_.function(place.at("name").string()),
                                .span = place.span()};
    try {
      function.type = type_at(place.at("type"));
      LocalNames inner = locals_;
      for (const Place& argument : place.at("parameters").elements()) {
        // No variable has this name, so the argument hides none that the body reads under another.
        const std::string name = argument.at("name").string();
        inner.variables[name] = name + " of " + function.name;
        function.arguments.push_back({inner.variables[name], type_at(argument.at("type")), argument.span()});
      }
      function.value = term_at(place.at("body"), inner, monitor_);
    } catch (const InputError& error) {
      function.refusal = error;
    }
    model_.definitions.push_back(std::move(function));
  }

  /// What both a model and an automaton may declare.
  void add_declarations(const Place& owner, std::vector<syntax::Variable>& variables) {
    for (const Place& place : owner.list("variables")) {
      place.allow_keys({"name", "type", "transient", "initial-value"});
      syntax::Variable variable = declaration(place);
      variable.initial = optional_term(place, "initial-value");
      if (!place.flag("transient")) {
        if (variable.type == Type::Real) throw unsupported("a real variable that is not transient is", variable.span);
        variables.push_back(std::move(variable));
        continue;
      }
      if (!variable.initial) throw place.error("a transient variable needs an initial value");
      if (variable.type == Type::Clock) throw unsupported("a transient clock is", variable.span);
      const std::string name = variable.name;
      if (!transients_.emplace(name, Transient{.variable = std::move(variable)}).second) {
        throw place.error(quote(name) + " is already declared");
      }
    }
    for (const Place& function : owner.list("functions")) add_function(function);
    if (std::optional<Term> restriction = wrapped_term(owner, "restrict-initial"))
      restrictions_.push_back(std::move(*restriction));
  }

  std::string action_at(const Place& place) const {
    if (actions_.contains(place.string())) return place.string();
    throw place.error("unknown action " + quote(place.string()) +
                      suggestion(place.string(), {actions_.begin(), actions_.end()}));
  }

  std::vector<Place> automata_of(const Place& system) const {
    std::map<std::string, Place> by_name;
    std::vector<std::string> names;
    for (const Place& automaton : root_.at("automata").elements()) {
      names.push_back(automaton.at("name").string());
      if (!by_name.emplace(names.back(), automaton).second)
        throw automaton.error("there is already an automaton " + quote(names.back()));
    }
    std::vector<Place> automata;
    std::size_t size = 0;
    for (const Place& element : system.at("elements").elements()) {
      element.allow_keys({"automaton", "input-enable"});
      if (!element.list("input-enable").empty()) throw unsupported("'input-enable' is", element.span());
      const std::string name = element.at("automaton").string();
      if (!by_name.contains(name)) throw element.error("unknown automaton " + quote(name) + suggestion(name, names));
      automata.push_back(by_name.at(name));
      size += count_values(automata.back().json());
      if (size > kMaxExpansion) throw too_many_parts(element.span());
    }
    if (automata.empty()) throw system.error("the system has no automaton");
    return automata;
  }

  /// An action that no vector lists never fires, but Storm lets it if there is one automaton and no list at all.
  static void refuse_actions(const syntax::Module& module) {
    for (const syntax::Command& command : module.commands) {
      if (!command.action) continue;
      throw InputError(
          "an action in a system without 'syncs' is not supported, since tools differ on whether it fires; list " +
              quote(*command.action) + " in a synchronisation vector, or take it off the edge",
          command.span);
    }
  }

  void add_system(const Place& system) {
    system.allow_keys({"elements", "syncs"});
    const std::vector<Place> automata = automata_of(system);
    const auto count_names = [&](const Place& owner) {
      for (const char* key : {"constants", "variables", "functions"}) {
        for (const Place& declared : owner.list(key)) ++uses_of_name_[declared.at("name").string()];
      }
    };
    count_names(root_);
    std::for_each(automata.begin(), automata.end(), count_names);
    for (const Place& automaton : automata) add_automaton(automaton);
    if (automata.size() == 1 && !system.find("syncs")) refuse_actions(model_.modules[0]);
    for (const Place& sync : system.list("syncs")) {
      syntax::SyncVector vector;
      for (const Place& action : sync.at("synchronise").elements()) {
        vector.push_back(action.json().kind == Json::Kind::Null ? std::nullopt : std::optional(action_at(action)));
      }
      if (vector.size() != automata.size())
        throw sync.error("the vector needs one entry for each element of the system");
      if (vector == syntax::SyncVector(vector.size())) throw sync.error("the vector lists no action");
      model_.sync_vectors.push_back(std::move(vector));
    }
  }

  /// `name`, or if that is taken, `name_2`, `name_3` and so on.
  std::string fresh(const std::string& name) {
    const std::size_t count = ++uses_of_name_[name];
    return count == 1 ? name : fresh(name + "_" + std::to_string(count));
  }

  /// A local name stays as it is if no other has it.
  std::map<std::string, std::string> local_names(const std::vector<Place>& declarations, const std::string& owner) {
    std::map<std::string, std::string> names;
    for (const Place& declared : declarations) {
      const std::string name = declared.at("name").string();
      names[name] = uses_of_name_.at(name) == 1 ? name : fresh(std::string(owner).append("_").append(name));
    }
    return names;
  }

  void add_automaton(const Place& automaton) {
    automaton.allow_keys(
        {"name", "variables", "functions", "restrict-initial", "locations", "initial-locations", "edges"});
    syntax::Module module{.name = fresh(automaton.at("name").string()), .span = automaton.span()};
    locals_ = {local_names(automaton.list("variables"), module.name),
               local_names(automaton.list("functions"), module.name)};
    const Locations locations(automaton, module.name);
    if (auto variable = locations.variable(automaton.at("initial-locations")))
      module.variables.push_back(std::move(*variable));
    if (const std::vector<Place> starts = automaton.list("initial-locations"); starts.size() > 1) {
      std::vector<Term> ways;
      ways.reserve(starts.size());
      for (const Place& start : starts) ways.push_back(locations.is_in(start));
      restrictions_.push_back(operation(Op::Or, std::move(ways), automaton.span()));
    }
    add_declarations(automaton, module.variables);
    std::vector<Term> limits;
    for (const Place& location : automaton.at("locations").elements()) {
      location.allow_keys({"name", "time-progress", "transient-values"});
      const Term here = locations.is_in(location.at("name"));
      if (std::optional<Term> progress = wrapped_term(location, "time-progress")) {
        const Span span = progress->span;
        limits.push_back(operation(Op::Implies, terms(here, std::move(*progress)), span));
      }
      std::set<std::string_view> already_set;
      for (const Place& setting : location.list("transient-values")) {
        const auto transient = transients_.find(target_at(setting).name);
        if (transient == transients_.end())
          throw setting.error(quote(setting.at("ref").string()) + " is no transient variable");
        if (!already_set.insert(transient->first).second) {
          throw setting.error("the location sets " + quote(transient->first) + " twice");
        }
        transient->second.cases.push_back(
            {model_.modules.size(), here, locations.is_before(location.at("name")), term(setting.at("value"))});
      }
    }
    if (!limits.empty()) module.invariant = conjunction(std::move(limits), automaton.at("locations").span());
    for (const Place& edge : automaton.at("edges").elements()) module.commands.push_back(command_at(edge, locations));
    model_.modules.push_back(std::move(module));
  }

  Term target_at(const Place& assignment) const {
    const Place target = assignment.at("ref");
    if (target.json().kind == Json::Kind::Object)
      throw unsupported("arrays and other compound variables are", target.span());
    return syntax::name_term(locals_.variable(target.string()), target.span());
  }

  syntax::Assignment assignment_at(const Place& place) const {
    place.allow_keys({"ref", "value", "index"});
    syntax::Assignment assignment{.target = target_at(place), .span = place.span()};
    if (const std::optional<Place> index = place.find("index")) assignment.order = order_at(*index);
    const Place value = place.at("value");
    const Json* distribution = value.json().find("distribution");
    if (distribution == nullptr || distribution->text != "DiscreteUniform") {
      assignment.value = term(value);
      return assignment;
    }
    const std::vector<Place> ends = value.at("args").elements();
    if (ends.size() != 2) throw value.error("DiscreteUniform takes two arguments");
    assignment.value = term(ends[0]);
    assignment.uniform_upper = term(ends[1]);
    return assignment;
  }

  syntax::Command command_at(const Place& edge, const Locations& locations) const {
    edge.allow_keys({"location", "action", "guard", "destinations", "assignments"});
    syntax::Command command{.guard = locations.is_in(edge.at("location")), .span = edge.span()};
    if (const std::optional<Place> action = edge.find("action")) command.action = action_at(*action);
    if (std::optional<Term> guard = wrapped_term(edge, "guard")) {
      const Span span = guard->span;
      command.guard = operation(Op::And, terms(std::move(command.guard), std::move(*guard)), span);
    }
    // Storm writes the rewards that all destinations share on the edge.
    std::vector<syntax::Assignment> rewards;
    for (const Place& reward : edge.list("assignments")) {
      rewards.push_back(assignment_at(reward));
      if (!transients_.contains(rewards.back().target.name)) {
        throw unsupported("an assignment on an edge to a variable that is not transient is", reward.span());
      }
    }
    for (const Place& destination : edge.at("destinations").elements()) {
      destination.allow_keys({"location", "probability", "assignments"});
      std::optional<Term> weight = wrapped_term(destination, "probability");
      syntax::Update update{.weight = weight ? std::move(*weight) : literal_term(Type::Int, 1, command.span),
                            .assignments = rewards};
      for (const Place& assignment : destination.list("assignments"))
        update.assignments.push_back(assignment_at(assignment));
      if (auto move = locations.move_to(destination.at("location"))) update.assignments.push_back(std::move(*move));
      command.updates.push_back(std::move(update));
    }
    if (command.updates.empty()) throw edge.error("an edge needs a destination");
    return command;
  }

  Place root_;
  const Monitor& monitor_;
  syntax::Model model_{.dialect = syntax::Dialect::Jani};
  std::set<std::string> actions_;
  std::map<std::string, std::size_t> uses_of_name_;
  LocalNames locals_;  ///< Of the automaton that is being read.
  Transients transients_;
  std::vector<Term> restrictions_;
};

}  // namespace
}  // namespace jani

syntax::File parse_jani(const std::shared_ptr<const Source>& source, const Monitor& monitor) {
  const jani::JsonTree tree = jani::parse_json(source, monitor);
  return jani::ModelReader({tree.front(), source}, monitor).read();
}

bool same_jani(const std::shared_ptr<const Source>& a, const std::shared_ptr<const Source>& b) {
  const jani::JsonTree first = jani::parse_json(a, {});
  const jani::JsonTree second = jani::parse_json(b, {});
  std::vector<std::pair<const jani::Json*, const jani::Json*>> pending{{&first.front(), &second.front()}};
  while (!pending.empty()) {
    const auto [left, right] = pending.back();
    pending.pop_back();
    if (left->kind != right->kind || left->key != right->key || left->text != right->text ||
        left->children.size() != right->children.size()) {
      return false;
    }
    for (std::size_t i = 0; i < left->children.size(); ++i) pending.emplace_back(left->children[i], right->children[i]);
  }
  return true;
}

}  // namespace parapet::language
