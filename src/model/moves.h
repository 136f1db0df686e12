// Which commands can fire in a location, alone or together.
#pragma once

#include "model/guard_index.h"
#include "model/predicate.h"

namespace parapet::modelling {

/// The commands of all modules, in order. A command is known by its position here.
std::vector<const Command*> all_commands(const Program& program);

struct Move {
  ConditionId guard = ConditionId::True;  ///< Never False.
  std::uint32_t first = 0;                ///< With `count`, where its MoveFinder keeps the commands.
  std::uint32_t count = 0;
  std::optional<std::uint32_t> action;  ///< As in Synchronisation.
};

class MoveFinder {
 public:
  MoveFinder(const Instance& instance, Conditions& conditions, Monitor monitor);

  /// The moves of a location. They last until the next call.
  const std::vector<Move>& find(const std::int64_t* values);
  std::span<const std::uint32_t> commands(const Move& move) const {
    return std::span(commands_).subspan(move.first, move.count);
  }

 private:
  struct Enabled {
    std::uint32_t command = 0;
    ConditionId guard = ConditionId::True;
  };
  struct Followers {
    std::vector<std::uint32_t> groups;
    std::optional<std::uint32_t> action;
  };
  /// The commands of one module with one action.
  struct Group {
    std::vector<Enabled> enabled;
    /// For each synchronisation whose first partner this is, the groups of the others.
    std::vector<Followers> followers;
  };

  /// Adds the moves that extend `chosen_` by one command of each of `groups`.
  void complete(std::span<const std::uint32_t> groups, ConditionId guard);

  Conditions& conditions_;
  Monitor monitor_;
  GuardIndex index_;
  std::vector<Predicate> guards_;
  std::vector<std::uint32_t> group_of_;
  std::vector<Group> groups_;

  std::vector<Enabled> enabled_;
  std::vector<std::uint32_t> chosen_;
  std::optional<std::uint32_t> chosen_action_;
  std::vector<std::uint32_t> commands_;
  std::vector<Move> moves_;
};

}  // namespace parapet::modelling
