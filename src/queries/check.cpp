// The query `check`: does the requirement hold at every valuation, or at some?
#include "queries/dispatch.h"
#include "queries/sweep.h"
#include "queries/trace.h"
#include "queries/witness.h"
#include "queries/wording.h"
#include "search/domain.h"
#include "search/requirement_search.h"
#include "search/well_formedness.h"
#include "support/tuning.h"

namespace parapet {
namespace queries {
namespace {

Check unknown_check(const std::string& reason) { return {.verdict = Verdict::Unknown, .reason = reason}; }

Check ill_formed_check(const Job& job, const Fault& fault) {
  return {
      .verdict = Verdict::IllFormed, .witness = to_witness(job, {fault.integers, fault.reals}), .reason = fault.reason};
}

/// The verdict of one rational valuation, with its value unless a limit comes after the verdict is clear. Throws
/// Undecided.
Check check_threshold_at(const Job& job, const Context& context, const Target& holding, const IntegerPoint& integers,
                         const Point& reals) {
  const auto verdict_of = [&](const ValueBounds& value) {
    return holding.is_met(value, reals)             ? Verdict::Holds
           : holding.negated().is_met(value, reals) ? Verdict::Fails
                                                    : Verdict::Unknown;
  };
  std::optional<ValueBounds> value = job.sweep && !job.has_parameters() ? job.sweep->number_at(job) : std::nullopt;
  std::optional<Fault> fault;
  const auto is_decided = [&] { return fault || (value && verdict_of(*value) != Verdict::Unknown); };
  const auto narrow = [&](const ValueBounds& to) {
    value = value ? ValueBounds{std::max(value->lower, to.lower), std::min(value->upper, to.upper)} : to;
  };
  const auto compute = [&](const Context& turn, const Accuracy& accuracy) {
    const auto found = turn.value_at(integers, reals, accuracy, [&](const Interval& bounds) {
      narrow({bounds.lower, bounds.upper});
      report_value(job.monitor(), bounds);
    });
    std::holds_alternative<Fault>(found) ? void(fault = std::get<Fault>(found)) : narrow(std::get<ValueBounds>(found));
  };
  const Accuracy for_verdict = holding.accuracy_at(reals);
  Accuracy for_value = job.accuracy;
  if (!for_value.is_exact()) for_value.threshold = for_verdict.threshold;
  if (!is_decided()) {
    // The digits that text shows beside a verdict are not worth a wait.
    const bool is_optional = !job.accuracy.is_exact() && !job.shows_bounds;
    const bool has_value = context.attempt(is_optional ? tuning::kWorkForDigits : kEndlessTicks,
                                           [&](const Context& turn) { compute(turn, for_value); });
    if (!is_decided()) compute(context, for_verdict);
    if (!has_value && !is_optional && !fault) {
      job.monitor().note("the value is left out: " +
                         job.monitor().limit_reached().value_or("it could not be computed"));
      return {.verdict = verdict_of(*value)};
    }
  }
  if (fault) return ill_formed_check(job, *fault);
  Check check{.verdict = verdict_of(*value)};
  std::tie(check.value, check.bounds) = shown(job, *value);
  return check;
}

/// Likewise for a requirement, with a value for each of its thresholds.
Check check_at(const Job& job, const Requirement& requirement, double grace, const IntegerPoint& integers,
               const Point& reals) {
  Check check;
  Verdicts known = requirement.nothing_known();
  for (std::size_t i = 0; i < known.size(); ++i) {
    const Requirement::Part& part = requirement.parts()[i];
    const Job& own = job.combination ? job.parts[part.origin] : job;
    const Context context = own.hinting_at_precision().with_grace_period(grace);
    Check found = check_threshold_at(own, context, holding_at(part.thresholds, integers), integers, reals);
    if (!job.combination || found.verdict == Verdict::IllFormed) return found;
    known[i] = found.verdict;
    check.parts.resize(job.parts.size());
    check.parts[part.origin] = {part.is_negated ? other_than(found.verdict) : found.verdict, found.value, found.bounds};
  }
  check.verdict = requirement.verdict_given(known);
  return check;
}

/// The answer for a valuation that is proved to have `verdict`. Its value is computed afresh, which checks it.
Check with_witness(const Job& job, const Requirement& requirement, Verdict verdict, const Valuation& found) {
  const auto own = std::ranges::find_if(
      job.products, [&](const Region& product) { return product.integers.contains(found.integers); });
  ensure(own != job.products.end(), "a witness is in the region");
  const Valuation witness = simplified(job.with_region(*own), requirement, verdict, found);
  const std::optional<Point> reals = rational_point(witness.reals);
  Check check{.verdict = verdict};
  if (reals && job.forall.empty()) {
    try {
      check = check_at(job, requirement, tuning::kGraceForWitness, witness.integers, *reals);
      ensure(check.verdict == verdict, "a witness has the verdict that it stands for");
    } catch (const Undecided& limit) {
      job.monitor().note(std::string("the witness is proved, but its value is not computed a second time: ") +
                         limit.what());
    }
  } else {
    recheck(job, requirement, verdict, witness);
  }
  check.witness = to_witness(job, witness);
  return check;
}

std::optional<Valuation> find_failure(Context context, const Requirement& requirement,
                                      const std::vector<Region>& regions) {
  context.explains_eliminations = true;
  return RequirementSearch(!requirement).find(context, regions);
}

/// Why nothing can be said while well-formedness is open, and what is known all the same.
std::string why_open(const Job& job, const Requirement& requirement, const Partition<WellFormed>& checked) {
  std::string reason = checked.reason + "; well-formedness is open";
  if (checked.decided.empty()) return reason;
  std::string hint;
  job.with_grace_period(tuning::kGraceForBounds).attempt(tuning::kSpareWork, [&](const Context& last) {
    const std::optional<Valuation> failure = find_failure(last, requirement, regions_of(checked.decided));
    hint = failure ? "; the threshold fails at " + describe_valuation(*job.problem, failure->integers, failure->reals)
                   : "; elsewhere the threshold holds";
  });
  return reason + " where " + describe_where(job, regions_of(checked.open)) + hint;
}

Check check_every(const Job& job, const Requirement& requirement, const Request& request) {
  Partition<WellFormed> checked;
  std::vector<Region> cleared = job.products;
  for (const Requirement::Part& part : requirement.parts()) {
    checked.decided.clear();
    checked.add(check_well_formedness(job.about(part.subject), cleared, CheckUntil::FirstFault));
    if (!checked.ill_formed.empty()) return ill_formed_check(job, checked.ill_formed.front().fault);
    cleared = regions_of(checked.decided);
  }
  if (!checked.open.empty()) return unknown_check(why_open(job, requirement, checked));
  if (request.only_well_formedness) return {.verdict = Verdict::Holds};
  const std::optional<Valuation> failure = find_failure(job, requirement, cleared);
  return failure ? with_witness(job, requirement, Verdict::Fails, *failure) : Check{.verdict = Verdict::Holds};
}

Check check_some(const Job& job, const Requirement& requirement) {
  Context context = job;
  context.explains_eliminations = job.forall.empty();
  Domain domain(requirement.well_formedness(), job.products);
  RequirementSearch search(requirement);
  std::optional<Valuation> witness;
  while (!witness && !domain.pending().empty()) {
    const auto searched = static_cast<std::ptrdiff_t>(domain.admissible().size());
    domain.extend(context);
    witness = search.find(context, {domain.admissible().begin() + searched, domain.admissible().end()});
  }
  if (domain.is_ill_formed()) return ill_formed_check(job, domain.ill_formed().front().fault);
  note_skipped(job, domain.ill_formed());
  return witness ? with_witness(job, requirement, Verdict::Holds, *witness) : Check{.verdict = Verdict::Fails};
}

Check check_job(const Job& job, const Request& request, Quantifier quantifier) {
  const Requirement requirement = requirement_of(job, "check");
  if (job.has_parameters() || job.method == Method::Smt) {
    return quantifier == Quantifier::Every ? check_every(job, requirement, request) : check_some(job, requirement);
  }
  Check check = check_at(job, requirement, 0, {}, {});
  if (check.verdict == (quantifier == Quantifier::Every ? Verdict::Fails : Verdict::Holds)) check.witness.emplace();
  return check;
}

}  // namespace
}  // namespace queries

std::vector<Result> check(const Model& model, const Request& request, Quantifier quantifier, const Control& control) {
  if (quantifier == Quantifier::Every) queries::refuse_forall(request, "check without --exists");
  const auto answer = [&](const queries::Job& job) {
    Check answered = queries::check_job(job, request, quantifier);
    queries::add_trace(answered, job, request.trace);
    return answered;
  };
  return queries::dispatch(model, request, control, {answer, queries::unknown_check});
}

}  // namespace parapet
