#include "queries/optimum/probability.h"

#include <algorithm>

#include "queries/monotone.h"
#include "queries/optimum/infinity.h"
#include "queries/tactics.h"
#include "queries/wording.h"

namespace parapet::queries {
namespace {

constexpr std::size_t kMostScenarios = 100;
constexpr long kMostScenariosAtOnce = 4;
constexpr long kMostBitsOfWitness = 40;

std::vector<LeadPointer> leads_of_scope(const Job& job, Record& record, const Scenarios& scenarios, const Scope& sound,
                                        Limits limits) {
  const Scope scope = fixed_at(sound, job.forall, scenarios.back());
  const bool as_it_is = job.method == Method::Smt && scope.integers.is_bounded();
  const IntegerSet edge =
      as_it_is ? scope.integers : frontier(*job.problem, scope.integers, record.side, job.forall.integers);
  std::vector<LeadPointer> leads;
  for (const IntegerSet& integers : edge.is_bounded() ? std::vector{edge} : edge.convex_parts()) {
    const Scope part{integers, scope.reals};
    if (!integers.is_bounded()) {
      leads.push_back(lead_by_limit(job, record, scenarios, part, limits));
      continue;
    }
    const auto trivial = [best = record.best_probability()] { return best; };
    std::vector<LeadPointer> methods = {lead_by_parts(job, record, scenarios, part, trivial)};
    if (job.method == Method::Auto && has_lifted_zones(job)) {
      methods.push_back(lead_by_zones(job, record, scenarios, part));
    }
    leads.push_back(any_of(record, std::move(methods)));
  }
  return leads;
}

/// The search for the valuation whose worst probability in some scenarios is best.
class Hunt : public Contest {
 public:
  Hunt(const Aim& aim, Scenarios scenarios, Domain& domain, Limits limits)
      : Contest(aim), scenarios_(std::move(scenarios)), domain_(domain) {
    const auto leads = [this, limits](const Job& turn, const Scope& sound) {
      return leads_of_scope(turn, record, scenarios_, sound, limits);
    };
    lead = each_of(record, domain.feeder(aim, leads, [aim](const Scope&) { return aim.best_probability(); }));
  }

  /// Of a closed lead with a record: rounds the witness where that loses nothing, which often finds the very optimum.
  void round_witness(const Job& job, double seconds) {
    try_for(job, seconds, [&](const Job& turn) { record.best = shortened(turn, *record.best, record.best->value); });
  }

  /// Likewise, and then tries to make the bounds meet.
  Outcome polished(const Job& job, double seconds) {
    round_witness(job, seconds);
    return sharpened(job, seconds);
  }

  /// The polished outcome with a short witness, and with what can be said of whether the optimum is attained.
  Outcome conclusion(const Job& job, double seconds, const Rational& precision) {
    Outcome result = polished(job, seconds);
    result.attained = !lacks_optimum(job, seconds);
    const Rational least =
        record.advanced(result.bound, -gap_worth_keeping(result.best->value, result.bound, precision));
    if (result.best->value != result.bound) {
      try_for(job, seconds, [&](const Job& turn) { result.best = shortened(turn, *result.best, least); });
    }
    follow_to_infinity(job, record, scenarios_, domain_, seconds, result);
    return result;
  }

 private:
  /// A valuation near `old` with the shortest fractions that still reach `least`.
  Scored shortened(const Job& job, const Scored& old, const Rational& least) const {
    const std::optional<Point> exact = rational_point(old.valuation.reals);
    Point last;
    for (long bits = 1; exact && old.infinite.empty() && bits <= kMostBitsOfWitness; ++bits) {
      Point point = *exact;
      for (const Variable variable : controlled_group(job).reals) {
        const Interval& side = job.scope.reals.box[variable];
        const Rational reach = (side.upper - side.lower) * power(2, -bits);
        point[variable] = simplest_in({std::max<Rational>(side.lower, point[variable] - reach),
                                       std::min<Rational>(side.upper, point[variable] + reach)});
      }
      if (point == *exact) break;
      const Valuation rounded{old.valuation.integers, real_point(point)};
      if (std::exchange(last, point) == point || !domain_.sound_at(rounded).contains(rounded.integers)) continue;
      const Rational value = worst_probability(job, record, scenarios_, rounded.integers, point);
      if (!record.beats(least, value)) return {rounded, value};
    }
    return old;
  }

  Scenarios scenarios_;
  Domain& domain_;
};

/// The values of Job::forall's clock parameters among which the worst case lies. It has one value of each other one.
IntegerSet worst_integers(const Job& job, const Aim& aim) {
  const ParameterGroup controlled = controlled_group(job);
  const IntegerSet edge = frontier(*job.problem, job.scope.integers, aim.opposite().side, controlled.integers);
  return fixed_at({edge, job.scope.reals}, {controlled.integers}, {edge.simplest().value()}).integers;
}

/// Scenarios among which each valuation has its worst, if a few will do.
std::optional<Scenarios> complete_scenarios(const Job& job, const Aim& aim) {
  const Valuation first = first_scenario(job, aim);
  if (job.forall.empty()) return Scenarios{first};
  const auto varies = [&](Variable real) { return job.scope.reals.box[real].lower != job.scope.reals.box[real].upper; };
  const IntegerSet edge = worst_integers(job, aim);
  if (std::ranges::any_of(job.forall.reals, varies) || !edge.is_bounded() || edge.count() > kMostScenariosAtOnce) {
    return std::nullopt;
  }
  Scenarios scenarios;
  for (const IntegerPoint& point : edge.points()) scenarios.push_back({point, first.reals});
  return scenarios;
}

Outcome best_in(const Scenarios& scenarios, const Job& job, const Aim& aim, Domain& domain, const Rational& precision) {
  const Stopwatch clock;
  Hunt hunt(aim, scenarios, domain, Limits::Compete);
  hunt.report_to(job.monitor(), precision);
  if (!hunt.run(job, precision) || !hunt.record.best) return hunt.outcome();
  return hunt.conclusion(job, seconds_to_spare(clock), precision);
}

/// The best valuation against a few scenarios gives a bound. The worst case of that valuation gives a value that is
/// reached, and one more scenario.
class Duel {
 public:
  Duel(const Job& job, const Aim& aim, Domain& domain, Rational precision)
      : job_(job), aim_(aim), domain_(domain), precision_(std::move(precision)) {
    outcome_.bound = aim.best_probability();
  }

