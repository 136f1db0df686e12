#include "language/rewards.h"

#include <algorithm>
#include <set>

#include "language/typing.h"
#include "language/wording.h"

namespace parapet::language {
namespace {

using syntax::Term;
using ItemKind = Reward::Item::Kind;

constexpr Role kRewardValue{"a reward", Type::Real, Dependence::Variables};

const syntax::RewardStructure& structure_of(const syntax::RewardChoice& choice, const syntax::Model& model,
                                            Scope& scope) {
  if (choice.term && choice.term->kind == Term::Kind::Label) {
    const std::string& name = choice.term->name;
    std::vector<std::string> names;
    for (const syntax::RewardStructure& structure : model.rewards) names.push_back(structure.name);
    const auto count = name.empty() ? 0 : std::ranges::count(names, name);
    if (count == 1) return model.rewards[std::ranges::find(names, name) - names.begin()];
    throw InputError(count > 1 ? "several reward structures are named " + quote(name)
                               : "unknown reward structure " + quote(name) + suggestion(name, names),
                     choice.term->span);
  }
  if (model.rewards.empty()) {
    throw InputError("the model has no reward structure; Tmin and Tmax give the expected time", choice.span);
  }
  if (!choice.term) return model.rewards.front();
  const Expression number = scope.read(*choice.term, {"the number of a reward structure", Type::Int, Dependence::None});
  if (number->op != Op::Literal || number->value < 1 || number->value > model.rewards.size()) {
    throw InputError("the reward structures are numbered 1 to " + std::to_string(model.rewards.size()),
                     choice.term->span);
  }
  return model.rewards[number->value.get_num().get_ui() - 1];
}

Reward read_structure(const syntax::RewardStructure& structure, Scope& scope, const Program& program) {
  Reward reward;
  for (const syntax::RewardStructure::Item& written : structure.items) {
    Reward::Item item{.kind = written.is_for_steps ? ItemKind::Action : ItemKind::State,
                      .guard = scope.read(written.guard, {"the guard of a reward", Type::Bool, Dependence::Variables}),
                      .value = scope.read(written.value, kRewardValue)};
    if (written.action) {
      item.action = std::ranges::find(program.actions, *written.action) - program.actions.begin();
      if (item.action == program.actions.size()) {
        throw InputError("the reward is for the action " + quote(*written.action) + ", which no command has" +
                             suggestion(*written.action, program.actions),
                         written.guard.span);
      }
    }
    reward.items.push_back(std::move(item));
  }
  return reward;
}

/// `term` with the values of `assignments` for the names that they assign. Those names are added to `replaced`.
Term after(const Term& term, const std::vector<syntax::Assignment>& assignments, std::set<std::string>& replaced,
           std::int64_t& order) {
  if (term.kind == Term::Kind::Call && !term.name.ends_with("()")) {
    throw unsupported("a call of a function in a reward for steps is", term.span);
  }
  const syntax::Assignment* last = nullptr;
  for (const syntax::Assignment& assignment : assignments) {
    const bool is_meant = term.kind == Term::Kind::Name && assignment.target.name == term.name;
    if (is_meant && (last == nullptr || assignment.order >= last->order)) last = &assignment;
  }
  if (last != nullptr) {
    if (last->uniform_upper) throw unsupported("a reward that is sampled is", last->span);
    replaced.insert(term.name);
    order = std::max(order, last->order);
    return last->value;
  }
  Term result = term;
  for (Term& operand : result.operands) operand = after(operand, assignments, replaced, order);
  return result;
}

std::int64_t lowest_order(const Program& program) {
  std::int64_t lowest = INT64_MAX;
  for (const Module& module : program.modules) {
    for (const Command& command : module.commands) {
      for (const Update& update : command.updates) {
        for (const Assignment& assignment : update.assignments) lowest = std::min(lowest, assignment.order);
      }
    }
  }
  return lowest;
}

/// JANI pays `term` at each step, with the values that the step assigns to transient variables. Returns what it is
/// worth where none is assigned, and gives each update the difference that it makes.
Expression add_step_rewards(const Term& term, const syntax::Model& model, Scope& scope, Program& program) {
  scope.rename({&model.in_assignments});
  Expression base = scope.read(term, kRewardValue);
  const std::int64_t lowest = lowest_order(program);
  std::set<std::string> names;
  std::set<std::size_t> writers;
  for (std::size_t m = 0; m < model.modules.size(); ++m) {
    for (std::size_t c = 0; c < model.modules[m].commands.size(); ++c) {
      const std::vector<syntax::Update>& updates = model.modules[m].commands[c].updates;
      for (std::size_t u = 0; u < updates.size(); ++u) {
        std::set<std::string> replaced;
        std::int64_t order = INT64_MIN;
        const Term assigned = after(term, updates[u].rewards, replaced, order);
        if (replaced.empty()) continue;
        const Expression value = scope.read(assigned, kRewardValue);
        if (order > lowest && value->contents.state) {
          throw unsupported("a reward that reads variables after assignments with a lower index is", assigned.span);
        }
        std::vector<Expression>& rewards = program.modules[m].commands[c].updates[u].rewards;
        rewards.resize(program.rewards.size());
        rewards.push_back(apply(Op::Subtract, value, base, assigned.span));
        names.merge(replaced);
        writers.insert(m);
      }
    }
  }
  scope.rename({});
  const auto is_name = [](const Term& part) { return part.kind == Term::Kind::Name; };
  const bool is_sum = term.op == Op::Add && std::ranges::all_of(term.operands, is_name);
  if (names.size() > 1 && writers.size() > 1 && !is_sum) {
    throw unsupported("a reward that combines the transient variables of several automata, other than by a sum, is",
                      term.span);
  }
  return base;
}

Reward read_value(const syntax::RewardChoice& choice, const syntax::Model& model, Scope& scope, Program& program) {
  const bool timed = program.type == ModelType::Pta;
  if (choice.over_time && !timed) throw unsupported("a reward over time in a model without time is", choice.span);
  const Expression always = literal(Type::Bool, 1, choice.span);
  const ItemKind each_step = timed ? ItemKind::AnyStep : ItemKind::State;
  Reward reward;
  if (choice.over_time) reward.items.push_back({ItemKind::State, {}, always, scope.read(*choice.term, kRewardValue)});
  if (choice.on_exit) reward.items.push_back({each_step, {}, always, scope.read(*choice.term, kRewardValue)});
  if (choice.on_steps)
    reward.items.push_back({each_step, {}, always, add_step_rewards(*choice.term, model, scope, program)});
  return reward;
}

Reward read_reward(const syntax::RewardChoice& choice, const syntax::Model& model, Scope& scope, Program& program) {
  using Kind = syntax::RewardChoice::Kind;
  if (choice.kind == Kind::Time) {
    return {{{ItemKind::State, {}, literal(Type::Bool, 1, choice.span), literal(Type::Int, 1, choice.span)}}};
  }
  if (choice.kind == Kind::Value) return read_value(choice, model, scope, program);
  if (model.dialect == syntax::Dialect::Prism)
    return read_structure(structure_of(choice, model, scope), scope, program);
  // What PRISM calls a reward structure is a transient variable in JANI.
  if (!choice.term || choice.term->kind != Term::Kind::Label) {
    throw InputError("in a JANI model a reward is a transient variable: name it, as in R{\"cost\"}", choice.span);
  }
  const bool timed = program.type == ModelType::Pta;
  return read_value(
      {Kind::Value, syntax::name_term(choice.term->name, choice.term->span), timed, !timed, true, choice.span}, model,
      scope, program);
}

}  // namespace

std::uint32_t add_reward(const syntax::RewardChoice& choice, const syntax::Model& model, Scope& scope,
                         Program& program) {
  program.rewards.push_back(read_reward(choice, model, scope, program));
  return program.rewards.size() - 1;
}

}  // namespace parapet::language
