// The query `optimize`: the best value, or the best value of one parameter, with a witness that is checked anew.
#include "checkers/engine_checker.h"
#include "model/real_clocks.h"
#include "queries/dispatch.h"
#include "queries/witness.h"
#include "queries/wording.h"
#include "search/branching.h"
#include "search/optimum.h"
#include "support/tuning.h"

namespace parapet {
namespace queries {
namespace {

Optimum unknown_optimum(const std::string& reason) { return {.verdict = Verdict::Unknown, .reason = reason}; }

/// What a valuation must meet to compete.
Requirement requirement_for(const Job& job, const OptimizeOptions& options) {
  Requirement requirement = Requirement::well_formed(job);
  if (!options.objective.empty()) {
    requirement = requirement_of(job, "--objective");
  } else if (job.combination) {
    refuse_combination(job, "without --objective, optimize");
  } else if (job.problem->property.threshold) {
    job.monitor().note("the threshold is ignored; --objective would make it a requirement");
  }
  for (const Job& companion : job.companions) requirement = requirement & requirement_of(companion, "--subject-to");
  return requirement;
}

class OptimumQuery {
 public:
  OptimumQuery(const Job& job, const OptimizeOptions& options, Precision precision)
      : job_(job),
        direction_{options.direction == OptimizeOptions::Direction::Maximize ? Side::Upper : Side::Lower},
        precision_(std::move(precision)),
        requirement_(requirement_for(job, options)),
        domain_(options.objective.empty() ? requirement_ : requirement_.well_formedness(), job.products) {
    if (!options.objective.empty())
      objective_ = objective_named(job, options.objective, direction_, "--objective").parameter;
  }

  Optimum run() {
    found_ = objective_.empty() ? best_constrained_value(job_, direction_, domain_, precision_)
                                : best_parameter(job_, {direction_, objective_, job_.problem.get()}, requirement_,
                                                 domain_, precision_);
    if (domain_.is_ill_formed()) {
      const Fault& fault = domain_.ill_formed().front().fault;
      return {.verdict = Verdict::IllFormed,
              .witness = to_witness(job_, {fault.integers, fault.reals}),
              .reason = fault.reason};
    }
    note_skipped(job_, domain_.ill_formed());
    if (found_.reason.empty() && !found_.best && objective_.empty()) found_.best = infinite_everywhere();
    if (found_.reason.empty() && !found_.best) return {.verdict = Verdict::Fails};
    optimum_ = {.verdict = found_.reason.empty() ? Verdict::Holds : Verdict::Unknown, .reason = found_.reason};
    if (found_.best) add_witness(*found_.best);
    add_bounds();
    return optimum_;
  }

 private:
  /// A search for a minimum passes over the valuations whose value is infinite. If it finds no other, any one will do.
  std::optional<Candidate> infinite_everywhere() const {
    if (job_.problem->is_probability() || domain_.admissible().empty()) return std::nullopt;
    const Region& region = domain_.admissible().front();
    return Candidate{{*region.integers.simplest(), job_.decider.find_point(region.reals).value()}, found_.bound};
  }

  /// No threshold tells an infinite value from the others, so no further valuations are sought.
  void settle_infinite_witness(const Candidate& best) {
    const std::optional<Point> reals = job_.forall.empty() ? rational_point(best.valuation.reals) : std::nullopt;
    run_self_check(job_, [&](const Context& turn) {
      ensure(!reals || worst_value(turn, {}, {}, best.valuation.integers, *reals, ten_digits()).lower == best.value,
             "the value of a witness is infinite");
    });
    const bool all_tie = direction_.side == Side::Lower && found_.reason.empty();
    const IntegerSet tied = domain_.admissible_at(best.valuation);
    const IntegerSet shown = all_tie ? tied : through(tied, best.valuation.integers, job_.forall.integers);
    if (shown != tied) job_.monitor().note("more clock valuations may do as well as those that are given");
    optimum_.where = describe_where(job_, {{shown, job_.region.reals}});
  }

