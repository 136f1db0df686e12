#include "search/optimum.h"

#include <utility>

#include "abstraction/attainment.h"
#include "checkers/engine_checker.h"
#include "search/branching.h"
#include "search/cegis.h"
#include "search/regions.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

/// The search for the valuation whose worst value in some scenarios is best.
class ValueOptimisation : public Optimisation {
 public:
  ValueOptimisation(const Context& context, Direction direction, Domain& domain, const Scenarios& scenarios,
                    Limits limits)
      : Optimisation(direction,
                     [&](Incumbent& incumbent) {
                       const auto subproblem = [&incumbent, scenarios, limits](const Context& turn,
                                                                               const Region& region) {
                         return region_subproblem(turn, incumbent, region, scenarios, limits);
                       };
                       const auto bound = [best = value_range(*context.problem).on(direction.side)](const Region&) {
                         return best;
                       };
                       return domain_subproblem(incumbent, domain, subproblem, bound);
                     }),
        direction_(direction),
        domain_(domain),
        scenarios_(scenarios) {}

  /// After `run`: rounds the witness where that loses nothing, which often finds the very optimum.
  void round_witness(const Context& context, Ticks work) {
    shorten(context, work, *incumbent().best, incumbent().best->value);
  }

  /// After `run`: the result with bounds that meet if some work achieves that, with a short witness, and with what can
  /// be said of whether the optimum is attained.
  OptimumBounds conclusion(const Context& context, Ticks work, const Precision& precision) {
    round_witness(context, work);
    make_witness_exact(context, work);
    OptimumBounds result = sharpened(context, work);
    Candidate& best = *result.best;
    const bool can_grow = !growing_from(context, best).empty();
    if (best.value != result.bound) {
      result.is_unattained = !can_grow && lacks_optimum(context, std::max(work, tuning::kLeastWorkOnAttainment));
      const Rational gap = gap_worth_keeping(best.value.finite(), result.bound.finite(), precision.gap_for(result));
      shorten(context, work, best, direction_.advanced(result.bound, -gap));
    }
    if (!best.infinite.empty() || (can_grow && best.value != result.bound)) {
      follow_to_infinity(context, context.spare_work(), result);
    }
    return result;
  }

 private:
  ValueBounds value_at(const Context& context, const IntegerPoint& integers, const Point& point,
                       const Accuracy& accuracy) const {
    return worst_value(context, scenarios_, direction_, integers, point, accuracy);
  }

  /// The bounds can meet only at an exact value.
  void make_witness_exact(const Context& context, Ticks work) {
    Candidate& best = *incumbent().best;
    const std::optional<Point> point = rational_point(best.valuation.reals);
    if (best.is_exact || !point || !best.infinite.empty()) return;
    context.attempt(work / 2, [&](const Context& turn) {
      best = {best.valuation, value_at(turn, best.valuation.integers, *point, {}).lower};
    });
  }

  /// Moves `candidate` to the shortest fractions nearby that still reach `least`.
  void shorten(const Context& context, Ticks work, Candidate& candidate, Extended least) {
    const std::optional<Point> old = rational_point(candidate.valuation.reals);
    if (!old || !candidate.infinite.empty() || !least.is_finite()) return;
    const Valuation start = candidate.valuation;
    context.attempt(work, [&](const Context& turn) {
      short_point_near(start.reals, context.region.reals.box, context.controlled().reals, [&](const Point& point) {
        const Valuation rounded{start.integers, real_point(point)};
        if (point == *old) return true;
        if (!domain_.admissible_at(rounded).contains(rounded.integers)) return false;
        const ValueBounds value = value_at(turn, rounded.integers, point, incumbent().accuracy_at(point));
        if (direction_.beats(least, value.on(opposite(direction_.side)))) return false;
        candidate = {rounded, value.on(opposite(direction_.side)), value.is_exact()};
        return true;
      });
    });
  }

