#include "queries/faults.h"

#include "queries/scopes.h"
#include "queries/wording.h"

namespace parapet::queries {
namespace {

/// Adds the parts of `abstraction` to `survey`, up to the first fault if that is enough.
void survey_parts(const Job& job, Abstraction& abstraction, SurveyUntil until, const Patience& patience,
                  FaultSurvey& survey) {
  while (until == SurveyUntil::End || survey.faulty.empty()) {
    const std::optional<Part> part = abstraction.next(job.decider);
    if (!part) return;
    const Scope scope{part->settled, part->face};
    if (const Fault* fault = std::get_if<Fault>(&part->content)) {
      survey.faulty.push_back({scope, *fault});
    } else {
      survey.well_formed.push_back(scope);
    }
    job.monitor().progress(std::nullopt,
                           "well-formedness: " + counted(survey.faulty.size() + survey.well_formed.size(), "part"));
    if (!all_bounded(abstraction.remaining())) patience.check(job.monitor());
  }
}

}  // namespace

FaultSurvey survey_faults(const Job& job, const std::vector<Scope>& scopes, SurveyUntil until) {
  const Stopwatch clock;
  const Patience patience;
  FaultSurvey survey;
  for (const Scope& scope : scopes) {
    Abstraction abstraction = job.abstraction(scope, AbstractionOptions::Product::WellFormedness);
    try {
      survey_parts(job, abstraction, until, patience, survey);
      if (until == SurveyUntil::End || survey.faulty.empty()) continue;
    } catch (const Undecided& limit) {
      survey.reason = limit.what();
    }
    for (Scope& rest : abstraction.remaining()) survey.open.push_back(std::move(rest));
  }
  log_stage(job.monitor(), clock,
            "well-formedness: " + counted(survey.well_formed.size(), "sound part") + ", " +
                counted(survey.faulty.size(), "fault"));
  survey.well_formed = survey.faulty.empty() && survey.open.empty() ? scopes : merged_by_face(survey.well_formed);
  return survey;
}

void note_skipped(const Job& job, const std::vector<Faulty>& faulty) {
  if (faulty.empty()) return;
  std::vector<Scope> scopes;
  scopes.reserve(faulty.size());
  for (const Faulty& part : faulty) scopes.push_back(part.scope);
  job.monitor().note("the ill-formed valuations with " + describe_where(job.wrapping_up(), scopes) +
                     " are skipped; one of them: " + faulty.front().fault.reason);
}

}  // namespace parapet::queries
