#include "language/elaborate.h"

#include <algorithm>
#include <set>

#include "language/limits.h"
#include "language/system.h"
#include "language/wording.h"

namespace parapet::language {
namespace {

using syntax::Dialect;

/// A module, and the one whose text it has: itself, unless it is made by renaming.
struct Instance {
  const syntax::Module* module;
  const syntax::Module* body;
  Renamings renamings;
};

std::vector<Instance> instances_of(const syntax::Model& model) {
  std::map<std::string_view, std::size_t> positions;
  std::vector<std::string> names;
  std::vector<Instance> instances;
  for (const syntax::Module& module : model.modules) {
    if (!positions.emplace(module.name, instances.size()).second) {
      throw InputError("there is already a module " + quote(module.name), module.span);
    }
    names.push_back(module.name);
    instances.push_back({&module, &module, {}});
  }
  for (Instance& instance : instances) {
    const std::optional<syntax::Term>& name = instance.module->base;
    if (!name) continue;
    const auto position = positions.find(name->name);
    if (position == positions.end()) {
      throw InputError("unknown module " + quote(name->name) + suggestion(name->name, names), name->span);
    }
    const Instance& base = instances[position->second];
    if (base.body->base) {
      throw InputError(quote(name->name) + " is itself made by renaming, so it must come before its copies",
                       name->span);
    }
    if (base.renamings.size() == kMaxNesting) throw too_deep(kMaxNesting, name->span);
    instance = {instance.module, base.body, base.renamings};
    instance.renamings.push_back(&instance.module->renaming);
  }
  return instances;
}

std::size_t count_parts(const syntax::Term& term) {
  std::size_t count = 1;
  for (const syntax::Term& operand : term.operands) count += count_parts(operand);
  return count;
}

std::size_t count_parts(const syntax::Module& module) {
  std::size_t count = module.invariant ? count_parts(*module.invariant) : 0;
  for (const syntax::Command& command : module.commands) {
    count += count_parts(command.guard);
    for (const syntax::Update& update : command.updates) {
      count += count_parts(update.weight);
      for (const syntax::Assignment& assignment : update.assignments) count += count_parts(assignment.value);
    }
  }
  return count;
}

/// Refuses too many copies of a module before they take any memory.
void check_copies(const std::vector<Instance>& instances) {
  std::size_t parts = 0;
  for (const Instance& instance : instances) {
    if (instance.module != instance.body) parts += count_parts(*instance.body);
    if (parts > kMaxExpansion) throw too_many_parts(instance.module->span);
  }
}

class Elaborator {
 public:
  Elaborator(const syntax::Model& model, Scope& scope, const Monitor& monitor)
      : model_(model), scope_(scope), monitor_(monitor), instances_(instances_of(model)) {}

  Program run() {
    check_copies(instances_);
    for (const syntax::Variable& global : model_.globals) add_variable(global, kGlobal);
    for (std::uint32_t i = 0; i < instances_.size(); ++i) {
      scope_.rename(instances_[i].renamings);
      for (const syntax::Variable& variable : instances_[i].body->variables) add_variable(variable, i);
    }
    settle_type();
    for (std::uint32_t i = 0; i < instances_.size(); ++i) add_module(i);
    scope_.rename({});
    if (model_.dialect == Dialect::Jani) {
      program_.invariant_role = InvariantRole::LimitsDelay;
      add_sync_vectors();
    } else {
      synchronise_modules(model_, program_, monitor_);
    }
    if (model_.initial) {
      const Role role{"the condition on the initial state", Type::Bool, Dependence::VariablesAndClocks};
      settle_initial_state(program_, free_clocks_, scope_.read(*model_.initial, role), model_.initial->span, monitor_);
    }
    return std::move(program_);
  }

 private:
  static constexpr std::uint32_t kGlobal = UINT32_MAX;

  void add_clock(const syntax::Variable& clock, const std::string& name) {
    if (clock.initial) {
      const Expression start =
          scope_.read(*clock.initial, {"the initial value of", Type::Real, Dependence::None, name});
      if (start->op != Op::Literal || start->value != 0) {
        throw unsupported("a clock that does not start at 0 is", clock.initial->span);
      }
    } else if (model_.dialect == Dialect::Jani) {
      free_clocks_.insert(program_.clocks.size());
    }
    program_.clocks.push_back({name, clock.span});
  }