  /// The clock parameters that can grow without end from a candidate, and help as they do.
  std::vector<Variable> growing_from(const Context& context, const Candidate& candidate) const {
    const IntegerSet all = domain_.admissible_at(candidate.valuation);
    std::vector<Variable> variables =
        growing_parameters(*context.problem, all, direction_.side, context.controlled().integers);
    std::erase_if(variables, [&](Variable variable) {
      return through(all, candidate.valuation.integers, {variable}).range(variable).upper.has_value();
    });
    return variables;
  }

  /// Seeks a finite valuation that does as well as the limit. Failing that, the witness is at infinity if all doublings
  /// that are tried keep gaining.
  void follow_to_infinity(const Context& context, Ticks work, OptimumBounds& result) const {
    Candidate& best = *result.best;
    const bool is_limit = !best.infinite.empty();
    const Extended goal = is_limit ? best.value : result.bound;
    const Problem& problem = *context.problem;
    bool is_out_of_reach = false;
    if (problem.is_probability() && goal == (problem.query.complemented ? 0 : 1) &&
        goal == value_range(problem).on(direction_.side)) {
      context.attempt(work, [&](const Context& turn) {
        is_out_of_reach = is_never_certain(turn.problem, turn.region, turn.decider);
      });
    }
    // A limit is approached, so it is the supremum if nothing can be higher.
    result.is_unattained = is_limit && is_out_of_reach;
    if (!is_out_of_reach) {
      FeasibilityQueries queries;
      for (const Region& region : domain_.admissible())
        queries.push_back({region, Target::reaching(direction_.side, goal.finite())});
      std::optional<Valuation> finite;
      context.attempt(work, [&](const Context& turn) { finite = find_witness(turn, queries, scenarios_); });
      if (finite) return void(best = {*finite, goal, goal == result.bound});
    }
    const std::optional<Point> reals = rational_point(best.valuation.reals);
    if (is_limit || !reals) return;

    const std::vector<Variable> growing = growing_from(context, best);
    const IntegerSet ray = through(domain_.admissible_at(best.valuation), best.valuation.integers, growing);
    bool gains = false;
    context.attempt(work, [&](const Context& turn) {
      Extended last = value_at(turn, best.valuation.integers, *reals, {}).lower;
      std::int64_t least = 1;
      for (const Variable variable : growing) least = std::max(least, best.valuation.integers[variable]);
      for (int doubling = 1; doubling <= tuning::kDoublingsTowardsInfinity; ++doubling) {
        const std::optional<IntegerPoint> point = far_point(ray, growing, least << doubling);
        const Extended value = point ? value_at(turn, *point, *reals, {}).lower : last;
        gains = direction_.beats(value, std::exchange(last, value));
        if (!gains) return;
      }
    });
    if (gains) best = {best.valuation, best.value, false, growing};
  }

  Direction direction_;
  Domain& domain_;
  Scenarios scenarios_;
};

/// CEGIS for an optimum. The best valuation in the scenarios gives a bound, and its worst case a value that is reached.
class RobustOptimisation {
 public:
  RobustOptimisation(const Context& context, Direction direction, Domain& domain, Precision precision)
      : context_(context),
        direction_(direction),
        domain_(domain),
        precision_(std::move(precision)),
        result_{.bound = value_range(*context.problem).on(direction.side)} {}

  OptimumBounds run() {
    try {
      Cegis cegis(context_, direction_.side, tuning::kMostScenarios);
      const auto refute = [&](const Valuation&) { return reply_to(context_, *choice_->incumbent().best, 0); };
      while (!is_within(gap())) {
        cegis.run([&](const Scenarios& scenarios) { return choose(scenarios); }, refute, tuning::kMostScenarios);
      }
      if (!is_within(0)) conclude();
    } catch (const Undecided& limit) {
      if (!is_within(gap())) result_.reason = limit.what();
    }
    return result_;
  }

 private:
  Rational gap() const { return precision_.gap_for(result_); }

