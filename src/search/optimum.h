// The best value over a region (Definition 4.6), or the best value of one parameter at which a requirement holds. With
// uncontrolled parameters, the worst case counts.
#pragma once

#include "search/domain.h"
#include "search/optimisation.h"

namespace parapet::search {

/// At a limit it gives what is proved so far, and throws Undecided only before the search has begun.
OptimumBounds best_value(const Context& context, Direction direction, Domain& domain, const Precision& precision);

/// Likewise, for a fresh domain whose requirement may have thresholds. Afterwards the domain has at least the witness.
OptimumBounds best_constrained_value(const Context& context, Direction direction, Domain& domain,
                                     const Precision& precision);

/// A controlled parameter to optimise, and the direction.
struct Objective : Direction {
  ParameterGroup parameter;
  const Problem* problem = nullptr;

  bool is_probability() const { return parameter.integers.empty(); }
  Variable variable() const { return is_probability() ? parameter.reals.front() : parameter.integers.front(); }
  /// A real clock parameter is neither: its values are dense, but it counts among Problem::integers.
  bool is_integer() const { return !is_probability() && problem->integers[variable()].type != Type::Real; }
  /// Bounds on its values in a region that is not empty.
  ValueBounds range_in(const Region& region) const;
  /// The valuations of `region` at which its value meets `target`, whose bound is a number.
  Region meeting(const Region& region, const Target& target) const;
  /// Of a real objective, at a valuation that meets `target`.
  Candidate candidate(const Valuation& found, const Target& target) const;
};

/// The requirement is well-formed all over the domain. If there is no greatest value, the best one is infinite. At a
/// limit it gives what is proved so far: it does not throw Undecided.
OptimumBounds best_parameter(const Context& context, const Objective& sought, const Requirement& requirement,
                             Domain& domain, const Precision& precision);

/// The clock valuations that do as well as the witness of an optimum (after Corollary 6.11).
struct OptimalSet {
  IntegerSet integers;  ///< It does not limit the uncontrolled parameters more than the region does.
  bool is_complete = false;
};

/// The clock valuations at which the requirement holds, as far as some work finds them. The context's region is
/// well-formed, and has the controlled probability parameters of `witness`, which holds. It does not throw Undecided.
OptimalSet optimal_set(const Context& context, const Requirement& requirement, const Valuation& witness);

}  // namespace parapet::search
