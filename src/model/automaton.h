// The parametric probabilistic timed automaton of a problem: the product of its modules, built on demand.
#pragma once

#include <span>

#include "model/constraint.h"
#include "support/id.h"

namespace parapet {

// Ids count from 0 in the order of first use. Equal conditions, weights, resets and validities share one.
enum class LocationId : std::uint32_t {
  Initial = 0,
  Undefined = UINT32_MAX,  ///< The target of a branch that takes a variable out of range, or has no defined value.
};
enum class ConditionId : std::uint32_t { False = 0, True = 1 };
enum class WeightId : std::uint32_t { One = 0 };
enum class ResetsId : std::uint32_t { None = 0 };
enum class ValidityId : std::uint32_t { Always = 0 };

/// A valuation of the state variables and the query's tallies. `goal`, `running` and `exit` partition the clock
/// valuations; none of them includes the invariant or the deadline.
struct Location {
  ConditionId invariant = ConditionId::True;  ///< As written: that it is convex is not checked here.
  ConditionId goal = ConditionId::False;
  ConditionId running = ConditionId::True;  ///< `stay & !goal`
  ConditionId exit = ConditionId::False;    ///< `!stay & !goal`
};

struct Branch {
  WeightId weight = WeightId::One;  ///< Never the zero function.
  LocationId target = LocationId::Initial;
  ResetsId resets = ResetsId::None;
};

/// A command, or commands that fire together. Branches with one target and the same resets are merged. There is at
/// least one: if no weight has a value other than zero, so that the validity is false, the edge loops.
struct Edge {
  ConditionId guard = ConditionId::True;  ///< As written, not strengthened. Never False.
  ValidityId validity = ValidityId::Always;
  std::span<const Branch> branches;
};

/// An amount of a reward. It is kept among the weights, though it may exceed 1.
struct Payment {
  WeightId amount = WeightId::One;
  ValidityId validity = ValidityId::Always;  ///< Where it is defined, and not negative.
};

/// The property holds where `probability relation bound`.
struct Threshold {
  Relation relation = Relation::AtMost;
  RationalFunction bound;
  Formula defined;  ///< Where `bound`, as written, divides by no zero.
};

/// Locations are found as edges are asked for. What a method returns stays valid as long as the automaton. The `const`
/// methods are safe across threads while no other is running.
///
/// In a dtmc or mdp there are no clocks, and a deadlock has an edge that loops. A location of a dtmc has one edge,
/// which takes each enabled command with equal probability.
class Automaton {
 public:
  /// Puts in `valuation[i]` for each parameter `problem->integers[i]` that `shapes_automaton`, and ignores the other
  /// coordinates. With Roundings::Symbolic it does so only for the structural ones.
  Automaton(std::shared_ptr<const Problem> problem, const std::vector<std::int64_t>& valuation, Monitor monitor,
            Roundings roundings = Roundings::Evaluated);
  Automaton(Automaton&&) noexcept;
  ~Automaton();

  const Problem& problem() const;
  /// Why there is no initial location, if a variable starts out of range. Then nothing else may be asked.
  const std::optional<std::string>& bad_start() const;
  /// The number of clocks, ClockId::Zero aside.
  std::size_t clock_count() const;
  const std::optional<Term>& deadline() const;
  const std::optional<Threshold>& threshold() const;
  /// That of the filter `count`. Its bound is a number.
  Threshold counted_threshold() const;
  /// With Roundings::Symbolic, the terms under `floor` that have been found so far. Unlike all else, the list may move.
  const std::vector<Rounding>& roundings() const;

  /// The number of locations found so far.
  std::size_t location_count() const;
  Location location(LocationId id) const;
  /// Computes the edges once. Throws InputError if a guard, invariant or state formula has no value, or a clock bound
  /// is not whole, and Undecided at a limit, such as that of 50 million locations. The constructor does the same for
  /// the initial location and the deadline.
  std::span<const Edge> edges(LocationId id);
  /// The same edges without keeping them, for a query with no expectation. They last until any edges are asked for.
  std::span<const Edge> passing_edges(LocationId id);
  /// The edges if `edges` has computed them; else none.
  std::span<const Edge> known_edges(LocationId id) const;

  /// The locations from 0 up to this number are the initial ones.
  std::size_t initial_count() const;
  /// If the location is among the states of the property's filter, the one with its variables in which the query
  /// starts.
  std::optional<LocationId> filtered_start(LocationId id);

  /// For a query with an expectation, the mean of what a known edge pays. Its validity includes that of the reward.
  /// Without clocks, the location's reward is part of it.
  WeightId reward(LocationId id, std::size_t edge) const;
  /// Likewise in a pta, what a unit of time in the location pays.
  Payment rate(LocationId id);

  const Condition& condition(ConditionId id) const;
  const std::vector<Reset>& resets(ResetsId id) const;
  const RationalFunction& weight(WeightId id) const;
  /// Where the weights of each of an edge's commands, as written, are defined, not negative, and sum to 1.
  const Formula& validity(ValidityId id) const;
  std::size_t condition_count() const;
  std::size_t weight_count() const;
  std::size_t validity_count() const;

  /// The values of Program::variables.
  std::vector<std::int64_t> values(LocationId id) const;
  /// `s=1 & !sent`
  std::string describe(LocationId id) const;
  /// The commands of `edges(id)[edge]` in the user's words, each with its place in the file.
  std::string describe(LocationId id, std::size_t edge) const;
  /// Why a branch leads to LocationId::Undefined: `s becomes 3, outside 0..2`.
  std::string describe_undefined(LocationId id, std::size_t edge, std::size_t branch) const;
  /// Why the edge's validity fails at `point`: `the weights sum to 2/3`.
  std::string describe_invalid(LocationId id, std::size_t edge, const RealPoint& point) const;

 private:
  struct Data;
  std::unique_ptr<Data> data_;
};

}  // namespace parapet
