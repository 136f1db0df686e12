#pragma once

#include "abstraction/timed/reachability.h"

namespace parapet::timed {

/// Turns the zones that a Reachability has found into a concrete run at the guide valuation, with the shortest delays.
class Walk {
 public:
  /// A defect does not depend on the time, and its zones may hold only a late start of the timer.
  enum class Timer { Ignored, Kept };

  Walk(const Graph& graph, const ClockSpace& space, Timer timer);

  /// Goes on from `first`, which holds the present state, into its target.
  void follow(const Reachability& search, const Reachability::Node& first);
  void restart_timer() { clocks_.back() = 0; }

  /// The run so far. It ends in a step that only waits if time has passed since the last command.
  Path path() const;
  /// The branch that each command of the run took.
  const std::vector<Arrow>& arrows() const { return arrows_; }
  PlaceIndex place() const { return place_; }
  bool is_in(const Zone& zone) const { return holds(zone, clocks_); }
  /// Whether `zone` holds a state of the run, after `delay`. The timer is ignored.
  bool holds(const Zone& zone, const Path::State& state, const Rational& delay) const;

 private:
  static bool holds(const Zone& zone, const Point& clocks);
  Path::State state() const;
  void wait_for(const Zone& zone);

  const Graph& graph_;
  std::size_t model_clocks_;
  Rational unit_;  ///< Of `clocks_`, `waited_` and the zones.
  PlaceIndex place_ = kStartPlace;
  Point clocks_;     ///< By ClockId.
  Rational waited_;  ///< Since the last command.
  Path path_;
  std::vector<Arrow> arrows_;
};

}  // namespace parapet::timed
