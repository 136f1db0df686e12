// Which nodes hold the start depends on the clock parameters. Here their valuations are classed by that.
#pragma once

#include <map>

#include "abstraction/run.h"
#include "abstraction/timed/clock_space.h"
#include "regions/floors.h"

namespace parapet::timed {

/// How a run treats the deadline.
///
/// Only `timer - deadline` matters, so a run for the latest deadline also answers every earlier one, by starting the
/// timer that much later. A parameter that occurs only in the deadline then need not be symbolic.
struct DeadlinePlan {
  std::optional<std::int64_t> latest;  ///< If the run is for this deadline, with the timer starting late.
  std::vector<Variable> absorbed;      ///< The parameters that only the timer's start depends on.
};

/// There is a plan only if the run is to answer several deadlines at once.
DeadlinePlan plan_deadline(const RunInput& input);

/// The clock parameters that have several values, and that the zones may depend on.
std::vector<Variable> symbolic_parameters(const RunInput& input, const DeadlinePlan& plan);

/// Half-spaces over the parameters, and after them over the automaton's roundings.
using StartCondition = std::vector<HalfSpace>;

/// The valuations at which `zone` holds the start. Nothing if evidently there are none.
std::optional<StartCondition> start_condition(const Zone& zone, const ClockSpace& space, const DeadlinePlan& plan);

/// Those of `valuations` at which any of `zones` holds the start.
IntegerSet starting_in(std::span<const Zone> zones, const IntegerSet& valuations, const ClockSpace& space,
                       const DeadlinePlan& plan, const Monitor& monitor);

/// Each state of the start place in `zone` has `value`, unless an earlier zone holds it.
struct StartValue {
  Zone zone;
  Rational value;
};

/// Valuations, by the value that they have.
using ValueClasses = std::map<Rational, IntegerSet>;

/// `starts` has the best first, and any other state has the value 0.
ValueClasses class_by_value(IntegerSet valuations, const std::vector<StartValue>& starts, const ClockSpace& space,
                            const DeadlinePlan& plan, const Monitor& monitor);

struct StartClass {
  IntegerSet valuations;
  std::vector<std::size_t> holding;  ///< The conditions that hold on all of them.
};

/// Partitions `valuations` by which of `conditions` hold.
std::vector<StartClass> class_by_start(IntegerSet valuations, const std::vector<StartCondition>& conditions,
                                       const ClockSpace& space, const Monitor& monitor);

}  // namespace parapet::timed
