// The question behind every verdict: is there a valuation at which the probability meets a target?
#pragma once

#include "pmdp/lifting.h"
#include "queries/job.h"

namespace parapet::queries {

/// `probability relation bound`, for an inequality and a bound that is defined all over the scope.
struct Target {
  Relation relation = Relation::Greater;
  RationalFunction bound;

  /// Side::Upper if high probabilities meet it.
  Side side() const {
    return relation == Relation::Greater || relation == Relation::AtLeast ? Side::Upper : Side::Lower;
  }
  bool is_met(const Rational& probability, const Point& reals) const;
  /// The same target in terms of the value of the system's root.
  Target for_root_of(const System& system) const;
};

struct Valuation {
  IntegerPoint integers;
  RealPoint reals;
};

/// Well-formed valuations, and what is sought among them.
struct Quest {
  Scope scope;
  Target target;
};

/// A valuation that meets the target of its quest, or nothing if it is proved that there is none. Scopes may be empty
/// or unbounded. Follows Job::method. Throws Undecided. The valuation may have large clock values: see `confirm`.
std::optional<Valuation> find_valuation(const Job& job, const std::vector<Quest>& quests);

struct Confirmed {
  Valuation valuation;
  std::optional<Rational> probability;  ///< If the valuation is rational.
};

/// Makes a witness of what `find_valuation` found: lowers its clock values as far as its quest allows, and computes the
/// probability there afresh. Throws InternalError if that does not meet the target.
Confirmed confirm(const Job& job, const std::vector<Quest>& quests, const Valuation& found);

}  // namespace parapet::queries