  void add_witness(Candidate& best) {
    if (best.infinite.empty() && !best.value.is_finite() && objective_.empty()) {
      settle_infinite_witness(best);
    } else if (best.infinite.empty()) {
      settle_witness(best);
    } else if (!objective_.empty()) {
      recheck(job_, requirement_, Verdict::Holds, best.valuation);
    } else if (found_.reason.empty() && !found_.is_unattained) {
      job_.monitor().note("the optimum is approached as " + describe_names(*job_.problem, best.infinite) +
                          (best.infinite.size() == 1 ? " grows" : " grow") +
                          "; no finite value that was tried reaches it");
    }
    optimum_.witness = to_witness(job_, best.valuation, best.infinite);
    // A parameter without a greatest value has no optimum to attain.
    optimum_.proved_unattained = found_.is_unattained || (!objective_.empty() && !best.value.is_finite());
    optimum_.attained = !optimum_.proved_unattained && best.infinite.empty();
    if (optimum_.attained && best.value != found_.bound && found_.reason.empty() && job_.companions.empty())
      note_open_border(best.valuation);
    if (best.is_exact && (best.value.is_finite() || objective_.empty())) optimum_.value = to_number(best.value);
  }

  /// Simplifies a finite witness, checks it, and finds the clock valuations that do as well.
  void settle_witness(Candidate& best) {
    Context rivals = job_.with_region(fixed_at(job_.region, {.reals = job_.controlled().reals}, best.valuation));
    rivals.region.integers = domain_.admissible_at(best.valuation);
    for (const Variable variable : objective_.integers) {
      const Formula as_witness = compare_value(*job_.problem, variable, Relation::Equal, best.value.finite());
      rivals.region.integers = rivals.region.integers & IntegerSet(job_.problem->integers.size(), as_witness);
    }
    const auto as_good = [&] {
      return objective_.empty() ? Requirement::of(job_, Target::reaching(direction_.side, best.value.finite()))
                                : requirement_;
    };
    // A value that is known only by bounds is too near its level for bounds to tell, so ties get little work.
    const Ticks work = best.is_exact || !objective_.empty() ? kEndlessTicks : tuning::kSpareWork;
    const auto for_ties = [&] { return rivals.under(job_.monitor().slice(work)); };
    best.valuation = simplified(for_ties(), as_good(), Verdict::Holds, best.valuation);
    const std::optional<Point> reals = rational_point(best.valuation.reals);
    if (objective_.empty() && job_.forall.empty() && reals) {
      compute_value(best, *reals);
    } else if (!objective_.empty()) {
      recheck(job_, requirement_, Verdict::Holds, best.valuation);
    } else {
      // A value that is tight against the worst case would need the exact methods once more.
      const Rational level = direction_.advanced(best.value, -precision_.gap_for(found_)).finite();
      recheck(job_, Requirement::of(job_, Target::reaching(direction_.side, level)), Verdict::Holds, best.valuation);
    }

    if (objective_.empty() && !job_.companions.empty()) recheck(job_, requirement_, Verdict::Holds, best.valuation);
    if (!found_.reason.empty()) return;
    optimum_.where = "true";
    if (job_.controlled().integers.empty()) return;
    const OptimalSet set = optimal_set(for_ties(), as_good(), best.valuation);
    if (!set.is_complete) job_.monitor().note("more clock valuations may do as well as those that are given");
    // Another's value may be higher than the witness's, unless that is the optimum.
    if (!objective_.empty() || best.value == found_.bound) best.valuation.integers = *set.integers.simplest();
    optimum_.where = describe_where(job_, {{set.integers, job_.region.reals}});
  }

