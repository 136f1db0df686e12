// The share of the region that an answer decides.
#pragma once

#include "queries/job.h"
#include "regions/volume.h"

namespace parapet::queries {

/// Integer parameters are counted, and the others measured. Those of Job::forall play no part.
class RegionMeasure {
 public:
  /// An unbounded parameter is counted to far beyond the simplest valuations of `landmarks`.
  RegionMeasure(const Job& job, const std::vector<Scope>& landmarks);

  /// At least the share of the region that is in `scope`.
  double share_of(const Scope& scope) const;

 private:
  Job job_;
  regions::Measure reals_;
  IntegerSet window_;
  Integer count_;
};

/// The coverage to report if at most this share is open. It is below 1, since something is.
double coverage_without(double open_share);

/// At most this share of the scope is open.
struct OpenShare {
  Scope scope;
  double share = 1;
};

std::vector<OpenShare> wholly_open(const std::vector<Scope>& scopes);

/// At most the share of the region that is decided, where something is not.
double coverage_of(const Job& job, const std::vector<OpenShare>& open);

}  // namespace parapet::queries