  bool is_within(const Rational& distance) const {
    return !direction_.beats(result_.bound,
                             result_.best ? direction_.advanced(result_.best->value, distance) : direction_.hopeless());
  }

  std::optional<Valuation> choose(const Scenarios& scenarios) {
    tolerance_ = std::max<Rational>(gap() / 4, tolerance_ / 2);
    if (result_.best && result_.best->value.is_finite() && result_.bound.is_finite()) {
      tolerance_ = std::max<Rational>(gap() / 4, abs(result_.bound.finite() - result_.best->value.finite()) / 16);
    }
    choice_ = std::make_unique<ValueOptimisation>(context_, direction_, domain_, scenarios, Limits::OnlyBound);
    choice_->run(context_, tolerance_);
    const OptimumBounds chosen = choice_->result();
    result_.bound = direction_.worse(result_.bound, chosen.bound);
    if (!chosen.reason.empty()) throw Undecided(chosen.reason);
    return chosen.best ? std::optional(chosen.best->valuation) : std::nullopt;
  }

  /// Finds the worst case of a candidate, and spends `work` on making it exact. The candidate becomes the witness if it
  /// is good enough. Gives the worst case, unless nothing is to be learnt from it.
  std::optional<Valuation> reply_to(const Context& context, const Candidate& chosen, Ticks work) {
    Context opponent = context.with_region(fixed_at(context.region, context.controlled(), chosen.valuation));
    opponent.forall = {};
    Domain cases(opponent.region);
    ValueOptimisation reply(opponent, direction_.reversed(), cases, {}, Limits::OnlyBound);
    const bool has_ended = reply.run(opponent, tolerance_);
    if (has_ended) reply.round_witness(opponent, context_.spare_work());
    const OptimumBounds worst = has_ended && work > 0 ? reply.sharpened(opponent, work) : reply.result();

    const bool will_do = work > 0 && !direction_.beats(result_.bound, direction_.advanced(worst.bound, gap()));
    if (!result_.best || !direction_.beats(result_.best->value, worst.bound) || will_do) {
      const bool is_exact = worst.best && worst.best->value == worst.bound && chosen.infinite.empty();
      result_.best = {chosen.valuation, worst.bound, is_exact, chosen.infinite};
    }
    report_bounds(context.monitor(), direction_, result_, gap());
    if (!has_ended) throw Undecided(worst.reason);
    if (is_within(gap()) || !direction_.beats(chosen.value, worst.best->value)) return std::nullopt;
    return worst.best->valuation;
  }

  void conclude() {
    const Ticks work = precision_.work_for_exactness(context_);
    tolerance_ = gap() / 4;
    const OptimumBounds chosen = choice_->conclusion(context_, work, tolerance_);
    result_.bound = direction_.worse(result_.bound, chosen.bound);
    const Context brief = context_.under(context_.monitor().slice(4 * context_.spare_work()));
    reply_to(brief, *chosen.best, work);
    if (!result_.best->is_exact && result_.best->infinite.empty()) reply_to(brief, Candidate(*result_.best), work);
  }

  const Context& context_;
  Direction direction_;
  Domain& domain_;
  Precision precision_;
  Rational tolerance_ = fraction(1, 8);
  std::unique_ptr<ValueOptimisation> choice_;
  OptimumBounds result_;
};

}  // namespace

OptimumBounds best_value(const Context& context, Direction direction, Domain& domain, const Precision& precision) {
  const std::optional<Scenarios> scenarios = complete_scenarios(context, direction.side);
  if (!scenarios) return RobustOptimisation(context, direction, domain, precision).run();
  ValueOptimisation optimisation(context, direction, domain, *scenarios, Limits::Compete);
  optimisation.report_to(context.monitor(), precision.widest_gap());
  if (!optimisation.run(context, precision) || !optimisation.result().bound.is_finite()) return optimisation.result();
  return optimisation.conclusion(context, precision.work_for_exactness(context), precision);
}

}  // namespace parapet::search
