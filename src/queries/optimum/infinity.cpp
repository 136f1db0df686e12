#include "queries/optimum/infinity.h"

#include <algorithm>

#include "queries/monotone.h"

namespace parapet::queries {
namespace {

constexpr std::int64_t kFarthestValue = std::int64_t{1} << 40;
constexpr std::int64_t kFarthestGuess = std::int64_t{1} << 12;
/// A value that is this near to its limit, and still short of it, is taken to stay so.
const Rational kNegligibleShortfall = power(2, -300);
/// Once a value is this near, the clock values are large enough for other valuations to show what they can do.
const Rational kSmallShortfall = fraction(1, 1000);

/// The points of `set` that agree with `base` on all but `variables`.
IntegerSet through(IntegerSet set, const IntegerPoint& base, const std::vector<Variable>& variables) {
  for (Variable variable = 0; variable < set.dimension(); ++variable) {
    if (std::ranges::find(variables, variable) == variables.end()) set = set.slice(variable, base[variable]);
  }
  return set;
}

std::optional<IntegerPoint> far_point(IntegerSet set, const std::vector<Variable>& variables, std::int64_t least) {
  for (const Variable variable : variables) set = set.where(variable, {least, std::nullopt});
  return set.simplest();
}

/// The parameters that have no upper end in `set`, and whose growth helps.
std::vector<Variable> helping(const Job& job, const Aim& aim, const IntegerSet& set) {
  std::vector<Variable> variables;
  for (const Variable variable : controlled_group(job).integers) {
    if (grows_towards(*job.problem, variable, aim.side) && !set.range(variable).upper) variables.push_back(variable);
  }
  return variables;
}

class LimitLead final : public Lead {
 public:
  LimitLead(const Job& job, Record& record, Scenarios scenarios, Scope scope, Limits limits)
      : Lead(record),
        scenarios_(std::move(scenarios)),
        scope_(std::move(scope)),
        limits_(limits),
        infinite_(limit_parameters(*job.problem, scope_.integers, record.side)),
        growing_(helping(job, record, scope_.integers)),
        limit_(record) {
    if (infinite_.empty()) return;
    const auto trivial = [best = record.best_probability()] { return best; };
    limit_.lead = lead_by_parts(job, limit_.record, scenarios_, scope_, trivial, infinite_);
  }

  Rational bound() const override { return limit_.lead ? limit_.outcome().bound : record().best_probability(); }

  void narrow(const Job& job) override {
    if (limit_.lead && !is_closed()) {
      limit_.record.tolerance = record().tolerance / 2;
      limit_.lead->narrow(job);
      if (limits_ == Limits::Compete && is_approached(job)) {
        record().offer({limit_.record.best->valuation, limit_.record.best->value, infinite_});
      }
    }
    for (; !is_closed(); least_ *= 2) {
      // Where the probability is not monotone, growth is only a guess.
      const bool guesses = !infinite_.empty() && infinite_ != growing_ && least_ <= kFarthestGuess;
      if ((growing_.empty() && !guesses) || least_ > kFarthestValue || record().tolerance == 0) {
        throw Undecided("no clock values were found that come near the bound at infinity");
      }
      if (!growing_.empty()) try_far_point(job, growing_);
      if (guesses) try_far_point(job, infinite_);
    }
  }

 private:
  /// A valuation may have been found in any scenario, and `scope_` has only the last.
  Valuation in_scope(const Job& job, const Scored& scored) const {
    return mixed(scored.valuation, job.forall, scenarios_.back());
  }

  bool is_approached(const Job& job) const {
    const IntegerSet ray = through(scope_.integers, in_scope(job, *limit_.record.best).integers, infinite_);
    return tends_to_limit(*job.problem, infinite_) &&
           std::ranges::none_of(infinite_, [&](Variable variable) { return ray.range(variable).upper.has_value(); });
  }

  void try_far_point(const Job& job, const std::vector<Variable>& variables) {
    patience_.check(job.monitor());
    const std::optional<Scored>& best = limit_.lead ? limit_.record.best : record().best;
    const std::optional<Valuation> guide = best ? std::optional(in_scope(job, *best)) : std::nullopt;
    std::optional<Point> reals = guide ? rational_point(guide->reals) : std::nullopt;
    if (!reals || !scope_.reals.contains(*reals)) {
      const std::vector<Point> samples = sample_points(scope_.reals, 1);
      reals = samples.empty() ? std::nullopt : std::optional(samples.front());
    }
    if (!reals) return;
    std::optional<IntegerPoint> point;
    if (guide) point = far_point(through(scope_.integers, guide->integers, variables), variables, least_);
    if (!point) point = far_point(scope_.integers, variables, least_).value();
    record().offer({{*point, real_point(*reals)}, worst_probability(job, record(), scenarios_, *point, *reals)});
  }

