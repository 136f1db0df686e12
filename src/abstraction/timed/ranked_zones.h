#pragma once

#include <algorithm>
#include <optional>

#include "zones/federation.h"

namespace parapet::timed {

/// The work on zones is counted in steps, each about one comparison of two of them.
constexpr std::size_t kStepsOfAnIntersection = 6;
inline Ticks ticks_of_comparison(const Zone& zone) {
  return (16 + zone.size() * zone.size() / 2) * (!zone.is_empty() && zone.guide().is_symbolic() ? 6 : 1);
}

/// Items with a `zone` and a `value`, best first. A point is worth the first item that holds it.
///
/// Under a deadline the list is long, and the value follows the timer. So each item also knows the stretch of the timer
/// that it and all better ones lie in, and a search skips by bisection all those that lie elsewhere.
template <class Item>
class RankedZones {
 public:
  using Value = decltype(Item::value);

  /// It counts its work in `steps`.
  RankedZones(std::optional<ClockId> timer, std::size_t& steps) : timer_(timer), steps_(&steps) {}

  std::span<const Item> items() const { return items_; }

  /// Leaves out only items that miss `set`, which is not empty. Parametric zones might meet at another valuation.
  std::span<const Item> from_first_meeting(const Federation& set) const {
    return set.front().guide().is_symbolic() ? items() : items().subspan(count_elsewhere(set));
  }

  /// Holds all points of `zone` that are worth less than `value`. It is empty if one item shows that there are none. If
  /// `relevant` is not empty, only its points count.
  Federation uncovered_part(const Zone& zone, const Value& value, const Federation& relevant = {}) const {
    const std::size_t better = count_at_least(value);
    if (better > 0 && items_[better - 1].zone.surely_includes(zone)) return {};
    if (zone.polyhedral()) return covers_polyhedron(zone, value) ? Federation{} : Federation{zone};
    *steps_ += relevant.size() * 2;
    Federation rest = relevant.empty() ? Federation(1, zone) : intersection(relevant, zone);
    // The items nearest in value tend to be the largest, so they are tried first. To skip one is always sound.
    for (std::size_t i = better, first = count_elsewhere(rest); i-- > first && !rest.empty();) {
      const Zone& other = items_[i].zone;
      *steps_ += rest.size();
      if (seems_to_miss(other, rest)) continue;
      if (other.surely_includes(zone)) return {};
      if (rest.size() >= kMostPieces) continue;
      *steps_ += 2 * kStepsOfAnIntersection * rest.size();
      rest = difference(std::move(rest), other);
      first = count_elsewhere(rest);
    }
    return rest;
  }

  /// True only if all of `zone` is worth at least `value`. A parametric zone splits no class for the answer false.
  bool covers(const Zone& zone, const Value& value, const Federation& relevant = {}) const {
    if (zone.guide().is_symbolic()) {
      const Guide::Trial trial(zone.guide());
      if (!uncovered_part(zone, value, relevant).empty()) return false;
    }
    return uncovered_part(zone, value, relevant).empty();
  }

  /// Likewise for a polyhedral zone, whose points in `ignored` need not be covered.
  bool covers_polyhedron(const Zone& zone, const Value& value, const Federation& ignored = {}) const {
    std::vector<const Zone*> cover;
    for (const Zone& other : ignored) cover.push_back(&other);
    for (std::size_t i = count_at_least(value); i-- > 0;) cover.push_back(&items_[i].zone);
    return surely_covers(cover, zone);
  }

  /// Drops the next best items as far as the new one makes them needless.
  void insert(Item item) {
    const auto no_better =
        std::partition_point(items_.begin(), items_.end(), [&](const Item& other) { return item.value < other.value; });
    const std::size_t position = no_better - items_.begin();
    const auto tried = no_better + std::min(kMostTried, items_.size() - position);
    *steps_ += kStepsOfAnIntersection + (tried - no_better) + (items_.size() - position) / 4;
    const auto kept =
        std::remove_if(no_better, tried, [&](const Item& other) { return item.zone.surely_includes(other.zone); });
    const std::size_t moved = position + 1 + (kept - no_better);
    stretches_.erase(stretches_.begin() + position, stretches_.begin() + position + (tried - kept));
    stretches_.emplace(stretches_.begin() + position);
    items_.erase(kept, tried);
    items_.insert(items_.begin() + position, std::move(item));
    for (std::size_t i = position; i < items_.size(); ++i) {
      const Stretch own = i < moved ? stretch_of(items_[i].zone) : stretches_[i];
      const Stretch all = i == 0 ? own : own.joined(stretches_[i - 1]);
      if (i >= moved && all == own) break;
      stretches_[i] = all;
    }
  }

  /// Cuts off the points at which the timer is beyond `horizon`, and drops the items that better ones then cover.
  void cut_off(RawBound horizon, const Monitor& monitor) {
    if (items_.empty() || stretches_.back().upper <= horizon) return;
    stretches_.clear();
    for (Item& item : std::exchange(items_, {})) {
      monitor.spend(0);
      if (!item.zone.constrain(*timer_, ClockId::Zero, {horizon}) || covers(item.zone, item.value)) continue;
      stretches_.push_back(items_.empty() ? stretch_of(item.zone) : stretch_of(item.zone).joined(stretches_.back()));
      items_.push_back(std::move(item));
    }
  }

 private:
  static constexpr std::size_t kMostPieces = 64;
  static constexpr std::size_t kMostTried = 64;

  /// The bounds of the timer, from below and from above.
  struct Stretch {
    RawBound lower = kNoBound;
    RawBound upper = kNoBound;

    bool operator==(const Stretch&) const = default;
    Stretch joined(const Stretch& other) const { return {std::max(lower, other.lower), std::max(upper, other.upper)}; }
    bool misses(const Stretch& other) const {
      return plus(lower, other.upper) < kAtMostZero || plus(upper, other.lower) < kAtMostZero;
    }
  };

  Stretch stretch_of(const Zone& zone) const {
    return timer_ ? Stretch{zone.bound(ClockId::Zero, *timer_).raw, zone.bound(*timer_, ClockId::Zero).raw} : Stretch{};
  }

  /// How many of the best items miss `set` at the guide.
  std::size_t count_elsewhere(const Federation& set) const {
    auto end = stretches_.end();
    for (auto zone = set.begin(); zone != set.end() && end != stretches_.begin(); ++zone) {
      const Stretch own = stretch_of(*zone);
      end = std::partition_point(stretches_.begin(), end, [&](const Stretch& stretch) { return stretch.misses(own); });
    }
    return end - stretches_.begin();
  }

  static bool seems_to_miss(const Zone& zone, const Federation& set) {
    const Guide::Trial trial(zone.guide());
    return std::all_of(set.begin(), set.end(), [&](const Zone& piece) { return zone.surely_misses(piece); });
  }

  std::size_t count_at_least(const Value& value) const {
    return std::partition_point(items_.begin(), items_.end(), [&](const Item& item) { return !(item.value < value); }) -
           items_.begin();
  }

  std::optional<ClockId> timer_;
  std::size_t* steps_;
  std::vector<Item> items_;
  std::vector<Stretch> stretches_;
};

}  // namespace parapet::timed