  void add_variable(const syntax::Variable& declared, std::uint32_t owner) {
    const std::string& name = scope_.renamed(declared.name);
    if (declared.type == Type::Clock) {
      clock_owners_.push_back(owner);
      return add_clock(declared, name);
    }
    StateVariable variable{
        .name = name, .type = declared.type, .value_names = declared.value_names, .span = declared.span};
    if (declared.type == Type::Bool) {
      variable.lower = literal(Type::Int, 0, declared.span);
      variable.upper = literal(Type::Int, 1, declared.span);
    }
    const Role bound{"the range of", Type::Int, Dependence::None, name};
    if (declared.lower) variable.lower = scope_.read(*declared.lower, bound);
    if (declared.upper) variable.upper = scope_.read(*declared.upper, bound);
    if (declared.initial) {
      if (model_.initial && model_.dialect == Dialect::Prism) {
        throw InputError("a model with an 'init' block cannot also give " + quote(name) + " an initial value",
                         declared.initial->span);
      }
      variable.initial =
          scope_.read(*declared.initial, {"the initial value of", declared.type, Dependence::None, name});
    } else if (!model_.initial) {
      variable.initial = declared.lower ? variable.lower : literal(declared.type, 0, declared.span);
    }
    program_.variables.push_back(std::move(variable));
    variable_owners_.push_back(owner);
  }

  void settle_type() {
    program_.type = model_.type.value_or(program_.clocks.empty() ? ModelType::Mdp : ModelType::Pta);
    if (program_.type != ModelType::Pta && !program_.clocks.empty()) {
      throw InputError("a clock in an mdp or dtmc is not supported; declare the model as a pta",
                       program_.clocks[0].span);
    }
  }

  std::uint32_t action_of(const std::string& name) {
    const auto [entry, added] = actions_.emplace(name, program_.actions.size());
    if (added) program_.actions.push_back(name);
    return entry->second;
  }

  void add_module(std::uint32_t index) {
    const Instance& instance = instances_[index];
    scope_.rename(instance.renamings);
    for (const auto& [from, to] : instance.module->renaming) {
      if (scope_.is_formula(from)) throw renamed_formula(from, to.span);
    }
    Module module{.name = instance.module->name, .invariant = literal(Type::Bool, 1, instance.module->span)};
    if (const std::optional<syntax::Term>& invariant = instance.body->invariant) {
      if (program_.type != ModelType::Pta) throw InputError("only a pta has invariants", invariant->span);
      module.invariant = scope_.read(*invariant, {"an invariant", Type::Bool, Dependence::VariablesAndClocks});
    }
    for (const syntax::Command& command : instance.body->commands)
      module.commands.push_back(command_of(command, index));
    program_.modules.push_back(std::move(module));
  }

  Command command_of(const syntax::Command& written, std::uint32_t module) {
    Command command{.guard = scope_.read(written.guard, {"a guard", Type::Bool, Dependence::VariablesAndClocks}),
                    .span = written.span,
                    .verbatim = model_.dialect == Dialect::Prism && instances_[module].renamings.empty()};
    if (written.action) command.action = action_of(scope_.renamed(*written.action));
    command.updates.reserve(written.updates.size());
    for (const syntax::Update& branch : written.updates) {
      Update update{.weight = scope_.read(branch.weight, {"a probability", Type::Real, Dependence::Variables})};
      update.assignments.reserve(branch.assignments.size());
      if (!model_.in_assignments.empty()) scope_.rename({&model_.in_assignments});
      for (const syntax::Assignment& assignment : branch.assignments) {
        monitor_.check();
        update.assignments.push_back(assignment_of(assignment));
        check_write(update, module, command.action);
      }
      if (!model_.in_assignments.empty()) scope_.rename({});
      command.updates.push_back(std::move(update));
    }
    return command;
  }

  Assignment assignment_of(const syntax::Assignment& written) {
    const Expression target = scope_.assignable(written.target);
    const bool clock = target->op == Op::Clock;
    const Type type = written.uniform_upper ? Type::Int : clock ? Type::Real : target->type;
    if (written.uniform_upper && target->type == Type::Bool)
      throw InputError("a Boolean cannot be sampled", written.span);
    const Role role{"the new value of", type, Dependence::Variables, scope_.renamed(written.target.name)};
    return {.target = clock ? Assignment::Target::Clock : Assignment::Target::StateVariable,
            .index = target->index,
            .value = scope_.read(written.value, role),
            .uniform_upper = written.uniform_upper ? scope_.read(*written.uniform_upper, role) : nullptr,
            .order = written.order,
            .span = written.span};
  }

