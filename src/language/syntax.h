// Models and properties as they were written, in PRISM's language or in JANI: names are not resolved yet.
#pragma once

#include <map>

#include "language/question.h"

namespace parapet::language::syntax {

struct Property;

struct Term {
  enum class Kind {
    Literal,
    Name,
    Label,
    Operation,
    Builtin,  ///< A call of one of PRISM's functions. It goes by name, since a module may rename `min` to `max`.
    Call,     ///< A call of a JANI function.
    Query,    ///< `P`, `R`, `T`, `E` or `A`.
    Filter,  ///< Named for its function. Its operands are a property and, unless they are the initial ones, the states.
  };
  Kind kind = Kind::Literal;
  Op op = Op::Literal;
  std::uint32_t depth = 1;
  std::string name;
  Expression value;  ///< Of a literal.
  std::vector<Term> operands;
  Span span;
  std::shared_ptr<const Property> query;
};

Term literal_term(Type type, const Rational& value, const Span& span);
Term name_term(std::string name, const Span& span);
/// Throws InputError if the term is too deep.
Term compound(Term::Kind kind, std::string name, std::vector<Term> operands, const Span& span);
Term operation(Op op, std::vector<Term> operands, const Span& span);

/// The operands, moved into a list: one in braces would copy them.
template <class... Terms>
std::vector<Term> terms(Terms... operands) {
  std::vector<Term> list;
  list.reserve(sizeof...(operands));
  (list.push_back(std::move(operands)), ...);
  return list;
}

Term query_term(Property query);

/// Each occurrence of a name in `term`.
void collect_names(const Term& term, std::vector<const Term*>& names);

struct Definition {
  enum class Kind { Constant, Formula, Label, Function };
  Kind kind = Kind::Constant;
  std::string name;
  std::optional<Type> type;  ///< Missing for a formula of PRISM.
  std::optional<Term> value;
  std::optional<Term> lower;  ///< Of a JANI constant with a bounded type.
  std::optional<Term> upper;
  std::vector<OpenConstant> arguments;  ///< Of a function.
  std::optional<InputError> refusal;    ///< Why it cannot be read. That is an error only if it is used.
  Span span;                            ///< Of its name.
  Span whole;
};

struct Variable {
  std::string name;
  Type type = Type::Int;
  std::optional<Term> lower;
  std::optional<Term> upper;
  std::optional<Term> initial;
  std::vector<std::string> value_names;
  Span span;
};

struct Assignment {
  Term target;  ///< A name.
  Term value;
  std::optional<Term> uniform_upper;
  std::int64_t order = 0;
  Span span;
};

struct Update {
  Term weight;
  std::vector<Assignment> assignments;
  std::vector<Assignment> rewards;  ///< JANI: the assignments to transient variables.
};

struct Command {
  std::optional<std::string> action;
  Term guard;
  std::vector<Update> updates;
  Span span;
};

/// From old names to new ones.
using Renaming = std::map<std::string, Term, std::less<>>;

struct Module {
  std::string name;
  std::vector<Variable> variables;
  std::optional<Term> invariant;
  std::vector<Command> commands;
  std::optional<Term> base;  ///< The name of the module that this one renames. It then has nothing of its own.
  Renaming renaming;
  Span span;
};

struct RewardStructure {
  struct Item {
    bool is_for_steps = false;
    std::optional<std::string> action;
    Term guard;
    Term value;
  };
  std::string name;
  std::vector<Item> items;
  Span span;
};

/// The process algebra of a `system` block.
struct Process {
  enum class Kind {
    Module,
    System,        ///< Another block, by its name.
    Parallel,      ///< The parts synchronise on the actions that they share.
    Synchronised,  ///< They do on `actions` alone.
    Hidden,
    Renamed,  ///< From `actions` to `new_names`.
  };
  Kind kind = Kind::Module;
  std::string name;
  std::vector<Process> parts;
  std::vector<Term> actions;
  std::vector<std::string> new_names;
  Span span;
};

enum class Dialect { Prism, Jani };

/// For each module, the action with which it takes part, if it does.
using SyncVector = std::vector<std::optional<std::string>>;

struct Model {
  Dialect dialect = Dialect::Prism;
  std::optional<ModelType> type;
  std::vector<Definition> definitions;
  std::vector<Variable> globals;
  std::vector<Module> modules;
  std::optional<Term> initial;  ///< A condition on the initial state.
  Renaming in_assignments;      ///< JANI only: there a transient variable does not have the value of its location.
  std::vector<SyncVector> sync_vectors;  ///< JANI only: in PRISM they follow from the actions.
  std::vector<RewardStructure> rewards;
  std::vector<std::pair<std::string, Process>> systems;  ///< By name. The first one is the model.
};

/// The reward that a property speaks of.
struct RewardChoice {
  enum class Kind {
    Structure,  ///< `term` is its name in quotes or its number. Without a term it is the first.
    Time,       ///< Without clocks, the steps.
    Value,      ///< `term` is earned as the flags say.
  };
  Kind kind = Kind::Structure;
  std::optional<Term> term;
  bool over_time = false;
  bool on_exit = false;   ///< Once, as a state is left.
  bool on_steps = false;  ///< With the values that the step gives JANI's transient variables.
  Span span;
};

/// One query. Its fields are those of parapet::Property.
struct Property {
  using Operator = parapet::Property::Operator;
  using Path = parapet::Property::Path;
  struct Bound {
    Op relation = Op::AtMost;
    Term value;
  };
  struct Window {
    std::optional<Bound> lower;
    std::optional<Bound> upper;
  };
  Operator op = Operator::Probability;
  std::optional<Extremum> extremum;  ///< As stated.
  std::optional<Bound> threshold;
  RewardChoice reward;
  Path path = Path::Until;
  bool negated = false;
  std::optional<Term> stay;
  std::optional<Term> goal;
  Window time;
  std::vector<std::pair<RewardChoice, Window>> reward_bounds;
  bool counts_steps = false;  ///< Whether `time` is said to be in steps, which a pta does not have.
  Span span;
};

/// The state formulas, bounds and threshold of a query.
std::vector<const Term*> parts_of(const Property& query);

/// A property of a file. One of PRISM is parsed from `span` when it is asked; one of JANI is `translated` or refused.
struct ListedProperty {
  std::string name;
  Span span;
  std::optional<Term> translated;
  std::optional<InputError> refusal;
};

struct File {
  Model model;  ///< Of a properties file, only the definitions.
  std::vector<ListedProperty> properties;
};

}  // namespace parapet::language::syntax
