// The query `check`: does the threshold hold at every valuation, or at some?
#include "queries/dispatch.h"
#include "queries/forall.h"
#include "queries/scopes.h"
#include "queries/search.h"
#include "queries/sweep.h"
#include "queries/wording.h"

namespace parapet {
namespace queries {
namespace {

constexpr double kSecondsOfFirstSurvey = 0.5;
constexpr double kSecondsForHint = 1;

Check unknown_check(const std::string& reason) { return {.verdict = Verdict::Unknown, .reason = reason}; }

Check ill_formed_check(const Job& job, const Fault& fault) {
  return {
      .verdict = Verdict::IllFormed, .witness = to_witness(job, fault.integers, fault.reals), .reason = fault.reason};
}

/// A witness refutes the threshold for Quantifier::Every, and meets it for Quantifier::Some.
Target witness_target(const Threshold& threshold, Quantifier quantifier) {
  return {quantifier == Quantifier::Every ? negation(threshold.relation) : threshold.relation, threshold.bound};
}

Check with_witness(const Job& job, const Confirmed& witness, Quantifier quantifier) {
  return {.verdict = quantifier == Quantifier::Every ? Verdict::Fails : Verdict::Holds,
          .witness = to_witness(job, witness.valuation.integers, witness.valuation.reals),
          .value = witness.probability ? std::optional(to_number(*witness.probability)) : std::nullopt};
}

std::optional<Confirmed> find_witness(const Job& job, const std::vector<ThresholdClass>& classes,
                                      const std::vector<Scope>& well_formed, Quantifier quantifier) {
  std::vector<Quest> quests;
  for (const Scope& scope : well_formed) {
    for (const ThresholdClass& part : classes) {
      quests.push_back({{scope.integers & part.integers, scope.reals}, witness_target(part.threshold, quantifier)});
    }
  }
  const std::optional<Valuation> found = find_valuation(job, quests);
  return found ? std::optional(confirm(job, quests, *found)) : std::nullopt;
}

/// With no parameter left, one run tells all.
Check check_point(const Job& job, const Threshold& threshold, Quantifier quantifier) {
  const auto swept = job.sweep ? job.sweep->value_at(job) : std::nullopt;
  const std::variant<Rational, Fault> probability = swept ? swept->front().value.at({}) : job.probability_at({}, {});
  if (const Fault* fault = std::get_if<Fault>(&probability)) return ill_formed_check(job, *fault);
  const auto& value = std::get<Rational>(probability);
  if (witness_target(threshold, quantifier).is_met(value, {})) return with_witness(job, {{}, value}, quantifier);
  return {.verdict = quantifier == Quantifier::Every ? Verdict::Holds : Verdict::Fails, .value = to_number(value)};
}

/// Why nothing can be said while well-formedness is open, and what is known all the same.
std::string open_survey_reason(const Job& job, const std::vector<ThresholdClass>& classes, const FaultSurvey& survey) {
  const Job last = job.wrapping_up();
  std::string reason = survey.reason + "; well-formedness is open";
  if (survey.well_formed.empty()) return reason;
  reason += " where " + describe_where(last, survey.open);
  try {
    const Job brief = last.under(last.monitor().within(kSecondsForHint));
    const std::optional<Confirmed> witness = find_witness(brief, classes, survey.well_formed, Quantifier::Every);
    if (!witness) return reason + "; elsewhere the threshold holds";
    return reason + "; the threshold fails at " +
           describe_valuation(*job.problem, witness->valuation.integers, witness->valuation.reals);
  } catch (const Undecided&) {
    return reason;
  }
}

Check check_every(const Job& job, const std::vector<ThresholdClass>& classes) {
  const FaultSurvey survey = survey_faults(job, {job.scope}, SurveyUntil::FirstFault);
  if (!survey.faulty.empty()) return ill_formed_check(job, survey.faulty.front().fault);
  if (!survey.open.empty()) return unknown_check(open_survey_reason(job, classes, survey));
  const std::optional<Confirmed> witness = find_witness(job, classes, survey.well_formed, Quantifier::Every);
  return witness ? with_witness(job, *witness, Quantifier::Every) : Check{.verdict = Verdict::Holds};
}

/// The survey of an unbounded region may not end, so it takes turns with the search of what it has cleared.
Check check_some(const Job& job, const std::vector<ThresholdClass>& classes) {
  const Patience patience;
  std::vector<Scope> open = {job.scope};
  std::vector<Faulty> faulty;
  std::optional<Confirmed> witness;
  bool any_well_formed = false;
  for (double seconds = kSecondsOfFirstSurvey; !open.empty() && !witness; seconds *= 2) {
    job.monitor().check();
    const Job turn = all_bounded(open) ? job : job.under(job.monitor().within(seconds));
    FaultSurvey survey = survey_faults(turn, open);
    const bool gave_up = !survey.open.empty() && !turn.monitor().stopped();
    faulty.insert(faulty.end(), survey.faulty.begin(), survey.faulty.end());
    any_well_formed = any_well_formed || !survey.well_formed.empty();
    witness = find_witness(job, classes, survey.well_formed, Quantifier::Some);
    open = std::move(survey.open);
    if (!witness && gave_up) return unknown_check(survey.reason);
    if (!witness && !all_bounded(open)) patience.check(job.monitor());
  }
  if (!any_well_formed) return ill_formed_check(job, faulty.front().fault);
  note_skipped(job, faulty);
  return witness ? with_witness(job, *witness, Quantifier::Some) : Check{.verdict = Verdict::Fails};
}

Check check_job(const Job& job, Quantifier quantifier) {
  const std::vector<ThresholdClass> classes = thresholds(job, "check");
  if (!job.forall.empty()) return check_exists_forall(job);
  if (!job.has_parameters() && job.method == Method::Auto)
    return check_point(job, classes.front().threshold, quantifier);
  return quantifier == Quantifier::Every ? check_every(job, classes) : check_some(job, classes);
}

}  // namespace
}  // namespace queries

std::vector<Result> check(const Model& model, const Request& request, Quantifier quantifier, const Control& control) {
  if (quantifier == Quantifier::Every) queries::refuse_forall(request, "check without --exists");
  const auto answer = [&](const queries::Job& job) { return queries::check_job(job, quantifier); };
  return queries::dispatch(model, request, control, {answer, queries::unknown_check});
}

}  // namespace parapet
