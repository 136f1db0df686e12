#include "abstraction/timed/walk.h"

#include "model/real_clocks.h"

namespace parapet::timed {

Walk::Walk(const Graph& graph, const ClockSpace& space, Timer timer)
    : graph_(graph),
      model_clocks_(space.automaton().clock_count()),
      unit_(time_unit(space.automaton().problem(), space.guide().point())),
      clocks_(timer == Timer::Kept ? space.universe().size() : model_clocks_ + 1),
      path_{state()} {}

void Walk::follow(const Reachability& search, const Reachability::Node& first) {
  for (const Reachability::Node* node = &first;; node = &search.node(node->next)) {
    Zone firing = node->firing;
    const Place& place = graph_.places[place_];
    if (place.overstays && !is_in(firing)) firing.intersect(*place.invariant);
    wait_for(firing);
    if (node->next == Reachability::kTarget) return;
    const Move& move = graph_.moves[node->arrow.move];
    const Outcome& outcome = move.outcomes[node->arrow.outcome];
    for (const ClockReset& reset : outcome.resets) clocks_[index(reset.clock)] = value_of(reset.value.raw);
    place_ = outcome.target;
    path_.steps.push_back({std::exchange(waited_, 0) * unit_, move.edge, state()});
    arrows_.push_back(node->arrow);
  }
}

Path Walk::path() const {
  Path whole = path_;
  if (waited_ != 0) whole.steps.push_back({waited_ * unit_, std::nullopt, state()});
  return whole;
}

Path::State Walk::state() const {
  Path::State now{graph_.places[place_].location};
  for (std::size_t i = 1; i <= model_clocks_; ++i) now.clocks.emplace_back(clocks_[i] * unit_);
  return now;
}

bool Walk::holds(const Zone& zone, const Path::State& state, const Rational& delay) const {
  Point clocks{0};
  for (const Rational& clock : state.clocks) clocks.emplace_back((clock + delay) / unit_);
  return holds(zone, clocks);
}

bool Walk::holds(const Zone& zone, const Point& clocks) {
  if (zone.is_empty()) return false;
  for (std::size_t i = 0; i < clocks.size(); ++i) {
    for (std::size_t j = 0; j < clocks.size(); ++j) {
      const RawBound bound = zone.bound(id_at<ClockId>(i), id_at<ClockId>(j)).raw;
      if (bound == kNoBound) continue;
      const int excess = cmp(clocks[i] - clocks[j], value_of(bound));
      if (excess > 0 || (excess == 0 && strictness_of(bound) == Strictness::Strict)) return false;
    }
  }
  return true;
}

/// Takes the shortest delay into `zone`, or a simple one if there is no shortest.
void Walk::wait_for(const Zone& zone) {
  Rational least = 0;
  bool strict = false;
  for (std::size_t i = 1; i < clocks_.size(); ++i) {
    const RawBound lower = zone.bound(ClockId::Zero, id_at<ClockId>(i)).raw;
    const Rational needed = -value_of(lower) - clocks_[i];
    if (needed > least) strict = false;
    if (needed >= least) strict |= strictness_of(lower) == Strictness::Strict;
    least = std::max(least, needed);
  }
  Rational most = least + 2;
  for (std::size_t i = 1; i < clocks_.size(); ++i) {
    const RawBound upper = zone.bound(id_at<ClockId>(i), ClockId::Zero).raw;
    if (upper != kNoBound) most = std::min(most, Rational(value_of(upper) - clocks_[i]));
  }
  ensure(strict ? least < most : least <= most, "a node's points can wait until its firing zone");
  const Rational delay = strict ? Rational(simplest_between(least * unit_, most * unit_) / unit_) : least;
  for (std::size_t i = 1; i < clocks_.size(); ++i) clocks_[i] += delay;
  waited_ += delay;
}

}  // namespace parapet::timed