  Scenarios scenarios_;
  Scope scope_;
  Limits limits_;
  std::vector<Variable> infinite_;
  std::vector<Variable> growing_;
  Contest limit_;  ///< Over the model with `infinite_` at infinity. It has no lead if there is no such parameter.
  std::int64_t least_ = 1;
  Patience patience_;
};

/// Seeks a finite valuation that does as well as the limit along a ray.
class FiniteSearch {
 public:
  FiniteSearch(const Aim& aim, const Scenarios& scenarios, std::vector<Variable> variables, Rational goal)
      : aim_(aim), scenarios_(scenarios), variables_(std::move(variables)), goal_(std::move(goal)) {}

  /// The best valuation so far, and whether the last doubling led to it.
  const std::optional<Scored>& best() const { return best_; }
  bool gains() const { return gains_; }
  bool has_reached_goal() const { return best_ && !aim_.beats(goal_, best_->value); }

  /// Doubles the parameters. From a finite start, it stops where that gains nothing.
  void along(const Job& job, const IntegerSet& ray, const Scored& start) {
    const std::optional<Point> reals = rational_point(start.valuation.reals);
    std::int64_t least = 1;
    if (start.infinite.empty()) {
      best_ = start;
      for (const Variable variable : variables_) least = std::max(least, 2 * start.valuation.integers[variable]);
    }
    for (Rational shortfall = 1; reals && least <= kFarthestValue && shortfall >= kNegligibleShortfall; least *= 2) {
      const std::optional<IntegerPoint> point = far_point(ray, variables_, least);
      if (!point) return;
      const Rational value = worst_probability(job, aim_, scenarios_, *point, *reals);
      if (!large_ || shortfall > kSmallShortfall) large_ = least;
      gains_ = !best_ || aim_.beats(value, best_->value);
      if (gains_) best_ = {{*point, start.valuation.reals}, value};
      if (!gains_ && start.infinite.empty()) return;
      shortfall = abs(goal_ - value);
    }
  }

  /// Other values of the other parameters may get there in finite time, as p=1 often does.
  void elsewhere(const Job& job, const Domain& domain) {
    for (std::int64_t most = large_.value_or(1); most <= large_.value_or(kFarthestValue); most *= 2) {
      std::vector<Quest> quests;
      for (const Scope& sound : domain.sound()) {
        Scope scope = fixed_at(sound, job.forall, scenarios_.back());
        for (const Variable variable : variables_) scope.integers = scope.integers.where(variable, {0, most});
        quests.push_back({scope, aim_.reaching(goal_)});
      }
      const std::optional<Valuation> found = find_valuation(job, quests);
      if (!found) continue;
      if (const std::optional<Point> reals = rational_point(found->reals)) {
        const Rational value = worst_probability(job, aim_, scenarios_, found->integers, *reals);
        if (!aim_.beats(goal_, value)) best_ = {*found, value};
      } else if (scenarios_.size() == 1) {
        best_ = {*found, goal_};
      }
      return;
    }
  }

 private:
  Aim aim_;
  const Scenarios& scenarios_;
  std::vector<Variable> variables_;
  Rational goal_;
  std::optional<Scored> best_;
  bool gains_ = false;
  std::optional<std::int64_t> large_;
};

}  // namespace

LeadPointer lead_by_limit(const Job& job, Record& record, const Scenarios& scenarios, const Scope& scope,
                          Limits limits) {
  const LeadPointer limit = std::make_shared<LimitLead>(job, record, scenarios, scope, limits);
  return any_of(record, {limit, lead_by_parts(job, record, scenarios, scope, [limit] { return limit->bound(); })});
}

void follow_to_infinity(const Job& job, const Aim& aim, const Scenarios& scenarios, const Domain& domain,
                        double seconds, Outcome& outcome) {
  Scored& best = *outcome.best;
  const bool is_limit = !best.infinite.empty();
  if (!is_limit && best.value == outcome.bound) return;
  const IntegerSet sound = domain.sound_at(best.valuation);
  std::vector<Variable> variables = is_limit ? best.infinite : helping(job, aim, sound);
  std::erase_if(variables, [&](Variable variable) {
    return !is_limit && through(sound, best.valuation.integers, {variable}).range(variable).upper;
  });
  if (variables.empty()) return;
  FiniteSearch finite(aim, scenarios, variables, is_limit ? best.value : outcome.bound);
  const IntegerSet ray = through(sound, best.valuation.integers, variables);
  try_for(job, seconds, [&](const Job& turn) { finite.along(turn, ray, best); });
  const bool seems_infinite = is_limit || finite.gains();
  if (seems_infinite && !finite.has_reached_goal()) {
    try_for(job, seconds, [&](const Job& turn) { finite.elsewhere(turn, domain); });
  }
  if (seems_infinite && !finite.has_reached_goal()) {
    best.infinite = variables;
  } else if (finite.best()) {
    best = *finite.best();
  }
  outcome.has_value = best.value == outcome.bound || (best.infinite.empty() && rational_point(best.valuation.reals));
}

}  // namespace parapet::queries
