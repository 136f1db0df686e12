// One property at one point of a sweep, validated and ready to be answered.
#pragma once

#include "abstraction/abstraction.h"
#include "parapet/parapet.h"

namespace parapet::queries {

class Sweep;

/// Some of a problem's parameters, as positions in Problem::integers and Problem::reals.
struct ParameterGroup {
  std::vector<Variable> integers;
  std::vector<Variable> reals;

  bool empty() const { return integers.empty() && reals.empty(); }
  bool has_integer(Variable variable) const;
  bool has_real(Variable variable) const;
};

/// Copies are cheap and share `automata`, so they are for one thread: another one needs `forked()`.
struct Job {
  std::shared_ptr<const Problem> problem;
  Scope scope;            ///< The region. It is not empty.
  ParameterGroup forall;  ///< No item of the region mixes these with the others.
  EngineKind engine = EngineKind::Backwards;
  Method method = Method::Auto;
  Decider decider;
  std::shared_ptr<Automata> automata;
  std::shared_ptr<Sweep> sweep;    ///< Null unless the job is one point of a sweep.
  std::vector<Setting> constants;  ///< The values of `--const` at this point.

  /// Its notes end up in Result::notes.
  const Monitor& monitor() const { return decider.monitor(); }
  bool has_parameters() const { return !problem->integers.empty() || !problem->reals.empty(); }

  /// The same job under other limits, such as `monitor().within(1)`.
  Job under(Monitor other) const;
  /// The same job for another thread, with automata of its own and one thread to use.
  Job forked() const;
  /// For assembling an answer: this job if it has time left, else the same with fresh, short limits and no notes.
  Job wrapping_up() const;
  Abstraction abstraction(const Scope& part, AbstractionOptions::Product product,
                          const std::vector<Variable>& infinite = {}) const;
  std::variant<Rational, Fault> probability_at(const IntegerPoint& integers, const Point& reals) const;
};

/// Throws InputError if the region is empty, or if `forall` does not fit.
Job make_job(Question question, const Request& request, const Monitor& monitor);

/// Throws InputError if the region leaves a structural parameter unbounded, or if the engine does not apply.
void require_computable(const Job& job);

/// The parameter of this name. Throws InputError, which names `option`, if there is none.
ParameterGroup parameter_named(const Problem& problem, const std::string& name, const std::string& option);

/// The non-empty slices of `integers` in each of which all structural parameters are fixed, in lexicographic order.
std::vector<IntegerSet> structural_slices(const Job& job, const IntegerSet& integers);

/// Valuations that share a threshold.
struct ThresholdClass {
  IntegerSet integers;
  Threshold threshold;
};

/// They partition the region's integers; there are several only if the threshold uses a structural parameter. Throws
/// InputError if the property has no threshold (`needed_by` is the command or option to blame), or if it divides by
/// zero somewhere in the region.
std::vector<ThresholdClass> thresholds(const Job& job, const std::string& needed_by);

}  // namespace parapet::queries
