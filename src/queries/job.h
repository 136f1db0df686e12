// One property at one point of a sweep, validated and ready to be answered.
#pragma once

#include "search/optimum.h"

namespace parapet::queries {

using namespace search;  // NOLINT(google-build-using-namespace): this layer is the search in the user's terms.

class Sweep;

/// The notes of its monitor end up in Result::notes.
struct Job : Context {
  Accuracy accuracy;             ///< Of a value that is shown.
  bool shows_bounds = false;     ///< Whether that is given as bounds even if it is exact, as with --precision.
  std::shared_ptr<Sweep> sweep;  ///< Null unless the job is one point of a sweep.
  /// For arithmetic over properties or a requirement, with a job for each part. This job is then that of the first.
  std::shared_ptr<const Combination> combination;
  std::vector<Job> parts;
  std::vector<Job> companions;  ///< For Question::companions.
  /// The valuations that are asked about. That is just `region`, unless an item mixes kinds of parameter.
  std::vector<Region> products;
  std::vector<Setting> constants;  ///< The values of `--const` at this point.

  bool has_parameters() const { return !problem->integers.empty() || !problem->reals.empty(); }
  /// For computing a value that is shown: if that is a fraction and takes long, a note names --precision.
  Context hinting_at_precision() const;
  /// Gives it a monitor for the whole question, with an account of work and automata of its own.
  void start(const Monitor& whole);
  /// Work on an unbounded region may never end. Where the user has set no time limit, this sets one.
  void limit_time_if_unbounded();
};

/// Throws InputError if the region is empty, or if `forall` or the precision does not fit.
Job make_job(Question question, const Request& request, const Monitor& monitor);

/// Throws InputError if the region leaves a structural parameter unbounded, or if the engine does not apply.
void require_computable(const Job& job);

/// Throws InputError if the property has no threshold (`needed_by` is the command or option to blame), or if it divides
/// by zero somewhere in the region.
Thresholds thresholds_of(const Job& job, const std::string& needed_by);

/// The job's threshold, or its combination of thresholds. Throws InputError likewise.
Requirement requirement_of(const Job& job, const std::string& needed_by);

/// Of the parts of a requirement that is made of the job's combination, in the order of Job::parts.
std::vector<Verdict> verdicts_as_asked(const Job& job, const Requirement& requirement, const Verdicts& verdicts);

/// The parameter that `option` names, to be optimised. Throws InputError if it cannot be.
Objective objective_named(const Job& job, const std::string& name, Direction direction, const std::string& option);

/// Throws InputError, which names `purpose`, if the job has a combination of properties.
void refuse_combination(const Job& job, const std::string& purpose);

Backend backend_for(SolverChoice choice);

/// Throws InputError unless the text is a positive number of a sane size.
Rational read_precision(const std::string& text);

}  // namespace parapet::queries
