// Either kind of query as one question: the greatest probability of reaching some targets.
#pragma once

#include "abstraction/timed/decided.h"
#include "abstraction/timed/divergence.h"

namespace parapet::timed {

/// For Pmax the targets are the goal. For Pmin they are all that rules the goal out: an exit, a missed deadline, and
/// with no deadline the refuge.
struct Objective {
  Graph graph;  ///< Its guards are cut to the deadline, so some may be empty.
  std::vector<Federation> targets;
  std::vector<Federation> avoided;  ///< What a delay keeps out of.
  Extremum extremum = Extremum::Max;
  std::optional<ClockId> timer;  ///< If there is a deadline.
  std::optional<Refuge> refuge;  ///< For Pmin with no deadline.
  bool complemented = false;     ///< Whether the property's probability is 1 minus the one of the targets.
  std::int64_t deadline = 0;     ///< At the guide, if there is a timer.
  /// Whether a run can circle until the deadline. The search then goes from the deadline back to the start of time,
  /// rather than from one component of the graph to the next.
  bool goes_by_time = false;
  DecidedValuations decided;  ///< Those that a search need not look at. It adds to a copy.
};

/// `deadline` bounds the timer, if the space has a deadline.
Objective make_objective(Graph graph, const ClockSpace& space, const std::optional<Bound>& deadline,
                         const Monitor& monitor);

/// The space's deadline at the guide, as a bound on a timer that starts at 0.
std::optional<Bound> deadline_bound(const ClockSpace& space);

/// Likewise for the space's own deadline, where only the start with all clocks at 0 counts. The zones are plain. If no
/// run can miss the deadline and still reach the goal, the deadline is dropped.
Objective make_objective_from_origin(Graph graph, const ClockSpace& space, const Monitor& monitor);

/// Whether a plain zone holds the point where the last clock, which is the timer if there is one, shows `time`, and all
/// others are 0.
bool holds_start(const Zone& zone, std::int64_t time);
inline bool holds_origin(const Zone& zone) { return holds_start(zone, 0); }

/// In which order nodes are expanded: a node comes after those that its value rests on, as far as cycles allow.
struct Priority {
  /// The component. A search that goes by time puts a number before it that is less for zones that lie later.
  std::pair<std::int64_t, std::int64_t> level;
  std::uint32_t rank;

  auto operator<=>(const Priority&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it
  /// Whether it comes before the end of the other's level.
  bool is_within(const Priority& other) const { return level <= other.level; }
};

/// The share of the time until the deadline that comes before `priority`, in a search that goes by time.
double share_before(const Objective& objective, const Priority& priority);

Priority priority_of(const Objective& objective, PlaceIndex place, const Zone& zone);

}  // namespace parapet::timed