  Outcome run() {
    try {
      scenarios_ = {first_scenario(job_, aim_)};
      while (gap() > precision_) play_round();
      if (gap() > 0) conclude();
    } catch (const Undecided& limit) {
      if (gap() > precision_) outcome_.reason = limit.what();
    }
    return outcome_;
  }

 private:
  Rational gap() const {
    if (outcome_.bound == aim_.hopeless()) return 0;
    return outcome_.best ? Rational(abs(outcome_.bound - outcome_.best->value)) : 1 + precision_;
  }

  void play_round() {
    if (scenarios_.size() > kMostScenarios) throw Undecided("the worst cases of --forall do not settle down");
    const Rational tolerance = std::max<Rational>(precision_ / 4, gap() / 16);
    choice_ = std::make_unique<Hunt>(aim_, scenarios_, domain_, Limits::OnlyBound);
    choice_->run(job_, tolerance);
    take_bound(choice_->outcome().bound);
    if (!choice_->reason.empty()) throw Undecided(choice_->reason);
    if (choice_->record.best) reply_to(job_, *choice_->record.best, tolerance, 0);
    report_bounds(job_.monitor(), aim_, outcome_, precision_);
  }

  void take_bound(const Rational& bound) { outcome_.bound = aim_.worse(outcome_.bound, bound); }

  /// Finds the worst case of a valuation, and spends `seconds` on making it exact. Says whether the valuation becomes
  /// the witness.
  bool reply_to(const Job& job, const Scored& chosen, const Rational& tolerance, double seconds) {
    Job opponent = job;
    opponent.scope = fixed_at(job_.scope, controlled_group(job_), chosen.valuation);
    opponent.forall = {};
    Domain cases(opponent.scope);
    Hunt reply(aim_.opposite(), {Valuation{}}, cases, Limits::OnlyBound);
    const bool is_closed = reply.run(opponent, tolerance);
    if (is_closed && seconds == 0) reply.round_witness(opponent, seconds_to_spare(clock_));
    const Outcome worst = is_closed && seconds > 0 ? reply.polished(opponent, seconds) : reply.outcome();
    const bool is_taken = !outcome_.best || !aim_.beats(outcome_.best->value, worst.bound) ||
                          (seconds > 0 && abs(outcome_.bound - worst.bound) <= precision_);
    if (is_taken) {
      outcome_.best = {chosen.valuation, worst.bound};
      outcome_.has_value = worst.best && worst.best->value == worst.bound;
    }
    if (!worst.reason.empty()) throw Undecided(worst.reason);
    const Valuation& scenario = worst.best.value().valuation;
    if (gap() <= precision_ || !aim_.beats(chosen.value, worst.best->value)) return is_taken;
    if (!std::ranges::all_of(job_.forall.reals, [&](Variable real) { return scenario.reals[real].is_rational(); })) {
      throw Undecided("a worst case of --forall is irrational");
    }
    scenarios_.push_back(scenario);
    return is_taken;
  }

  void conclude() {
    const double seconds = seconds_to_spare(clock_);
    const Outcome chosen = choice_->conclusion(job_, seconds, precision_ / 4);
    take_bound(chosen.bound);
    const Job brief = job_.under(job_.monitor().within(4 * seconds));
    if (!reply_to(brief, *chosen.best, precision_ / 4, seconds)) {
      reply_to(brief, Scored(*outcome_.best), precision_ / 4, seconds);
    } else if (!chosen.best->infinite.empty()) {
      outcome_.best->infinite = chosen.best->infinite;
      outcome_.attained = outcome_.has_value = false;
    }
  }

  const Job& job_;
  Aim aim_;
  Domain& domain_;
  Rational precision_;
  Scenarios scenarios_;
  std::unique_ptr<Hunt> choice_;
  Outcome outcome_;
  Stopwatch clock_;
};

}  // namespace

Valuation first_scenario(const Job& job, const Aim& aim) {
  if (job.forall.empty()) return {};
  const RealPoint reals = job.decider.find_point(job.scope.reals).value();
  if (!std::ranges::all_of(job.forall.reals, [&](Variable real) { return reals[real].is_rational(); })) {
    throw Undecided("no rational values were found for the parameters of --forall");
  }
  return {worst_integers(job, aim).simplest().value(), reals};
}

Outcome best_probability(const Job& job, const Aim& aim, Domain& domain, const Rational& precision) {
  if (const auto scenarios = complete_scenarios(job, aim)) return best_in(*scenarios, job, aim, domain, precision);
  return Duel(job, aim, domain, precision).run();
}

}  // namespace parapet::queries
