// Either kind of query as one question: the greatest probability of reaching some targets.
#pragma once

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
};

/// `deadline` bounds the timer, if the space has a deadline.
Objective make_objective(Graph graph, const ClockSpace& space, const std::optional<Bound>& deadline,
                         const Monitor& monitor);

/// The space's deadline at the guide, as a bound on a timer that starts at 0.
std::optional<Bound> deadline_bound(const ClockSpace& space);

/// Whether a plain zone holds the point where all clocks are 0.
bool holds_origin(const Zone& zone);

/// In which order nodes are expanded: a node comes after those that its value rests on, as far as cycles allow.
struct Priority {
  std::uint32_t component;
  RawBound urgency;  ///< Less for zones that lie later on the timer.
  std::uint32_t rank;

  auto operator<=>(const Priority&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it
};

Priority priority_of(const Objective& objective, PlaceIndex place, const Zone& zone);

}  // namespace parapet::timed
