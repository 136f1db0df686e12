// The query `check`: does the threshold hold at every valuation, or at some?
#include "queries/dispatch.h"
#include "queries/sweep.h"
#include "queries/trace.h"
#include "queries/witness.h"
#include "queries/wording.h"
#include "search/cegis.h"
#include "search/forall.h"
#include "search/map.h"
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
Check check_at(const Job& job, const Context& context, const Target& holding, const IntegerPoint& integers,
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

/// The answer for a valuation that is proved to have `verdict`. Its value is computed afresh, which checks it.
Check with_witness(const Job& job, const Thresholds& thresholds, Verdict verdict, const Valuation& found) {
  const Valuation witness = simplified(job, thresholds, verdict, found);
  const std::optional<Point> reals = rational_point(witness.reals);
  Check check{.verdict = verdict};
  if (reals && job.forall.empty()) {
    try {
      const Context last = job.hinting_at_precision().with_grace_period(tuning::kGraceForWitness);
      check = check_at(job, last, holding_at(thresholds, witness.integers), witness.integers, *reals);
      ensure(check.verdict == verdict, "a witness has the verdict that it stands for");
    } catch (const Undecided& limit) {
      job.monitor().note(std::string("the witness is proved, but its value is not computed a second time: ") +
                         limit.what());
    }
  } else {
    recheck(job, thresholds, verdict, witness);
  }
  check.witness = to_witness(job, witness);
  return check;
}

std::optional<Valuation> find_failure(Context context, const Thresholds& thresholds,
                                      const Partition<WellFormed>& checked) {
  FeasibilityQueries queries;
  for (const auto& cell : checked.decided) append(queries, queries_for(Verdict::Fails, cell.region, thresholds));
  context.explains_eliminations = true;
  return find_witness(context, queries);
}

/// Why nothing can be said while well-formedness is open, and what is known all the same.
std::string why_open(const Job& job, const Thresholds& thresholds, const Partition<WellFormed>& checked) {
  std::string reason = checked.reason + "; well-formedness is open";
  if (checked.decided.empty()) return reason;
  std::string hint;
  job.with_grace_period(tuning::kGraceForBounds).attempt(tuning::kSpareWork, [&](const Context& last) {
    const std::optional<Valuation> failure = find_failure(last, thresholds, checked);
    hint = failure ? "; the threshold fails at " + describe_valuation(*job.problem, failure->integers, failure->reals)
                   : "; elsewhere the threshold holds";
  });
  return reason + " where " + describe_where(job, regions_of(checked.open)) + hint;
}

Check check_every(const Job& job, const Thresholds& thresholds, const Request& request) {
  const Partition<WellFormed> checked = check_well_formedness(job, {job.region}, CheckUntil::FirstFault);
  if (!checked.ill_formed.empty()) return ill_formed_check(job, checked.ill_formed.front().fault);
  if (!checked.open.empty()) return unknown_check(why_open(job, thresholds, checked));
  if (request.only_well_formedness) return {.verdict = Verdict::Holds};
  const std::optional<Valuation> failure = find_failure(job, thresholds, checked);
  return failure ? with_witness(job, thresholds, Verdict::Fails, *failure) : Check{.verdict = Verdict::Holds};
}

/// `check --exists`. With uncontrolled parameters, maps take turns with CEGIS, since that need not end.
class ExistsCheck {
 public:
  ExistsCheck(const Job& job, const Thresholds& thresholds)
      : job_(job), thresholds_(thresholds), domain_(job), search_(thresholds) {}

  Check run() {
    Context context = job_;
    context.explains_eliminations = job_.forall.empty();
    Portfolio methods(tuning::kFirstSlice);
    if (!job_.forall.empty()) methods.add([this](const Monitor& slice) { return by_exact_map(slice); });
    methods.add(context.as_method([this](const Context& turn) { by_queries(turn); }));
    if (!job_.forall.empty() && !objection_to_boxes(job_))
      methods.add(job_.as_method([this](const Context& turn) { by_boxes(turn); }));
    methods.solve(job_.monitor());

    if (!witness_ && !is_any_well_formed_) return ill_formed_check(job_, ill_formed_.front().fault);
    note_skipped(job_, ill_formed_);
    return witness_ ? with_witness(job_, thresholds_, Verdict::Holds, *witness_) : Check{.verdict = Verdict::Fails};
  }

 private:
  void by_queries(const Context& context) {
    while (!witness_ && (searched_ < domain_.well_formed().size() || !domain_.pending().empty())) {
      if (searched_ == domain_.well_formed().size()) domain_.extend(context);
      const std::vector<Region> fresh(domain_.well_formed().begin() + static_cast<std::ptrdiff_t>(searched_),
                                      domain_.well_formed().end());
      witness_ = search_.find(context, fresh);
      searched_ += fresh.size();
    }
    is_any_well_formed_ = searched_ > 0;
    ill_formed_ = domain_.ill_formed();
  }

  /// The map of an unbounded region may not end, so it is looked at after each slice.
  Step by_exact_map(const Monitor& monitor) {
    const Monitor slice = monitor.slice(job_.region.integers.is_bounded() ? kEndlessTicks : map_slice_);
    const Partition<Verdict> map = exact_map(job_.under(slice), thresholds_);
    if (concludes(map)) return Step::Done;
    if (!slice.stopped()) throw Undecided(map.reason);
    map_slice_ *= 4;
    return Step::Paused;
  }

  void by_boxes(const Context& context) {
    for (;; open_share_ /= 16) {
      BoxMap map = box_map(context.under(context.monitor().noting_to({})), thresholds_, 1 - open_share_);
      const bool can_go_on = map.is_covered();
      // The largest box of each verdict is all that counts here.
      for (BoxedRegion& part : map.boxed) {
        std::ranges::stable_sort(part.boxes, std::greater(), &VerdictBox::share);
        for (const Verdict verdict : {Verdict::Holds, Verdict::Fails, Verdict::Unknown}) {
          const auto box = std::ranges::find(part.boxes, verdict, &VerdictBox::verdict);
          if (box == part.boxes.end()) continue;
          const Region region = unpinned(context, {*box->integers, {box->box, part.region.reals.condition}});
          verdict == Verdict::Unknown ? map.exact.open.push_back({region})
                                      : map.exact.decided.push_back({region, verdict});
        }
      }
      if (concludes(map.exact)) return;
      context.monitor().check();
      if (!can_go_on) throw Undecided("the threshold is too tight for boxes");
    }
  }

  bool concludes(const Partition<Verdict>& map) {
    const std::vector<Region> holding = map.with(Verdict::Holds);
    witness_ = simple_valuation(job_, holding);
    is_any_well_formed_ = !map.decided.empty();
    ill_formed_ = map.ill_formed;
    return witness_ || (holding.empty() && map.open.empty());
  }

  const Job& job_;
  const Thresholds& thresholds_;
  Domain domain_;
  RobustSearch search_;
  std::size_t searched_ = 0;  ///< Of the domain's regions.
  Ticks map_slice_ = tuning::kFirstSlice;
  double open_share_ = 0.5;

  std::optional<Valuation> witness_;
  bool is_any_well_formed_ = false;
  std::vector<IllFormedRegion> ill_formed_;
};

Check check_job(const Job& job, const Request& request, Quantifier quantifier) {
  const Thresholds thresholds = thresholds_of(job, "check");
  if (job.has_parameters() || job.method == Method::Smt) {
    return quantifier == Quantifier::Every ? check_every(job, thresholds, request) : ExistsCheck(job, thresholds).run();
  }
  Check check = check_at(job, job.hinting_at_precision(), thresholds.front().holding, {}, {});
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
