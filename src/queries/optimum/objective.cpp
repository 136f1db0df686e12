#include "queries/optimum/objective.h"

#include "queries/monotone.h"
#include "queries/optimum/levels.h"
#include "queries/optimum/robust_search.h"
#include "queries/synthesis/partition.h"

namespace parapet::queries {
namespace {

/// Up to this step, galloping is cheaper than asking about all values at once.
constexpr std::int64_t kLongestEagerStep = 64;
constexpr std::int64_t kLongestStep = std::int64_t{1} << 40;
constexpr double kSecondsOfFirstTry = 0.25;

/// The parameter to optimise, and the direction.
struct Objective : Aim {
  ParameterGroup parameter;

  bool is_integer() const { return parameter.reals.empty(); }
  Variable variable() const { return is_integer() ? parameter.integers.front() : parameter.reals.front(); }

  /// A range around its values in a scope that is not empty.
  Interval range_in(const Scope& scope) const {
    if (!is_integer()) return scope.reals.box[variable()];
    const IntegerRange range = scope.integers.range(variable());
    return {*range.lower, range.upper ? Rational(*range.upper) : abs(endless())};
  }

  Rational bound_in(const Scope& scope) const {
    const Interval range = range_in(scope);
    return better(range.lower, range.upper);
  }

  /// The valuations of `scope` at which its value meets `target`.
  Scope meeting(const Scope& scope, const Target& target) const {
    const Formula condition = comparison(Polynomial::variable(variable()), target.relation, target.bound);
    if (!is_integer()) return {scope.integers, scope.reals & condition};
    return {scope.integers & IntegerSet(scope.integers.dimension(), condition), scope.reals};
  }
};

/// Bisects an integer. It gallops up from the low values in either direction, since runs are cheap there. It
/// bisects on candidates, and checks only the best one against all values of Job::forall.
class CountingLead final : public Lead {
 public:
  CountingLead(Record& record, Objective objective, Scope scope, std::shared_ptr<RobustSearch> search)
      : Lead(record),
        objective_(std::move(objective)),
        scope_(std::move(scope)),
        search_(std::move(search)),
        bound_(objective_.bound_in(scope_)) {}

  Rational bound() const override { return bound_; }

  void narrow(const Job& job) override {
    while (!is_closed()) {
      job.monitor().check();
      if (!scope_.integers.is_bounded()) patience_.check(job.monitor());
      if (step_ > kLongestStep) throw Undecided("the objective is beyond 2^40, if it has an optimum at all");
      if (!record().beats(bound_, reached())) {
        check_candidates(job);
      } else if (reached() == record().hopeless() && record().side == Side::Upper) {
        ask(job, worst_value());
      } else {
        ask(job, next_level());
        step_ *= abs(bound_ - reached()) > step_ ? 2 : 1;
        if (reached() == record().hopeless() && step_ > kLongestEagerStep && !is_closed()) {
          ends_within(job, kSecondsOfFirstTry + clock_.seconds() / 4,
                      [&](const Job& turn) { ask(turn, worst_value()); });
        }
      }
      record().report();
    }
  }

 private:
  /// The value of the record, or of a better candidate.
  Rational reached() const {
    const Rational proved = record().best ? record().best->value : record().hopeless();
    return candidate_ ? record().better(proved, *candidate_) : proved;
  }

  Rational worst_value() const {
    const Interval range = objective_.range_in(scope_);
    return record().worse(range.lower, range.upper);
  }

  Rational next_level() const {
    const Rational low = record().side == Side::Upper ? reached() : Rational(bound_ - 1);
    const Integer half = ceil(abs(bound_ - reached()) / 2);
    return low + std::min(half, Integer(step_));
  }

  /// Is there a candidate that reaches `level`?
  void ask(const Job& job, const Rational& level) {
    const std::optional<Valuation> found = search_->find_candidate(job, between(level, bound_));
    if (!found) {
      rule_out(level);
    } else if (job.forall.empty()) {
      record().offer(scored(job, *found));
    } else {
      candidate_ = scored(job, *found).value;
      if (candidate_ == record().endless()) start_of_ray_ = found->integers[objective_.variable()];
    }
  }

  /// For when a candidate has reached the bound.
  void check_candidates(const Job& job) {
    const Rational level = bound_ == record().endless() ? Rational(start_of_ray_) : bound_;
    if (const std::optional<Valuation> found = search_->find(job, between(level, bound_))) {
      record().offer(scored(job, *found));
    } else {
      rule_out(level);
    }
    candidate_.reset();
    step_ = 1;
  }

  void rule_out(const Rational& level) {
    const Scope rest = objective_.meeting(scope_, record().opposite().beyond(level));
    bound_ = rest.integers.is_empty() ? record().hopeless() : objective_.bound_in(rest);
  }

  Scored scored(const Job& job, const Valuation& found) const {
    if (holds_from_there_on(job, found.integers)) return {found, record().endless(), {objective_.variable()}};
    return {found, found.integers[objective_.variable()]};
  }

  Scope between(const Rational& worst, const Rational& best) const {
    const auto [low, high] = std::minmax(worst, best);
    return {scope_.integers.where(objective_.variable(), {to_int64(low), to_int64(high)}), scope_.reals};
  }

  bool holds_from_there_on(const Job& job, const IntegerPoint& point) const {
    const Variable variable = objective_.variable();
    const Side side = side_of_threshold(*job.problem);
    const bool is_harmless =
        trend(*job.problem, variable) == Trend::Constant || grows_towards(*job.problem, variable, side);
    const IntegerSet ray =
        IntegerSet::only(point).cylinder({variable}).where(variable, {point[variable], std::nullopt});
    return record().side == Side::Upper && is_harmless && ray.is_subset_of(scope_.integers);
  }

