#include "queries/search.h"

#include <algorithm>

#include "queries/monotone.h"
#include "queries/scopes.h"
#include "queries/tactics.h"
#include "queries/wording.h"

namespace parapet::queries {
namespace {

constexpr double kSecondsToShrink = 10;

/// Adds attempts that search all of `quest` between them.
void plan_search(const Job& job, const Quest& quest, Turns& turns) {
  if (job.method == Method::Smt) {
    turns.add(search_parts(job, quest));
    return;
  }
  const Side side = quest.target.side();
  // No probability is above 1 or below 0, however far the clock parameters go.
  const Formula possible = comparison(side == Side::Upper ? 1 : 0, quest.target.relation, quest.target.bound);
  if (job.decider.is_empty(quest.scope.reals & possible)) return;
  const IntegerSet edge = frontier(*job.problem, quest.scope.integers, side);
  note_eliminated(job, quest.scope.integers, edge);
  for (const IntegerSet& integers : edge.is_bounded() ? std::vector{edge} : edge.convex_parts()) {
    const Quest part{{integers, quest.scope.reals}, quest.target};
    Turns methods(Turns::Need::One);
    const std::vector<Variable> infinite = limit_parameters(*job.problem, integers, side);
    if (!infinite.empty()) methods.add(search_limit(job, part, infinite));
    methods.add(search_parts(job, part));
    if (integers.is_bounded() && has_lifted_zones(job)) methods.add(search_zones(job, part));
    turns.add(as_attempt(std::move(methods)));
  }
}

/// Lowers the clock values of a valuation that meets its target. Only those that elimination has raised can be too
/// large, since parts come with the simplest valuations first.
class Shrinker {
 public:
  Shrinker(const Quest& quest, Valuation& best) : quest_(quest), best_(best) {}

  void run(const Job& job) {
    std::vector<Variable> raised;
    for (Variable variable = 0; variable < best_.integers.size(); ++variable) {
      if (grows_towards(*job.problem, variable, quest_.target.side())) raised.push_back(variable);
    }
    if (raised.size() > 1) lower_together(job, raised);
    for (const Variable variable : raised) lower_together(job, {variable});
  }

 private:
  /// Takes on the valuation with `variables` cut off at `cap`, if that meets the target.
  bool accepts_cap(const Job& job, const std::vector<Variable>& variables, std::int64_t cap) {
    IntegerPoint point = best_.integers;
    for (const Variable variable : variables) point[variable] = std::min(point[variable], cap);
    if (!quest_.scope.integers.contains(point)) return false;
    if (const std::optional<Point> reals = rational_point(best_.reals)) {
      const std::variant<Rational, Fault> probability = job.probability_at(point, *reals);
      const Rational* value = std::get_if<Rational>(&probability);
      if (value == nullptr || !quest_.target.is_met(*value, *reals)) return false;
      best_.integers = point;
      return true;
    }
    const auto found = find_valuation(job, {{{IntegerSet::only(point), quest_.scope.reals}, quest_.target}});
    if (found) best_ = *found;
    return found.has_value();
  }

  /// Gallops up from below, where runs are cheap, and then bisects.
  void lower_together(const Job& job, const std::vector<Variable>& variables) {
    std::int64_t too_low = -1;
    std::int64_t enough = 0;
    for (const Variable variable : variables) {
      too_low = std::max(too_low, *quest_.scope.integers.range(variable).lower - 1);
      enough = std::max(enough, best_.integers[variable]);
    }
    for (std::int64_t step = 1; enough - too_low > 1; step = std::min(2 * step, enough)) {
      const std::int64_t cap = too_low + std::min(step, (enough - too_low) / 2);
      (accepts_cap(job, variables, cap) ? enough : too_low) = cap;
    }
  }

  const Quest& quest_;
  Valuation& best_;
};

}  // namespace

bool Target::is_met(const Rational& probability, const Point& reals) const {
  const std::optional<Rational> value = bound.at(reals);
  ensure(value.has_value(), "a target is defined in its scope");
  return satisfies(sgn(probability - *value), relation);
}

Target Target::for_root_of(const System& system) const {
  return system.complemented ? Target{converse(relation), RationalFunction(1) - bound} : *this;
}

bool has_lifted_zones(const Job& job) {
  return job.problem->program.type == ModelType::Pta && job.engine != EngineKind::Digital &&
         !job.problem->reals.empty();
}

std::optional<Valuation> find_valuation(const Job& job, const std::vector<Quest>& quests) {
  Turns turns(Turns::Need::All);
  for (const Quest& quest : quests) {
    if (!quest.scope.integers.is_empty()) plan_search(job, quest, turns);
  }
  return turns.run(job);
}

Confirmed confirm(const Job& job, const std::vector<Quest>& quests, const Valuation& found) {
  const auto quest = std::find_if(quests.begin(), quests.end(), [&](const Quest& one) {
    return one.scope.integers.contains(found.integers) && one.scope.reals.formula().holds_at(found.reals);
  });
  ensure(quest != quests.end(), "a witness lies in the scope of a quest");
  const Stopwatch clock;
  Confirmed confirmed{found};
  try {
    const double seconds = std::min(kSecondsToShrink, job.monitor().seconds_left().value_or(2 * kSecondsToShrink) / 2);
    Shrinker(*quest, confirmed.valuation).run(job.under(job.monitor().within(seconds)));
  } catch (const Undecided&) {
    job.monitor().log("witness: it is left larger than it need be");
  }
  if (const std::optional<Point> reals = rational_point(confirmed.valuation.reals)) {
    const std::variant<Rational, Fault> probability =
        job.wrapping_up().probability_at(confirmed.valuation.integers, *reals);
    const Rational* value = std::get_if<Rational>(&probability);
    ensure(value != nullptr && quest->target.is_met(*value, *reals), "a witness meets its target");
    confirmed.probability = *value;
  }
  log_stage(job.monitor(), clock, "witness: confirmed");
  return confirmed;
}

}  // namespace parapet::queries
