#include "abstraction/rewards/instants.h"

#include <numeric>

#include "abstraction/rewards/hyperplanes.h"
#include "model/tables.h"
#include "support/text.h"

namespace parapet::rewards {
namespace {

using finite::StateGraph;

struct ClockValue {
  Time time = kNoTime;
  /// The rank of its infinitesimal among those of the clocks that it is tied to. Clock 0 has the rank 0.
  std::int64_t offset = 0;

  /// Whether it is above its ceiling, or not read at all.
  bool is_forgotten() const { return time.raw == kNoBound; }
};

/// A place, with a value for each clock from clock 0 on.
struct Configuration {
  timed::PlaceIndex at = timed::kStartPlace;
  std::vector<ClockValue> clocks;
};

class InstantExploration {
 public:
  InstantExploration(const timed::Graph& graph, timed::ClockSpace& space, const Monitor& monitor)
      : graph_(graph),
        automaton_(space.automaton()),
        guide_(space.guide()),
        monitor_(monitor),
        planes_(graph, space, monitor),
        size_(automaton_.clock_count() + 1),
        key_(1 + (size_ - 1) * (planes_.is_closed() ? 1 : 2)),
        found_(key_.size()),
        sites_(graph.places.size()) {}

  PricedGraph run(std::vector<std::string>* descriptions) {
    Configuration now{timed::kStartPlace, std::vector<ClockValue>(size_)};
    for (index_of(now); result_.graph.states.size() < found_.size();) {
      monitor_.spend(kTicksOfAMicrosecond / 2 * size_);
      load(result_.graph.states.size(), now);
      if (descriptions != nullptr) descriptions->push_back(described(now));
      const Site& site = site_of(now.at);
      const LocationId location = graph_.places[now.at].location;
      if (!holds(*site.running, now)) {
        result_.graph.close_state(location,
                                  holds(*site.goal, now) ? StateGraph::Status::Goal : StateGraph::Status::Exit);
        continue;
      }
      for (const auto& [move, guard] : site.commands) {
        if (holds(*guard, now)) take(*move, now);
      }
      wait(now);
      result_.graph.close_state(location, StateGraph::Status::Running);
    }
    return std::move(result_);
  }

 private:
  struct Site {
    const Atoms* invariant = nullptr;
    const Atoms* running = nullptr;
    const Atoms* goal = nullptr;
    std::vector<std::pair<const timed::Move*, const Atoms*>> commands;  ///< Each with its guard.
  };

  const Site& site_of(timed::PlaceIndex at) {
    Site& site = sites_[at];
    if (site.invariant != nullptr) return site;
    const LocationId id = graph_.places[at].location;
    const Location location = automaton_.location(id);
    site = {&planes_.atoms(location.invariant), &planes_.atoms(location.running), &planes_.atoms(location.goal)};
    for (const timed::Move* move : planes_.commands(at)) {
      site.commands.emplace_back(move, &planes_.atoms(automaton_.known_edges(id)[move->edge].guard));
    }
    return site;
  }

  bool holds(const Atom& atom, const Configuration& now) {
    const ClockValue& left = now.clocks[atom.left];
    const ClockValue& right = now.clocks[atom.right];
    if (left.is_forgotten() || right.is_forgotten()) return right.is_forgotten();
    const Time difference = left.time - right.time;
    if (planes_.is_closed()) return !guide_.less(atom.bound, difference);
    const int sign = compare_times(difference, atom.bound, guide_);
    if (sign != 0) return sign < 0;
    return atom.strictness == Strictness::Weak ? left.offset <= right.offset : left.offset < right.offset;
  }

  bool holds(const Atoms& atoms, const Configuration& now) {
    return std::ranges::any_of(atoms, [&](const std::vector<Atom>& conjunction) {
      return std::ranges::all_of(conjunction, [&](const Atom& atom) { return holds(atom, now); });
    });
  }

  /// Where `x - y` lies among its hyperplanes.
  struct Position {
    bool is_on_one = false;
    const Time* next = nullptr;  ///< The first that is above it.
  };

