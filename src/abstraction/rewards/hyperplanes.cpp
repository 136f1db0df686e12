#include "abstraction/rewards/hyperplanes.h"

#include <set>

namespace parapet::rewards {

Time operator+(const Time& a, const Time& b) {
  const Time sum = plus(a, b);
  const auto is_steep = [](std::int32_t slope) { return std::abs(slope) >= 1 << 29U; };
  if (std::abs(sum.raw) >= kNoBound / 4 || std::ranges::any_of(sum.slope, is_steep)) {
    throw Undecided("a clock value does not fit into 64 bits");
  }
  return sum;
}

Time operator-(const Time& a) {
  Time result = opposite(a);
  ++result.raw;
  return result;
}

int compare_times(const Time& a, const Time& b, Guide& guide) {
  if (a.raw < b.raw) return guide.less(a, b) ? -1 : 0;
  if (a.raw > b.raw) return guide.less(b, a) ? 1 : 0;
  guide.rely_on(a, b);
  guide.rely_on(b, a);
  return 0;
}

Hyperplanes::Hyperplanes(const timed::Graph& graph, timed::ClockSpace& space, const Monitor& monitor)
    : graph_(graph),
      automaton_(space.automaton()),
      guide_(space.guide()),
      clocks_(automaton_.clock_count()),
      families_(graph.places.size(), std::vector<Family>(clocks_ * (clocks_ + 1) / 2)),
      ceilings_(graph.places.size(), std::vector<std::optional<Time>>(clocks_ + 1)),
      is_diagonal_(clocks_ + 1) {
  const std::vector<Plane> first = borders();
  find_ceilings(first, monitor);
  for (const Plane& plane : first) add(plane);
  while (!unprocessed_.empty()) {
    monitor.check();
    const Plane plane = unprocessed_.back();
    unprocessed_.pop_back();
    derive_from(plane);
  }
}

const Atoms& Hyperplanes::atoms(ConditionId condition) {
  const auto [entry, is_new] = atoms_.try_emplace(condition);
  if (!is_new) return entry->second;
  for (const Conjunction& conjunction : automaton_.condition(condition)) {
    std::vector<Atom>& parts = entry->second.emplace_back();
    for (const auto& [left, right, strictness, term] : conjunction) {
      parts.push_back({static_cast<std::uint32_t>(left), static_cast<std::uint32_t>(right), strictness,
                       guide_.bound(term, Strictness::Weak)});
      is_closed_ = is_closed_ && strictness == Strictness::Weak;
    }
  }
  return entry->second;
}

std::vector<const timed::Move*> Hyperplanes::commands(timed::PlaceIndex at) const {
  std::vector<const timed::Move*> moves;
  for (timed::MoveIndex i = graph_.places[at].first_move; i < graph_.places[at].end_move; ++i) {
    if (moves.empty() || moves.back()->edge != graph_.moves[i].edge) moves.push_back(&graph_.moves[i]);
  }
  return moves;
}

const std::vector<Time>& Hyperplanes::of(timed::PlaceIndex at, std::uint32_t x, std::uint32_t y) {
  auto& [constants, is_order_recorded] = family(at, x, y);
  for (std::size_t i = 1; i < constants.size() && !is_order_recorded; ++i) guide_.less(constants[i - 1], constants[i]);
  is_order_recorded = true;
  return constants;
}

/// Those of each condition that the exploration evaluates. Where the goal reads a clock, it or its negation is strict.
auto Hyperplanes::borders() -> std::vector<Plane> {
  std::vector<Plane> planes;
  const auto add_borders = [&](ConditionId condition, timed::PlaceIndex at, const timed::Outcome* after) {
    for (const std::vector<Atom>& conjunction : atoms(condition)) {
      for (const Atom& atom : conjunction) {
        std::optional<Plane> plane = Plane{at, atom.left, atom.right, atom.bound};
        if (after != nullptr) plane = carried_back(*plane, *after, at);
        if (plane && plane->x != plane->y) planes.push_back(*plane);
      }
    }
  };
  for (timed::PlaceIndex at = 0; at < graph_.places.size(); ++at) {
    const LocationId id = graph_.places[at].location;
    const Location location = automaton_.location(id);
    for (const ConditionId part : {location.invariant, location.goal, location.running}) add_borders(part, at, nullptr);
    is_closed_ = is_closed_ && (location.running == ConditionId::True || location.running == ConditionId::False);
    for (const timed::Move* move : commands(at)) {
      add_borders(automaton_.known_edges(id)[move->edge].guard, at, nullptr);
      for (const timed::Outcome& outcome : move->outcomes) {
        add_borders(automaton_.location(graph_.places[outcome.target].location).invariant, at, &outcome);
      }
    }
  }
  return planes;
}

bool Hyperplanes::raise(std::optional<Time>& most, const Time& time) {
  const bool is_higher = !most || most->raw < time.raw;
  if (most) guide_.rely_on(is_higher ? *most : time, is_higher ? time : *most);
  if (is_higher) most = time;
  return is_higher;
}

void Hyperplanes::find_ceilings(const std::vector<Plane>& borders, const Monitor& monitor) {
  for (const Plane& plane : borders) {
    if (plane.x != 0 && plane.y != 0) is_diagonal_[plane.x] = is_diagonal_[plane.y] = true;
  }
  if (std::ranges::count(is_diagonal_, true) > 0) {
    std::optional<Time> constant = kNoTime;
    std::optional<Time> assigned = kNoTime;
    for (const Plane& plane : borders) {
      for (const Time& end : {plane.constant, -plane.constant}) raise(constant, end);
    }
    for (const timed::Move& move : graph_.moves) {
      for (const timed::Outcome& outcome : move.outcomes) {
        for (const ClockReset& reset : outcome.resets) raise(assigned, reset.value);
      }
    }
    widest_gap_ = *constant + *assigned;
  }
  for (const auto& [at, x, y, constant] : borders) {
    if (x != 0) raise(ceilings_[at][x], is_diagonal_[x] ? widest_gap_ : constant);
    if (y != 0) raise(ceilings_[at][y], is_diagonal_[y] ? widest_gap_ : -constant);
  }
  std::set<std::pair<std::uint32_t, timed::PlaceIndex>> waiting;
  for (timed::PlaceIndex at = 0; at < graph_.places.size(); ++at) waiting.emplace(graph_.places[at].rank, at);
  while (!waiting.empty()) {
    monitor.check();
    const timed::PlaceIndex at = waiting.extract(waiting.begin()).value().second;
    for (const timed::Arrow& arrow : graph_.places[at].incoming) {
      const timed::Move& move = graph_.moves[arrow.move];
      for (std::uint32_t clock = 1; clock <= clocks_; ++clock) {
        const bool is_set =
            std::ranges::count(move.outcomes[arrow.outcome].resets, id_at<ClockId>(clock), &ClockReset::clock) > 0;
        if (!is_set && ceilings_[at][clock] && raise(ceilings_[move.source][clock], *ceilings_[at][clock])) {
          waiting.emplace(graph_.places[move.source].rank, move.source);
        }
      }
    }
  }
}

/// Whether the plane keeps clear of the zone and of its border. A plane too many does no harm, so only a miss is
/// recorded.
bool Hyperplanes::misses(const Zone& zone, const Plane& plane) {
  const auto is_beyond = [&](std::uint32_t x, std::uint32_t y, const Time& constant) {
    Time most = zone.bound(id_at<ClockId>(x), id_at<ClockId>(y));
    most.raw |= 1;
    return most.raw < constant.raw && guide_.less(most, constant);
  };
  return is_beyond(plane.x, plane.y, plane.constant) || is_beyond(plane.y, plane.x, -plane.constant);
}

auto Hyperplanes::carried_back(Plane plane, const timed::Outcome& outcome, timed::PlaceIndex source)
    -> std::optional<Plane> {
  plane.at = source;
  for (const auto& [clock, value] : outcome.resets) {
    if (index(clock) == plane.x) plane = {source, 0, plane.y, plane.constant - value};
    if (index(clock) == plane.y) plane = {source, plane.x, 0, plane.constant + value};
  }
  return plane.x == plane.y ? std::nullopt : std::optional(plane);
}

void Hyperplanes::add(Plane plane) {
  if (plane.x < plane.y) plane = {plane.at, plane.y, plane.x, -plane.constant};
  const auto is_above = [&](std::uint32_t clock, const Time& constant) {
    const std::optional<Time>& most = ceilings_[plane.at][clock];
    return !most || (most->raw < constant.raw && guide_.less(*most, constant));
  };
  if (is_above(plane.x, plane.constant) || (plane.y != 0 && is_above(plane.y, -plane.constant))) return;
  if (misses(graph_.places[plane.at].hull, plane)) return;
  std::vector<Time>& constants = family(plane.at, plane.x, plane.y).constants;
  const auto next = std::ranges::lower_bound(constants, plane.constant.raw, {}, &Time::raw);
  if (next != constants.end() && next->raw == plane.constant.raw) {
    compare_times(*next, plane.constant, guide_);
    return;
  }
  constants.insert(next, plane.constant);
  unprocessed_.push_back(plane);
}

void Hyperplanes::derive_from(const Plane& plane) {
  for (std::uint32_t other = 1; other <= clocks_ && plane.y == 0; ++other) {
    if (other == plane.x) continue;
    for (const Time& constant : family(plane.at, other, 0).constants)
      add({plane.at, plane.x, other, plane.constant - constant});
  }
  for (const timed::Arrow& arrow : graph_.places[plane.at].incoming) {
    const timed::Move& move = graph_.moves[arrow.move];
    const std::optional<Plane> before = carried_back(plane, move.outcomes[arrow.outcome], move.source);
    if (before && !misses(move.guard, *before)) add(*before);
  }
}

}  // namespace parapet::rewards
