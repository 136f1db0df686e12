// A question with its parameters classed, and its property and region in normal form.
#pragma once

#include "language/question.h"
#include "logic/formula.h"

namespace parapet {

/// Which change of a parameter can only relax the constraints that it occurs in.
enum class Relaxing { Unused, Growth, Fall, Neither };

/// Where a clock parameter occurs, and which way it pushes there.
struct Effects {
  Relaxing model = Relaxing::Unused;  ///< Guards and invariants.
  Relaxing query = Relaxing::Unused;  ///< Query::stay, Query::goal and the deadline.
  bool assigned = false;              ///< It occurs in a clock assignment.
  bool only_in_deadline = false;
};

struct IntegerParameter {
  enum class Kind {
    Lower,       ///< A clock parameter whose fall relaxes all its constraints.
    Upper,       ///< One whose growth does, or that occurs only in the region.
    Clock,       ///< Any other clock parameter.
    Structural,  ///< It shapes the automaton, so its values are enumerated. So is the step bound of a dtmc or mdp.
  };
  std::string name;
  Type type = Type::Int;  ///< If it is Real, a valuation gives its numerator over Problem::denominator.
  Kind kind = Kind::Clock;
  Effects effects;
  std::uint32_t constant = 0;  ///< Counts in Program::parameters.
  /// Whether it is a clock parameter under `floor` or `ceil`. Only polyhedral zones keep it symbolic.
  bool is_rounded = false;
  Rational least;  ///< With `greatest`, a range around its values in the region.
  std::optional<Rational> greatest;
};

inline bool is_structural(const IntegerParameter& parameter) {
  return parameter.kind == IntegerParameter::Kind::Structural;
}

/// Whether an Automaton has the parameter's value put in, unless it keeps roundings symbolic.
inline bool shapes_automaton(const IntegerParameter& parameter) {
  return is_structural(parameter) || parameter.is_rounded;
}

struct RealParameter {
  std::string name;
  std::uint32_t constant = 0;  ///< Counts in Program::parameters.
};

enum class Strictness { Strict, Weak };

/// Without clocks: a sum that is kept along each run, as a part of its locations. The goal counts only while the sum
/// meets both bounds, and a run exits once it is above the upper one.
struct Tally {
  std::optional<std::uint32_t> reward;  ///< Counts in Program::rewards. Without one, the steps are counted.
  std::optional<Property::Bound> lower;
  std::optional<Property::Bound> upper;
};

/// The expected reward that a query asks for in place of a probability.
struct Expectation {
  enum class Kind {
    UntilGoal,  ///< A run that misses the goal is worth infinity.
    LastState,  ///< Likewise, but only the state from which the first tally meets its bounds pays.
    Total,      ///< Of the whole run. There is no goal.
  };
  Kind kind = Kind::UntilGoal;
  std::uint32_t reward = 0;  ///< Counts in Program::rewards.
};

/// The property's probability is the `extremum` of `stay U goal`, or 1 minus that if `complemented`. In `stay` and
/// `goal`, Op::IsInitial speaks of the location alone.
struct Query {
  Extremum extremum = Extremum::Max;
  bool complemented = false;
  Expression stay;
  Expression goal;
  Expression deadline;  ///< Null if there is none.
  Strictness deadline_strictness = Strictness::Weak;

  std::vector<Tally> tallies;
  /// If there is one, there is no deadline, and the query is complemented with the opposite extremum: the greatest
  /// reward is ill-formed where Pmin is, and moves with the clock parameters as 1 minus Pmin does.
  std::optional<Expectation> expectation;
  /// For `A F` and `E G`, which speak of every run: the scheduler also picks a branch, among those of non-zero weight.
  bool branches_are_choices = false;
};

/// What a state counts as in which time stops, and no command is enabled.
enum class Timelocks { IllFormed, DeadEnds };

struct Problem {
  Program program;
  Property property;  ///< As the user stated it.
  Query query;
  Timelocks timelocks = Timelocks::IllFormed;
  /// Each Term is this multiple of the clock bound, deadline or clock value that it stands for, and so is whole.
  std::int64_t time_scale = 1;

  /// The probability parameters. Variable i of every weight and real formula is `reals[i]`.
  std::vector<RealParameter> reals;
  Box real_box;            ///< With `real_condition`, the region's part over `reals`.
  Formula real_condition;  ///< What the box does not say.

  /// The clock and structural parameters. Variable i of every term and integer formula is `integers[i]`.
  std::vector<IntegerParameter> integers;
  Formula integer_region;  ///< Its atoms are linear. It gives each parameter a lower bound.
  /// With real clock parameters, the last of `integers` is their common denominator. See model/real_clocks.h.
  std::optional<Variable> denominator;

  /// The items of the region that join conditions on both kinds of parameter, as `D<=3 | p>=1/2` does. Its variables
  /// are those of `joint_names`, and no atom has both kinds. Unless it is true, the region is smaller than the product
  /// of the sets above.
  Formula mixed_condition;

  /// The defaults, such as `r<=1`, that Reading::Format1 keeps although the region replaces them.
  std::vector<std::string> format_1_limits;

  /// Whether the value is made of those of several states, by Property::filter. Then the query has no deadline.
  bool is_filtered() const;
  /// Whether the value lies between 0 and 1. Any other is at least 0, and may be infinite.
  bool is_probability() const;
  /// Whether certificates of format 1 know this kind of property: a `P` of `F`, `U` or `G` with at most a deadline.
  bool fits_format_1() const;
  std::vector<std::string> real_names() const;
  std::vector<std::string> integer_names() const;
  /// Those of `reals`, and then those of `integers`.
  std::vector<std::string> joint_names() const;
};

/// A certificate of format 1 keeps the meaning that it was written with: an `int` is never negative, and only a
/// comparison of a bare `double` with a number replaces an end of its default range. Clock bounds are whole, and so is
/// a `double` that occurs only in them; a parameter under `floor` or `ceil` is structural.
enum class Reading { Current, Format1 };

/// Throws InputError for what is outside the semantics, such as a clock bound that depends on a probability parameter.
/// Whether the region is empty, or leaves a structural parameter unbounded, is left to the caller.
std::shared_ptr<const Problem> make_problem(Question question, const Monitor& monitor,
                                            Reading reading = Reading::Current,
                                            Timelocks timelocks = Timelocks::IllFormed);
/// Likewise, one for the property or for each part of its combination, and then for each part of each companion. All
/// have the same valuations and region, but the kinds and effects of their integers are their own.
std::vector<std::shared_ptr<const Problem>> make_problems(Question question, const Monitor& monitor,
                                                          Reading reading = Reading::Current,
                                                          Timelocks timelocks = Timelocks::IllFormed);

/// A formula over Problem::integers, in the variables of Problem::joint_names.
Formula among_reals(const Problem& problem, const Formula& over_integers);
/// The converse. An atom over Problem::reals counts as true.
Formula about_integers(const Problem& problem, const Formula& joint);

/// Where a requirement holds. The atom `x>0` says that the part with the variable's number holds, `x<=0` that it fails.
Formula requirement_formula(const Combination& requirement);

}  // namespace parapet