  Position locate(const Configuration& now, std::uint32_t x, std::uint32_t y) {
    if (now.clocks[x].is_forgotten() || now.clocks[y].is_forgotten()) return {};
    const Time difference = now.clocks[x].time - now.clocks[y].time;
    const std::vector<Time>& constants = planes_.of(now.at, x, y);
    const auto above = std::ranges::upper_bound(constants, difference.raw, {}, &Time::raw);
    if (above != constants.end()) guide_.less(difference, *above);
    return {above != constants.begin() && compare_times(above[-1], difference, guide_) == 0,
            above == constants.end() ? nullptr : &*above};
  }

  void forget_clocks(Configuration& now) {
    std::vector<ClockValue*> diagonal;
    for (std::uint32_t x = 1; x < size_; ++x) {
      ClockValue& clock = now.clocks[x];
      const std::optional<Time>& ceiling = planes_.ceiling(now.at, x);
      if (clock.is_forgotten()) continue;
      if (ceiling && planes_.is_diagonal(x)) {
        diagonal.push_back(&clock);
      } else if (!ceiling || guide_.less(*ceiling, clock.time)) {
        clock = {Time{}};
      }
    }
    // Among diagonal clocks, a gap that no constraint can span shrinks to the least such one.
    std::ranges::sort(diagonal, {}, [](const ClockValue* clock) { return clock->time.raw; });
    Time old_below = kNoTime;
    Time new_below = kNoTime;
    for (ClockValue* clock : diagonal) {
      guide_.rely_on(old_below, clock->time);
      Time gap = clock->time - std::exchange(old_below, clock->time);
      if (guide_.less(planes_.widest_gap(), gap)) gap = planes_.widest_gap() + Time{raw_bound(1, Strictness::Weak)};
      clock->time = new_below = new_below + gap;
    }
  }

  /// Numbers the infinitesimals anew, in each group of clocks that the hyperplanes through this point tie together.
  void rank_offsets(Configuration& now) {
    std::vector<std::uint32_t> group(size_);
    std::iota(group.begin(), group.end(), 0);
    for (std::uint32_t x = 1; x < size_; ++x) {
      for (std::uint32_t y = 0; y < x; ++y) {
        if (group[x] == group[y] || !locate(now, x, y).is_on_one) continue;
        const auto [kept, merged] = std::minmax({group[x], group[y]});
        std::ranges::replace(group, merged, kept);
      }
    }
    std::vector<std::pair<std::uint32_t, std::int64_t>> levels;
    for (std::uint32_t x = 0; x < size_; ++x) levels.emplace_back(group[x], now.clocks[x].offset);
    const auto own = levels;
    std::ranges::sort(levels);
    levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
    for (std::uint32_t x = 0; x < size_; ++x) {
      now.clocks[x].offset = std::ranges::lower_bound(levels, own[x]) - std::ranges::lower_bound(levels, own[group[x]]);
    }
  }

  /// States are told apart at the guide. Where two terms meet in one, the part keeps to where they are equal.
  finite::StateIndex index_of(Configuration& now) {
    forget_clocks(now);
    if (!planes_.is_closed()) rank_offsets(now);
    key_[0] = now.at;
    for (std::uint32_t x = 1; x < size_; ++x) {
      key_[x] = static_cast<std::uint64_t>(now.clocks[x].time.raw);
      if (!planes_.is_closed()) key_[size_ - 1 + x] = static_cast<std::uint64_t>(now.clocks[x].offset);
    }
    const finite::StateIndex state = found_.insert(key_.data());
    for (std::uint32_t x = 0; x < size_ && guide_.is_symbolic(); ++x) {
      const Time& time = now.clocks[x].time;
      const std::size_t slot = std::size_t{state} * size_ + x;
      if (slot == slopes_.size()) slopes_.push_back(time.slope);
      compare_times(time, {time.raw, slopes_[slot]}, guide_);
    }
    return state;
  }

  void load(std::size_t state, Configuration& now) const {
    const std::uint64_t* key = found_[state];
    now.at = key[0];
    for (std::uint32_t x = 1; x < size_; ++x) {
      now.clocks[x] = {{static_cast<RawBound>(key[x]), guide_.is_symbolic() ? slopes_[state * size_ + x] : Slope{}},
                       planes_.is_closed() ? 0 : static_cast<std::int64_t>(key[size_ - 1 + x])};
    }
  }

