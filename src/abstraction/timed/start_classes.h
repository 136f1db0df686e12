// Which nodes hold the start depends on the clock parameters. Here their valuations are classed by that.
#pragma once

#include "abstraction/timed/clock_space.h"

namespace parapet::timed {

/// How a run treats the deadline.
///
/// Only `timer - deadline` matters, so a run for the latest deadline also answers every earlier one, by starting the
/// timer that much later. A parameter that occurs only in the deadline then need not be symbolic.
struct DeadlinePlan {
  std::optional<std::int64_t> latest;  ///< If the run is for this deadline, with the timer starting late.
  std::vector<Variable> absorbed;      ///< The parameters that only the timer's start depends on.
};

DeadlinePlan plan_deadline(const Automaton& automaton, const IntegerSet& valuations,
                           const std::vector<Variable>& infinite);

/// The valuations at which `zone` holds the start, as a polyhedron. Nothing if evidently there are none.
std::optional<std::vector<HalfSpace>> start_condition(const Zone& zone, const ClockSpace& space,
                                                      const DeadlinePlan& plan);

struct StartClass {
  IntegerSet valuations;
  std::vector<std::size_t> holding;  ///< The conditions that hold on all of them.
};

enum class Wanted { First, All };

/// Partitions `valuations` by the first of `conditions` that holds, or by all that do.
std::vector<StartClass> class_by_start(IntegerSet valuations, const std::vector<std::vector<HalfSpace>>& conditions,
                                       Wanted wanted, const Monitor& monitor);

}  // namespace parapet::timed
