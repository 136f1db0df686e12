// The valuations to choose from: the well-formed ones, and their two groups of parameters.
#pragma once

#include "queries/faults.h"
#include "queries/optimum/lead.h"
#include "queries/scopes.h"

namespace parapet::queries {

/// The parameters outside Job::forall.
ParameterGroup controlled_group(const Job& job);

/// `scope` with the parameters of `group` at their values in `valuation`. It is a product of a set over `group`, which
/// has these values or only one other, and a set over the rest.
Scope fixed_at(const Scope& scope, const ParameterGroup& group, const Valuation& valuation);

/// `valuation`, with the parameters of `group` as in `other`.
Valuation mixed(Valuation valuation, const ParameterGroup& group, const Valuation& other);

/// The valuations that are well-formed, whatever the parameters of Job::forall are. They are found bit by bit, since
/// the survey of an unbounded region may not end.
class Domain {
 public:
  /// Of `job.scope`.
  explicit Domain(const Job& job) : open_{job.scope}, pending_{job.scope} {}
  /// Of a scope that is known to be well-formed.
  explicit Domain(Scope sound) : sound_{std::move(sound)} {}

  const std::vector<Scope>& sound() const { return sound_; }
  const std::vector<Faulty>& faulty() const { return faulty_; }
  /// The clock valuations that are known to be sound at these probability parameters.
  IntegerSet sound_at(const Valuation& valuation) const;

  /// Makes leads of the sound scopes, as they are found. `bound` is asked about the valuations of a scope unseen.
  Feeder feeder(const Aim& aim, std::function<std::vector<LeadPointer>(const Job&, const Scope&)> leads,
                std::function<Rational(const Scope&)> bound);

 private:
  void survey_more(const Job& job);

  std::vector<Scope> sound_;
  std::vector<Faulty> faulty_;
  std::vector<Faulty> surveyed_faults_;  ///< Before Job::forall is eliminated.
  std::vector<Scope> open_;              ///< Not surveyed.
  std::vector<Scope> pending_;           ///< Neither sound nor faulty so far, since a value of Job::forall is open.
  double seconds_ = 0.25;
  Patience patience_;
};

}  // namespace parapet::queries