  void take(const timed::Move& move, const Configuration& now) {
    const bool restricts = automaton_.problem().program.invariant_role == InvariantRole::RestrictsStates;
    targets_.resize(std::max(targets_.size(), move.outcomes.size()));
    for (std::size_t i = 0; i < move.outcomes.size(); ++i) {
      Configuration& next = targets_[i] = now;
      next.at = move.outcomes[i].target;
      for (const auto& [clock, value] : move.outcomes[i].resets) next.clocks[index(clock)] = {value};
      if (restricts && !holds(*site_of(next.at).invariant, next)) return;
    }
    for (std::size_t i = 0; i < move.outcomes.size(); ++i) {
      result_.graph.steps.push_back({index_of(targets_[i]), move.outcomes[i].weight});
    }
    result_.graph.close_choice(move.edge, 0);
  }

  void wait(const Configuration& now) {
    if (!holds(*site_of(now.at).invariant, now)) return;
    std::optional<Time> delay;
    std::optional<std::int64_t> nearest;  // The greatest offset that is not yet past its instant.
    for (std::uint32_t x = 1; x < size_; ++x) {
      const auto [is_on_one, next] = locate(now, x, 0);
      const std::int64_t offset = now.clocks[x].offset;
      if (is_on_one && offset <= 0 && !planes_.is_closed()) nearest = std::max(offset, nearest.value_or(offset));
      if (next == nullptr) continue;
      const Time ahead = *next - now.clocks[x].time;
      if (!delay || !guide_.prefer(*delay, ahead)) delay = ahead;
    }
    later_ = now;
    if (nearest) {
      // Up to that instant, or from it to just after.
      for (std::uint32_t x = 1; x < size_; ++x)
        later_.clocks[x].offset = 2 * (now.clocks[x].offset - *nearest) + (*nearest == 0 ? 1 : 0);
      delay = kNoTime;
    } else if (delay) {
      for (std::uint32_t x = 1; x < size_; ++x) {
        ClockValue& clock = later_.clocks[x];
        if (!clock.is_forgotten()) clock = {clock.time + *delay, planes_.is_closed() ? 0 : clock.offset - size_};
      }
    } else {
      // Nothing changes any more.
      if (!graph_.places[now.at].invariant->is_unbounded()) return;
      delay = Time{raw_bound(1, Strictness::Weak)};
    }
    if (!holds(*site_of(now.at).invariant, later_)) return;
    result_.graph.steps.push_back({index_of(later_), WeightId::One});
    if (delay->slope != Slope{}) result_.slopes.emplace(result_.graph.choices.size(), delay->slope);
    result_.graph.close_choice(StateGraph::kDelay, value_of(delay->raw));
  }

  std::string described(const Configuration& now) {
    std::vector<std::string> parts;
    for (std::uint32_t x = 1; x < size_; ++x) {
      const ClockValue& clock = now.clocks[x];
      if (clock.is_forgotten()) continue;
      const bool is_near = clock.offset != 0 && locate(now, x, 0).is_on_one;
      parts.push_back(automaton_.problem().program.clocks[x - 1].name +
                      (!is_near           ? "="
                       : clock.offset < 0 ? " just before "
                                          : " just after ") +
                      to_string(duration_of(value_of(clock.time.raw), automaton_.problem(), guide_.point())));
    }
    return joined(parts, ", ");
  }

  const timed::Graph& graph_;
  Automaton& automaton_;
  Guide& guide_;
  const Monitor& monitor_;
  Hyperplanes planes_;
  std::uint32_t size_;  ///< The clocks, and clock 0.
  std::vector<std::uint64_t> key_;
  modelling::TupleTable found_;
  std::vector<Slope> slopes_;  ///< By state and clock, if the guide is symbolic.
  std::vector<Site> sites_;
  std::vector<Configuration> targets_;
  Configuration later_;
  PricedGraph result_;
};

}  // namespace

PricedGraph explore_instants(const timed::Graph& graph, timed::ClockSpace& space, const Monitor& monitor,
                             std::vector<std::string>* descriptions) {
  return InstantExploration(graph, space, monitor).run(descriptions);
}

}  // namespace parapet::rewards
