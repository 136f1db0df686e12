// A model as modules of guarded commands, whichever language it was written in.
#pragma once

#include <optional>
#include <string>

#include "language/expression.h"
#include "support/monitor.h"

namespace parapet {

enum class ModelType { Pta, Mdp, Dtmc };

/// A constant that is left open.
struct OpenConstant {
  std::string name;
  Type type = Type::Int;
  Span span;
};

struct StateVariable {
  std::string name;
  Type type = Type::Int;  ///< A Boolean ranges from 0 to 1.
  Expression lower;       ///< Null where there is no bound. Like `upper` and `initial`, it may use parameters.
  Expression upper;
  Expression initial;                    ///< Null if Program::initial_condition says what it may be.
  std::vector<std::string> value_names;  ///< The names of a JANI automaton's locations; else empty.
  Span span;
};

/// Every clock starts at 0.
struct ClockVariable {
  std::string name;
  Span span;
};

struct Assignment {
  enum class Target { StateVariable, Clock };
  Target target = Target::StateVariable;
  std::uint32_t index = 0;
  Expression value;
  /// If not null, the value is drawn uniformly from the integers `value` to `uniform_upper`, both included.
  Expression uniform_upper;
  /// Assignments of one order, across all partners, happen at once, and see the effects of lower orders.
  std::int64_t order = 0;
  Span span;
};

struct Update {
  Expression weight;
  std::vector<Assignment> assignments;
  std::vector<Expression> rewards;  ///< JANI: what it pays in each of Program::rewards. Null or missing for nothing.
};

struct Command {
  std::optional<std::uint32_t> action;  ///< Counts in Program::actions. Without one, the command fires alone.
  Expression guard;
  std::vector<Update> updates;
  Span span;
  bool verbatim = false;  ///< The text at `span` is this command, and not one that it was renamed or translated from.
};

struct Module {
  std::string name;
  Expression invariant;  ///< Never null.
  std::vector<Command> commands;
};

/// One way to fire together: each listed module takes one of its commands with the listed action.
struct Synchronisation {
  struct Partner {
    std::uint32_t module = 0;
    std::uint32_t action = 0;
  };
  std::vector<Partner> partners;
  std::optional<std::uint32_t> action;  ///< Of the whole step, after a `system` block has hidden or renamed it.
};

/// A reward structure. The items whose guards hold add up.
struct Reward {
  struct Item {
    enum class Kind {
      State,    ///< For each unit of time, and without clocks for each step.
      Action,   ///< For each step with `action`, which may be none.
      AnyStep,  ///< For each step of a pta.
    };
    Kind kind = Kind::State;
    std::optional<std::uint32_t> action;
    Expression guard;
    Expression value;
  };
  std::vector<Item> items;
};

enum class InvariantRole {
  RestrictsStates,  ///< PRISM: a command is enabled only where all its branches land inside their invariants.
  LimitsDelay,      ///< JANI's time-progress: it never disables an edge, and no time passes outside it.
};

struct Program {
  ModelType type = ModelType::Mdp;
  InvariantRole invariant_role = InvariantRole::RestrictsStates;
  std::vector<OpenConstant> parameters;
  std::vector<StateVariable> variables;
  std::vector<ClockVariable> clocks;
  std::vector<std::string> actions;
  std::vector<Module> modules;
  std::vector<Synchronisation> synchronisations;
  std::vector<Reward> rewards;   ///< Those that the property uses.
  Expression initial_condition;  ///< Null unless a dtmc or mdp may have several initial states.
};

/// Visits the values of the variables in each initial state, in lexicographic order, while `visit` returns true.
/// `parameters` has a value for each that the variables' declarations or the initial condition use.
void for_each_initial_state(const Program& program, const Rational* parameters, const Monitor& monitor,
                            const std::function<bool(const std::vector<std::int64_t>&)>& visit);

/// `expression` in PRISM's syntax, with the names of `program`.
std::string to_string(const Expression& expression, const Program& program);
/// The command as the user wrote it, or for JANI and renamed modules in PRISM's syntax.
std::string to_string(const Command& command, const Program& program);

}  // namespace parapet
