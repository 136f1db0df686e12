#include "language/system.h"

#include <algorithm>
#include <set>

#include "language/limits.h"
#include "language/wording.h"

namespace parapet::language {
namespace {

using syntax::Process;
using Actions = std::set<std::uint32_t>;

/// The steps of a process, but for the commands with no action, which always fire alone.
struct Behaviour {
  std::vector<Synchronisation> steps;
  Actions alphabet;  ///< It may have an action that no step has, which then blocks the partners.
};

class Composer {
 public:
  Composer(const syntax::Model& model, Program& program, const Monitor& monitor)
      : model_(model), program_(program), monitor_(monitor), is_used_(program.modules.size()) {}

  std::vector<Synchronisation> run() {
    Behaviour whole;
    if (!model_.systems.empty()) whole = behaviour(model_.systems.front().second, 0);
    for (std::uint32_t i = 0; i < is_used_.size(); ++i) {
      if (model_.systems.empty()) {
        whole = in_parallel(std::move(whole), of_module(i), std::nullopt);
      } else if (!is_used_[i]) {
        throw InputError("the 'system' block leaves out the module " + quote(program_.modules[i].name),
                         model_.systems.front().second.span);
      }
    }
    std::ranges::stable_sort(whole.steps, {}, &Synchronisation::action);
    return std::move(whole.steps);
  }

 private:
  Behaviour of_module(std::uint32_t module) const {
    Behaviour result;
    for (const Command& command : program_.modules[module].commands) {
      if (!command.action || !result.alphabet.insert(*command.action).second) continue;
      result.steps.push_back({{{module, *command.action}}, command.action});
    }
    return result;
  }

  /// They synchronise on `listed`, or without it on the actions that both have.
  Behaviour in_parallel(Behaviour left, const Behaviour& right, const std::optional<Actions>& listed) const {
    const auto is_joint = [&](const Synchronisation& step) {
      if (!step.action) return false;
      return listed ? listed->contains(*step.action)
                    : left.alphabet.contains(*step.action) && right.alphabet.contains(*step.action);
    };
    std::vector<Synchronisation> steps;
    std::multimap<std::uint32_t, const Synchronisation*> partners;
    for (const Synchronisation& step : right.steps) {
      if (is_joint(step)) partners.emplace(*step.action, &step);
    }
    for (Synchronisation& step : left.steps) {
      if (!is_joint(step)) {
        steps.push_back(std::move(step));
        continue;
      }
      for (auto [other, end] = partners.equal_range(*step.action); other != end; ++other) {
        monitor_.check();
        if (steps.size() > kMaxExpansion) throw too_many("the system has", kMaxExpansion, "ways to synchronise", {});
        auto& all = steps.emplace_back(step).partners;
        all.insert(all.end(), other->second->partners.begin(), other->second->partners.end());
      }
    }
    std::ranges::remove_copy_if(right.steps, std::back_inserter(steps), is_joint);
    left.alphabet.insert(right.alphabet.begin(), right.alphabet.end());
    return {std::move(steps), std::move(left.alphabet)};
  }

  std::uint32_t action(const syntax::Term& name) const {
    const auto found = std::ranges::find(program_.actions, name.name);
    if (found != program_.actions.end()) return found - program_.actions.begin();
    throw InputError("unknown action " + quote(name.name) + suggestion(name.name, program_.actions), name.span);
  }

  /// Hides or renames actions, all at once.
  Behaviour changed(Behaviour inner, const Process& process) {
    std::map<std::uint32_t, std::optional<std::uint32_t>> changes;
    for (std::size_t i = 0; i < process.actions.size(); ++i) {
      std::optional<std::uint32_t>& changed_to = changes[action(process.actions[i])];
      if (process.kind == Process::Kind::Hidden) continue;
      changed_to = std::ranges::find(program_.actions, process.new_names[i]) - program_.actions.begin();
      if (changed_to == program_.actions.size()) program_.actions.push_back(process.new_names[i]);
    }
    const auto change = [&](std::uint32_t old) { return changes.contains(old) ? changes.at(old) : old; };
    for (Synchronisation& step : inner.steps) step.action = step.action ? change(*step.action) : std::nullopt;
    Behaviour result{std::move(inner.steps)};
    for (const std::uint32_t old : inner.alphabet) {
      if (const std::optional<std::uint32_t> kept = change(old)) result.alphabet.insert(*kept);
    }
    return result;
  }

  Behaviour named(const Process& process, std::size_t depth) {
    if (process.kind == Process::Kind::System) {
      for (const auto& [name, body] : model_.systems) {
        if (name == process.name) return behaviour(body, depth + 1);
      }
      throw InputError("no 'system' block is named " + quote(process.name), process.span);
    }
    const std::size_t module =
        std::ranges::find(program_.modules, process.name, &Module::name) - program_.modules.begin();
    if (module == is_used_.size()) throw InputError("unknown module " + quote(process.name), process.span);
    if (is_used_[module]) throw InputError("the system has the module " + quote(process.name) + " twice", process.span);
    is_used_[module] = true;
    return of_module(module);
  }

  Behaviour behaviour(const Process& process, std::size_t depth) {
    if (depth > kMaxDepth) throw too_deep(kMaxDepth, process.span);
    if (process.parts.empty()) return named(process, depth);
    Behaviour result = behaviour(process.parts.front(), depth + 1);
    if (process.kind == Process::Kind::Hidden || process.kind == Process::Kind::Renamed) {
      return changed(std::move(result), process);
    }
    for (std::size_t i = 1; i < process.parts.size(); ++i) {
      const Behaviour next = behaviour(process.parts[i], depth + 1);
      std::optional<Actions> listed;
      if (process.kind == Process::Kind::Synchronised) listed.emplace();
      for (const syntax::Term& name : process.actions) listed->insert(action(name));
      result = in_parallel(std::move(result), next, listed);
    }
    return result;
  }

  const syntax::Model& model_;
  Program& program_;
  const Monitor& monitor_;
  std::vector<bool> is_used_;
};

}  // namespace

void synchronise_modules(const syntax::Model& model, Program& program, const Monitor& monitor) {
  program.synchronisations = Composer(model, program, monitor).run();
}

}  // namespace parapet::language
