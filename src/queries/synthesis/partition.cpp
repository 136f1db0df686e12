#include "queries/synthesis/partition.h"

#include "queries/monotone.h"
#include "queries/synthesis/judge.h"
#include "queries/synthesis/walk.h"

namespace parapet::queries {
namespace {

constexpr double kSecondsToSurveyUnbounded = 2;

/// Where all is well-formed, only the worst values of the monotone parameters of Job::forall count.
void walk_worst_cases(const Job& job, const Scope& scope, const Target& target, Findings& findings) {
  const Job limited = scope.integers.is_bounded() ? job : job.under(job.monitor().within(kSecondsToSurveyUnbounded));
  const FaultSurvey survey = survey_faults(limited, {scope});
  findings.partition.add({.faulty = survey.faulty});
  for (const Scope& sound : survey.well_formed) {
    const IntegerSet worst = frontier(*job.problem, sound.integers, opposite(target).side(), controlled_integers(job));
    walk_verdicts(job, {worst, sound.reals}, Soundness::Proved, target, findings);
  }
  for (const Scope& rest : survey.open) walk_verdicts(job, rest, Soundness::Open, target, findings);
}

}  // namespace

void Partition::add(const Partition& other) {
  holds.insert(holds.end(), other.holds.begin(), other.holds.end());
  fails.insert(fails.end(), other.fails.begin(), other.fails.end());
  faulty.insert(faulty.end(), other.faulty.begin(), other.faulty.end());
  open.insert(open.end(), other.open.begin(), other.open.end());
  if (!other.reason.empty()) reason = other.reason;
}

Partition exact_partition(const Job& job, const std::string& needed_by) {
  Findings findings;
  try {
    for (const ThresholdClass& part : thresholds(job, needed_by)) {
      const Scope scope{part.integers, job.scope.reals};
      if (job.forall.integers.empty()) {
        walk_verdicts(job, scope, Soundness::Open, holding(part.threshold), findings);
      } else {
        walk_worst_cases(job, scope, holding(part.threshold), findings);
      }
    }
  } catch (const Undecided& limit) {
    return {.open = {job.scope}, .reason = limit.what()};
  }
  return eliminated(job, std::move(findings));
}

}  // namespace parapet::queries