  /// Computes the witness's value afresh, which checks it. That takes a fraction only if one is to be shown.
  void compute_value(Candidate& best, const Point& reals) {
    ValueBounds value;
    const auto compute = [&](const Context& turn, const Accuracy& accuracy) {
      value = worst_value(turn, {}, {}, best.valuation.integers, reals, accuracy);
      const Extended& reached = value.on(opposite(direction_.side));
      ensure(!direction_.beats(best.value, value.on(direction_.side)) && !direction_.beats(reached, found_.bound),
             "the value of a witness is within the bounds");
      best.value = direction_.better(best.value, reached);
      best.is_exact |= value.is_exact();
    };
    const bool has_run = run_self_check(job_, [&](const Context& turn) { compute(turn, ten_digits()); });
    if (!has_run || best.is_exact) return;
    if (!job_.accuracy.is_exact()) {
      optimum_.value_bounds = shown(job_, value).second;
    } else if (!job_.attempt(tuning::kWorkToRecheck, [&](const Context& turn) { compute(turn, {}); })) {
      job_.monitor().note(
          "the value of the witness is left out, as its fraction would take long; it is within the bounds");
    }
  }

  /// A large system has no solution function to prove that its optimum is only a limit, but its witness shows it.
  void note_open_border(const Valuation& witness) const {
    const Rational near = fraction(1, 1000);
    for (const Variable variable : job_.controlled().reals) {
      const Interval& side = job_.region.reals.box[variable];
      for (const Rational& end : {side.lower, side.upper}) {
        Valuation moved = witness;
        moved.reals[variable] = end;
        if (abs(witness.reals[variable].interval().lower - end) > near * (side.upper - side.lower)) continue;
        if (domain_.admissible_at(moved).contains(witness.integers)) continue;
        job_.monitor().note("the witness is next to " + job_.problem->reals[variable].name + "=" + to_string(end) +
                            ", which is left out, so the optimum may not be attained");
      }
    }
  }

  void add_bounds() {
    const ValueBounds range = value_range(*job_.problem);
    Extended reached = objective_.empty() ? range.on(opposite(direction_.side)) : direction_.hopeless();
    if (found_.best) reached = found_.best->value;
    if (!objective_.empty() && reached == direction_.unbounded())
      reached = found_.best->valuation.integers[objective_.integers.front()];
    Extended bound = found_.bound;
    if (objective_.empty() && bound.is_finite() && reached.is_finite()) {
      // A bound that is a little looser is much shorter.
      const Rational gap = abs(bound.finite() - reached.finite());
      const Rational allowed = precision_.gap_for(found_);
      const Rational room = gap <= allowed ? std::min<Rational>(gap / 8, allowed - gap) : Rational(gap / 8);
      bound = simplest_from(bound, direction_.worse(direction_.advanced(bound, room), range.on(direction_.side)));
    }
    const bool upwards = direction_.side == Side::Upper;
    if (reached.is_finite() || objective_.empty()) (upwards ? optimum_.lower : optimum_.upper) = to_number(reached);
    if (bound.is_finite() || objective_.empty()) (upwards ? optimum_.upper : optimum_.lower) = to_number(bound);
  }

  const Job& job_;
  Direction direction_;
  Precision precision_;
  Requirement requirement_;
  Domain domain_;
  ParameterGroup objective_;  ///< Empty if the property's value is optimised.
  OptimumBounds found_;
  Optimum optimum_;
};

}  // namespace
}  // namespace queries

std::vector<Result> optimize(const Model& model, const Request& request, const OptimizeOptions& options,
                             const Control& control) {
  search::Precision precision;
  if (!options.precision.empty()) {
    queries::translating_errors([&] { precision = queries::read_precision(options.precision); });
  }
  if (!options.objective.empty() && std::ranges::count(request.forall, options.objective) != 0) {
    queries::refuse("--objective names " + options.objective + ", which --forall says is not yours to choose");
  }
  const auto answer = [&](const queries::Job& job) { return queries::OptimumQuery(job, options, precision).run(); };
  std::vector<Result> results =
      queries::dispatch(model, request, control,
                        {.answer = answer, .undecided = queries::unknown_optimum, .companions = options.subject_to});
  for (Result& result : results) result.subject_to = options.subject_to;
  return results;
}

}  // namespace parapet