  /// Checks the last assignment of `update` against the rules of who may write what.
  void check_write(const Update& update, std::uint32_t module, std::optional<std::uint32_t> action) {
    const Assignment& last = update.assignments.back();
    const bool clock = last.target == Assignment::Target::Clock;
    const std::string& name = clock ? program_.clocks[last.index].name : program_.variables[last.index].name;
    if (std::any_of(update.assignments.begin(), update.assignments.end() - 1, [&](const Assignment& other) {
          return other.target == last.target && other.index == last.index && other.order == last.order;
        })) {
      throw InputError(quote(name) + " is assigned twice in one update", last.span);
    }
    const std::uint32_t owner = (clock ? clock_owners_ : variable_owners_)[last.index];
    if (owner != module && owner != kGlobal) {
      throw InputError("module " + quote(module_name(module)) + " cannot assign " + quote(name) +
                           ", which belongs to module " + quote(module_name(owner)),
                       last.span);
    }
    if (owner != kGlobal || !action || model_.dialect == Dialect::Jani || !model_.systems.empty()) return;
    const std::uint32_t writer = global_writers_.try_emplace({*action, name}, module).first->second;
    if (writer != module) {
      throw InputError("modules " + quote(module_name(writer)) + " and " + quote(module_name(module)) +
                           " both assign the global variable " + quote(name) + " when they synchronise on " +
                           quote(program_.actions[*action]),
                       last.span);
    }
  }

  const std::string& module_name(std::uint32_t index) const { return instances_[index].module->name; }

  void add_sync_vectors() {
    std::set<std::pair<std::uint32_t, std::uint32_t>> listed;
    for (const syntax::SyncVector& vector : model_.sync_vectors) {
      Synchronisation& synchronisation = program_.synchronisations.emplace_back();
      for (std::uint32_t module = 0; module < vector.size(); ++module) {
        if (!vector[module]) continue;
        synchronisation.partners.push_back({module, action_of(*vector[module])});
        listed.emplace(module, synchronisation.partners.back().action);
      }
    }
    for (std::uint32_t module = 0; module < program_.modules.size(); ++module) {
      for (const Command& command : program_.modules[module].commands) {
        if (!command.action || !listed.emplace(module, *command.action).second) continue;
        monitor_.note("the edges of " + quote(module_name(module)) + " with the action " +
                      quote(program_.actions[*command.action]) + " never fire: no synchronisation vector lists it");
      }
    }
  }

  const syntax::Model& model_;
  Scope& scope_;
  const Monitor& monitor_;
  std::vector<Instance> instances_;
  Program program_;
  std::vector<std::uint32_t> variable_owners_;
  std::vector<std::uint32_t> clock_owners_;
  std::set<std::size_t> free_clocks_;  ///< In JANI, a clock with no initial value may start anywhere.
  std::unordered_map<std::string, std::uint32_t> actions_;
  std::map<std::pair<std::uint32_t, std::string>, std::uint32_t> global_writers_;  ///< By action and variable.
};

}  // namespace

void declare_variables(const syntax::Model& model, Scope& scope) {
  std::uint32_t variables = 0;
  std::uint32_t clocks = 0;
  const auto declare = [&](const std::string& name, Type type, const Span& span) {
    scope.declare_variable(name, type, type == Type::Clock ? clocks++ : variables++, span);
  };
  for (const syntax::Variable& global : model.globals) declare(global.name, global.type, global.span);
  for (const Instance& instance : instances_of(model)) {
    for (const syntax::Variable& variable : instance.body->variables) {
      if (const syntax::Term* name = new_name(variable.name, instance.renamings)) {
        declare(name->name, variable.type, name->span);
      } else if (instance.renamings.empty()) {
        declare(variable.name, variable.type, variable.span);
      } else {
        throw InputError("module " + quote(instance.module->name) + " must rename the variable " + quote(variable.name),
                         instance.module->span);
      }
    }
  }
}

Program elaborate(const syntax::Model& model, Scope& scope, const Monitor& monitor) {
  return Elaborator(model, scope, monitor).run();
}

}  // namespace parapet::language
