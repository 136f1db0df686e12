#include "certify/cells.h"

#include <algorithm>

#include "certify/corners.h"

namespace parapet::certify {
namespace {

using verify::Cell;
using verify::kLost;
using verify::kWon;
using verify::Purpose;
using verify::System;
using verify::Target;

bool any_option(std::size_t /*block*/, std::size_t /*option*/) { return true; }

}  // namespace

System CellMaker::assemble(Purpose purpose, const Rename& simplify,
                           const std::function<Cell(std::size_t)>& make) const {
  std::vector<std::size_t> order;
  std::vector<Target> numbers(quotient_.blocks.size(), -1);
  const auto name = [&](Target& target) {
    if (target >= 0) target = simplify(target);
    if (target < 0) return;
    if (numbers[target] < 0) {
      numbers[target] = static_cast<Target>(order.size());
      order.push_back(target);
    }
    target = numbers[target];
  };
  System system{.purpose = purpose, .start = quotient_.start};
  name(system.start);
  while (system.cells.size() < order.size()) {
    const std::size_t block = order[system.cells.size()];
    Cell& cell = system.cells.emplace_back(make(block));
    // The bounds that `make` has put first stay first.
    for (const std::size_t bound : tables_.add_all(focus_.reduced(quotient_.blocks[block].zone, game_.clock_count()))) {
      if (std::ranges::count(cell.zone, bound) == 0) cell.zone.push_back(bound);
    }
    if (cell.move) std::ranges::for_each(cell.move->to, name);
    if (!cell.cover) continue;
    std::ranges::for_each(cell.cover->later, name);
    for (std::optional<std::vector<verify::Outcome>>& outcomes : cell.cover->actions) {
      if (!outcomes) continue;
      for (verify::Outcome& outcome : *outcomes) std::ranges::for_each(outcome, name);
    }
  }
  return system;
}

verify::Cover CellMaker::cover(std::size_t block) const {
  verify::Cover result;
  for (const bool guarded : quotient_.blocks[block].guarded) {
    result.actions.push_back(guarded ? std::optional(std::vector<verify::Outcome>()) : std::nullopt);
  }
  for (const Option& option : quotient_.blocks[block].options) {
    if (option.action) {
      result.actions[*option.action]->push_back(option.to);
    } else {
      result.later.insert(result.later.end(), option.to.begin(), option.to.end());
    }
  }
  return result;
}

Cell CellMaker::moving(std::size_t block, const Progress& progress) const {
  const Option& option = quotient_.blocks[block].options[progress.option];
  const bool must_tick = progress.rank == 0 && game_.divergence_wins() && std::ranges::count(option.to, kWon) == 0;
  return {.rank = progress.rank,
          .move = verify::Move{option.action, option.to, must_tick ? option.tick : ClockId::Zero}};
}

System CellMaker::well_formed(const Strategy& diverging) const {
  return assemble(Purpose::WellFormed, std::identity(), [&](std::size_t block) {
    Cell cell = diverging.empty() ? Cell{} : moving(block, *diverging[block]);
    cell.cover = cover(block);
    cell.hull = tables_.add_all(hull(quotient_.blocks[block].place));
    return cell;
  });
}

Conjunction CellMaker::hull(const verify::Place& place) const {
  const Predicate invariant = game_.invariant(place);
  if (invariant.kind != Predicate::Kind::Any || invariant.is_false()) return {};
  const Federation zones = focus_.where(focus_.all_valuations(game_.clock_count()), invariant);
  if (zones.empty()) return {Constraint{.bound = {-1}}};
  Conjunction bounds;
  for (const Predicate& part : invariant.parts) {
    verify::Hypotheses atoms;
    atoms.add(part);
    for (const Constraint* atom : atoms.constraints) {
      const auto keeps_it = [&](const Zone& zone) { return focus_.value_on(zone, *atom) == true; };
      if (std::ranges::all_of(zones, keeps_it)) bounds.push_back(*atom);
    }
  }
  return focus_.reduced(std::move(bounds), game_.clock_count());
}

System CellMaker::exact() const {
  std::vector<verify::Place> places;
  System system = assemble(Purpose::Exact, std::identity(), [&](std::size_t number) {
    const Block& block = quotient_.blocks[number];
    places.push_back(block.place);
    Cell cell{.cover = cover(number)};
    if (block.can_wait) cell.cover->later.insert(cell.cover->later.begin(), static_cast<Target>(number));
    if (block.border) cell.zone = {tables_.add(*block.border)};
    return cell;
  });
  if (game_.is_timed() && system.start >= 0)
    system.corners = find_corners(system, places, tables_.proof().constraints, game_, focus_, monitor_);
  return system;
}

System CellMaker::ill_formed(const std::vector<bool>& faulty) const {
  const auto is_faulty = [&](Target target) { return target >= 0 && faulty[target]; };
  const auto enters = [&](std::size_t block, std::size_t option) {
    return std::ranges::any_of(quotient_.blocks[block].options[option].to, is_faulty);
  };
  const Strategy path = attract(quotient_, enters, any_option);
  const auto rank_of = [&](Target target) -> std::size_t {
    return is_faulty(target) ? 0 : target >= 0 && path[target] ? path[target]->rank + 1 : SIZE_MAX;
  };
  return assemble(Purpose::IllFormed, std::identity(), [&](std::size_t block) -> Cell {
    if (quotient_.blocks[block].blame) return {.blame = quotient_.blocks[block].blame};
    if (faulty[block]) return {.cover = cover(block)};
    Cell cell = moving(block, {path[block]->option, rank_of(block)});
    verify::Outcome& to = cell.move->to;
    const auto nearest = std::ranges::min_element(to, {}, rank_of);
    for (auto target = to.begin(); target != to.end(); ++target) {
      if (target != nearest) *target = kLost;
    }
    return cell;
  });
}

System CellMaker::upper(const Play& play, const std::optional<Cycles>& cycles) const {
  std::vector<bool> sure;
  for (const Rational& value : play.values) sure.push_back(value == 1);
  const std::vector<std::size_t> levels =
      cycles ? levels_of(quotient_, *cycles, sure) : std::vector<std::size_t>(sure.size());
  // Ranks spare a proof that a value is not negative, which for a number needs none.
  Strategy ending(sure.size());
  if (!focus_.sample().reals.empty()) {
    const auto is_end = [&](Target target) { return target < 0 || sure[target]; };
    const auto ends = [&](std::size_t block, std::size_t option) {
      return std::ranges::any_of(quotient_.blocks[block].options[option].to, is_end);
    };
    ending = attract(quotient_, ends, any_option);
  }
  const auto simplify = [&](Target block) { return sure[block] ? kWon : block; };
  return assemble(Purpose::Upper, simplify, [&](std::size_t block) {
    Cell cell{.rank = ending[block].value_or(Progress{}).rank, .cover = cover(block)};
    cell.cover->level = levels[block];
    return cell;
  });
}

System CellMaker::lower(const Play& play) const {
  const auto ends = [&](std::size_t block, std::size_t number) {
    const Option& option = quotient_.blocks[block].options[number];
    return std::ranges::count(option.to, kWon) > 0 ||
           (game_.divergence_wins() && option.ticks && play.values[block] == 1);
  };
  const Strategy strategy =
      attract(quotient_, ends, [&](std::size_t block, std::size_t option) { return play.options[block] == option; });
  const auto simplify = [&](Target block) { return strategy[block] ? block : kLost; };
  return assemble(Purpose::Lower, simplify, [&](std::size_t block) { return moving(block, *strategy[block]); });
}

}  // namespace parapet::certify