  Objective objective_;
  Scope scope_;
  std::shared_ptr<RobustSearch> search_;
  Rational bound_;
  std::optional<Rational> candidate_;
  std::int64_t start_of_ray_ = 0;  ///< Of a candidate without an end.
  std::int64_t step_ = 1;
  Stopwatch clock_;
  Patience patience_;
};

LeadPointer lead_by_search(Record& record, const Objective& objective, const Scope& scope,
                           const std::shared_ptr<RobustSearch>& search) {
  if (objective.is_integer()) return std::make_shared<CountingLead>(record, objective, scope, search);
  const auto probe = [objective, scope, search](const Job& job, const Target& target) -> std::optional<Scored> {
    const Scope part = objective.meeting(scope, target);
    const std::optional<Valuation> found = job.decider.is_empty(part.reals) ? std::nullopt : search->find(job, part);
    if (!found) return std::nullopt;
    const Algebraic& value = found->reals[objective.variable()];
    return Scored{*found, value.is_rational() ? value.rational() : *target.bound.constant()};
  };
  return lead_by_levels(record, objective.range_in(scope), probe);
}

/// Gives the parts of a scope in which the threshold holds, from its exact partition.
class PartitionWalk {
 public:
  PartitionWalk(Record& record, Objective objective, const Scope& scope)
      : record_(record), objective_(std::move(objective)), open_{scope} {}

  Rational bound() const {
    Rational result = record_.hopeless();
    for (const Scope& scope : open_) result = record_.better(result, objective_.bound_in(scope));
    return result;
  }

  std::optional<std::vector<LeadPointer>> next(const Job& job) {
    job.monitor().check();
    if (open_.empty()) return std::nullopt;
    if (!all_bounded(open_)) patience_.check(job.monitor());
    Job turn = all_bounded(open_) ? job : job.under(job.monitor().within(seconds_));
    turn.scope = open_.front();
    if (objective_.is_integer() && record_.best) {
      turn.scope = objective_.meeting(turn.scope, record_.beyond(record_.best->value));
    }
    const Partition parts = turn.scope.integers.is_empty() ? Partition{} : exact_partition(turn, "--objective");
    if (!parts.open.empty() && !turn.monitor().stopped() && parts.holds.empty() && parts.fails.empty()) {
      throw Undecided(parts.reason);
    }
    if (!job.monitor().stopped()) seconds_ *= 2;
    std::vector<LeadPointer> leads;
    for (const Scope& scope : merged_by_face(parts.holds)) leads.push_back(lead_in(scope));
    open_.erase(open_.begin());
    for (Scope& scope : merged_by_face(parts.open)) open_.push_back(std::move(scope));
    return leads;
  }

 private:
  /// For a scope in which the threshold holds throughout.
  LeadPointer lead_in(const Scope& scope) const {
    const Variable variable = objective_.variable();
    if (!objective_.is_integer()) {
      const auto itself = [variable](const Decider&) {
        return std::vector{ClosedForm{{Polynomial::variable(variable)}}};
      };
      return lead_by_formulas(record_, objective_.range_in(scope), scope.reals, *scope.integers.simplest(), itself);
    }
    const Rational value = objective_.bound_in(scope);
    const auto probe = [scope, variable, value](const Job& job, const Target&) {
      const std::optional<std::int64_t> finite = to_int64(value);
      const IntegerSet best = finite ? scope.integers.slice(variable, *finite) : scope.integers;
      return Scored{{*best.simplest(), job.decider.find_point(scope.reals).value()},
                    value,
                    finite ? std::vector<Variable>() : std::vector{variable}};
    };
    return lead_by_levels(record_, {value, value}, probe);
  }

  Record& record_;
  Objective objective_;
  std::vector<Scope> open_;
  double seconds_ = kSecondsOfFirstTry;
  Patience patience_;
};

LeadPointer lead_by_partition(Record& record, const Objective& objective, const Scope& scope) {
  const auto walk = std::make_shared<PartitionWalk>(record, objective, scope);
  return each_of(record, {[walk](const Job& job) { return walk->next(job); }, [walk] { return walk->bound(); }});
}

}  // namespace

Outcome best_objective(const Job& job, const Aim& aim, const ParameterGroup& objective,
                       const std::vector<ThresholdClass>& classes, Domain& domain, const Rational& precision) {
  const Stopwatch clock;
  const Objective sought{aim, objective};
  const auto search = std::make_shared<RobustSearch>(classes);
  Contest contest(aim);
  const auto leads = [&](const Job&, const Scope& sound) {
    std::vector<LeadPointer> methods = {lead_by_search(contest.record, sought, sound, search)};
    // A real objective takes some twenty searches, which the formulas of a small system make unnecessary.
    if (job.method == Method::Auto) {
      methods.insert(sought.is_integer() ? methods.end() : methods.begin(),
                     lead_by_partition(contest.record, sought, sound));
    } else if (!job.forall.empty() && !controlled_group(job).reals.empty()) {
      // Only the partition follows a worst case that moves with a probability parameter.
      methods.push_back(lead_by_partition(contest.record, sought, sound));
    }
    return std::vector{any_of(contest.record, std::move(methods))};
  };
  contest.lead =
      each_of(contest.record, domain.feeder(aim, leads, [&](const Scope& scope) { return sought.bound_in(scope); }));
  contest.report_to(job.monitor(), precision);
  const bool closed = contest.run(job, precision);
  if (!closed || !contest.record.best || sought.is_integer()) return contest.outcome();
  const double seconds = seconds_to_spare(clock);
  Outcome outcome = contest.sharpened(job, seconds);
  outcome.attained = !contest.lacks_optimum(job, seconds);
  return outcome;
}

}  // namespace parapet::queries
