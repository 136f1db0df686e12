#include "model/moves.h"

#include <map>

namespace parapet::modelling {

std::vector<const Command*> all_commands(const Program& program) {
  std::vector<const Command*> commands;
  for (const Module& module : program.modules) {
    for (const Command& command : module.commands) commands.push_back(&command);
  }
  return commands;
}

MoveFinder::MoveFinder(const Instance& instance, Conditions& conditions, Monitor monitor)
    : conditions_(conditions), monitor_(std::move(monitor)), index_(all_commands(instance.program()), instance) {
  // Group 0 has the commands with no action. It synchronises with no other.
  groups_.push_back({.followers = {Followers{}}});
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> numbers;
  const auto group = [&](std::uint32_t module, std::uint32_t action) {
    const auto [entry, added] = numbers.try_emplace({module, action}, groups_.size());
    if (added) groups_.emplace_back();
    return entry->second;
  };
  const Program& program = instance.program();
  for (std::uint32_t module = 0; module < program.modules.size(); ++module) {
    for (const Command& command : program.modules[module].commands) {
      guards_.emplace_back(index_.rest(guards_.size()), instance);
      group_of_.push_back(command.action ? group(module, *command.action) : 0);
    }
  }
  for (const Synchronisation& synchronisation : program.synchronisations) {
    std::vector<std::uint32_t> partners;
    for (const auto& partner : synchronisation.partners) partners.push_back(group(partner.module, partner.action));
    if (partners.empty()) continue;
    groups_[partners.front()].followers.push_back({{partners.begin() + 1, partners.end()}, synchronisation.action});
  }
}

const std::vector<Move>& MoveFinder::find(const std::int64_t* values) {
  for (const Enabled& old : enabled_) groups_[group_of_[old.command]].enabled.clear();
  enabled_.clear();
  commands_.clear();
  moves_.clear();
  index_.for_each_candidate(values, [&](std::size_t command) {
    const Enabled candidate{static_cast<std::uint32_t>(command), guards_[command].at(values, conditions_)};
    if (candidate.guard == ConditionId::False) return;
    enabled_.push_back(candidate);
    groups_[group_of_[command]].enabled.push_back(candidate);
  });
  const auto is_blocked = [&](std::uint32_t group) { return groups_[group].enabled.empty(); };
  for (const Enabled& leader : enabled_) {
    chosen_.assign(1, leader.command);
    for (const auto& [others, action] : groups_[group_of_[leader.command]].followers) {
      chosen_action_ = action;
      if (std::ranges::none_of(others, is_blocked)) complete(others, leader.guard);
    }
  }
  return moves_;
}

void MoveFinder::complete(std::span<const std::uint32_t> groups, ConditionId guard) {
  if (groups.empty()) {
    moves_.push_back({guard, static_cast<std::uint32_t>(commands_.size()), static_cast<std::uint32_t>(chosen_.size()),
                      chosen_action_});
    for (const std::uint32_t command : chosen_) commands_.push_back(command);
    return;
  }
  const std::vector<Enabled>& partners = groups_[groups.front()].enabled;
  if (partners.size() > 1) monitor_.check();
  for (const Enabled& partner : partners) {
    const ConditionId joint = conditions_.both(guard, partner.guard);
    if (joint == ConditionId::False) continue;
    chosen_.push_back(partner.command);
    complete(groups.subspan(1), joint);
    chosen_.pop_back();
  }
}

}  // namespace parapet::modelling
