#include "certify/corners.h"

#include <algorithm>

#include "support/digraph.h"
#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Action;
using verify::Corner;
using verify::Target;
using ClockValues = std::vector<std::optional<Term>>;

class CornerWalk {
 public:
  CornerWalk(const verify::System& system, const std::vector<verify::Place>& places,
             const std::vector<Constraint>& constraints, const verify::Game& game, const Focus& focus)
      : system_(system), constraints_(constraints), focus_(focus) {
    for (const verify::Place& place : places) actions_.push_back(game.actions(place));
    for (std::size_t clock = 1; clock <= game.clock_count(); ++clock)
      matters_.push_back(cells_that_read(id_at<ClockId>(clock)));
  }

  std::vector<Corner> run(const Monitor& monitor) {
    corner_at(system_.start, ClockValues(matters_.size(), Term{}));
    for (std::size_t number = 0; number < corners_.size(); ++number) {  // NOLINT(modernize-loop-convert): it grows.
      monitor.check();
      if (number >= tuning::kMostTiles) throw Undecided("its proof needs over a million corners");
      Corner corner = corners_[number];
      add_actions(corner);
      add_delay(corner);
      corners_[number] = std::move(corner);
    }
    return std::move(corners_);
  }

 private:
  /// Null if no time can pass in the cell, or if it can for ever.
  const Constraint* border(std::size_t number) const {
    const verify::Cell& cell = system_.cells[number];
    if (cell.cover->later.empty() || cell.zone.empty()) return nullptr;
    return is_upper_bound(constraints_[cell.zone[0]]) ? &constraints_[cell.zone[0]] : nullptr;
  }

  /// Visits each action that is enabled in the cell, with its outcome.
  template <class Visit>
  void for_each_action(std::size_t cell, const Visit& visit) const {
    for (std::size_t i = 0; i < actions_[cell].size(); ++i) {
      const auto& outcomes = system_.cells[cell].cover->actions[i];
      if (outcomes && !outcomes->empty()) visit(actions_[cell][i], outcomes->front());
    }
  }

  /// For each cell, whether the clock can become that of a border before it is set.
  std::vector<bool> cells_that_read(ClockId clock) const {
    Digraph keeps(system_.cells.size());
    std::vector<std::size_t> readers;
    for (std::size_t cell = 0; cell < keeps.size(); ++cell) {
      if (border(cell) != nullptr && border(cell)->left == clock) readers.push_back(cell);
      for (const Target target : system_.cells[cell].cover->later) {
        if (target >= 0) keeps[cell].push_back(target);
      }
      for_each_action(cell, [&](const Action& action, const verify::Outcome& outcome) {
        for (std::size_t i = 0; i < outcome.size(); ++i) {
          if (outcome[i] >= 0 && std::ranges::count(action.branches[i].resets, clock, &Reset::clock) == 0)
            keeps[cell].push_back(outcome[i]);
        }
      });
    }
    return reaching(keeps, readers);
  }

  /// Points that agree at the focus are one corner. The refuter then assumes that they agree.
  Target corner_at(Target cell, ClockValues point) {
    if (cell < 0) return cell;
    std::vector<std::int64_t> key{cell};
    for (std::size_t i = 0; i < point.size(); ++i) {
      if (!matters_[i][cell]) point[i].reset();
      if (point[i]) key.push_back(focus_.value(*point[i]));
    }
    const auto [entry, added] = numbers_.try_emplace(std::move(key), corners_.size());
    if (added) corners_.push_back({static_cast<std::size_t>(cell), std::move(point)});
    return entry->second;
  }

  void add_actions(Corner& corner) {
    for_each_action(corner.cell, [&](const Action& action, const verify::Outcome& outcome) {
      verify::Outcome& next = corner.next.emplace_back();
      for (std::size_t i = 0; i < outcome.size(); ++i) {
        ClockValues point = corner.point;
        for (const Reset& reset : action.branches[i].resets) point[index(reset.clock) - 1] = reset.value;
        next.push_back(corner_at(outcome[i], std::move(point)));
      }
    });
  }

  void add_delay(Corner& corner) {
    const std::vector<Target>& later = system_.cells[corner.cell].cover->later;
    if (later.empty()) return;
    const Constraint* bound = border(corner.cell);
    const Term delay =
        bound == nullptr ? Term{1} : plus_multiple(bound->bound, -1, *corner.point[index(bound->left) - 1]);
    corner.waits = focus_.value(delay) > 0;
    ClockValues point = corner.point;
    for (std::optional<Term>& value : point) {
      if (value && corner.waits) value = plus_multiple(*value, 1, delay);
    }
    if (corner.waits || later.size() == 2) corner.next.push_back({corner_at(later[corner.waits ? 0 : 1], point)});
  }

  const verify::System& system_;
  const std::vector<Constraint>& constraints_;
  const Focus& focus_;
  std::vector<std::vector<Action>> actions_;  ///< For each cell.
  std::vector<std::vector<bool>> matters_;    ///< For each clock and cell.
  std::map<std::vector<std::int64_t>, Target> numbers_;
  std::vector<Corner> corners_;
};

}  // namespace

std::vector<Corner> find_corners(const verify::System& system, const std::vector<verify::Place>& places,
                                 const std::vector<Constraint>& constraints, const verify::Game& game,
                                 const Focus& focus, const Monitor& monitor) {
  return CornerWalk(system, places, constraints, game, focus).run(monitor);
}

}  // namespace parapet::certify
