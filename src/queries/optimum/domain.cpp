#include "queries/optimum/domain.h"

#include "queries/synthesis/uncontrolled.h"

namespace parapet::queries {
namespace {

std::vector<Scope> without(std::vector<Scope> scopes, const std::vector<Scope>& holes, const Decider& decider) {
  scopes = merged_by_face(scopes);
  for (const Scope& hole : merged_by_face(holes)) {
    std::vector<Scope> left;
    for (const Scope& scope : scopes) {
      for (Scope& piece : cut(scope, hole, decider).outside) left.push_back(std::move(piece));
    }
    scopes = merged_by_face(left);
  }
  return scopes;
}

}  // namespace

ParameterGroup controlled_group(const Job& job) {
  ParameterGroup group{controlled_integers(job)};
  for (Variable variable = 0; variable < job.problem->reals.size(); ++variable) {
    if (!job.forall.has_real(variable)) group.reals.push_back(variable);
  }
  return group;
}

Scope fixed_at(const Scope& scope, const ParameterGroup& group, const Valuation& valuation) {
  Scope result = scope;
  if (!group.integers.empty()) result.integers = result.integers.cylinder(group.integers);
  for (const Variable variable : group.integers) {
    result.integers = result.integers.slice(variable, valuation.integers[variable]);
  }
  RealSet& face = result.reals;
  for (const Variable variable : group.reals) {
    const Algebraic& value = valuation.reals[variable];
    const Interval old = std::exchange(face.box[variable], value.interval());
    if (value.is_rational()) {
      face.condition = face.condition.substitute(variable, old.lower == old.upper ? old.lower : value.rational());
    } else {
      face.box[variable] = {std::max(old.lower, value.interval().lower), std::min(old.upper, value.interval().upper)};
      face.condition = face.condition & Formula::atom(value.polynomial().renamed({variable}), Relation::Equal);
    }
  }
  return result;
}

Valuation mixed(Valuation valuation, const ParameterGroup& group, const Valuation& other) {
  for (const Variable variable : group.integers) valuation.integers[variable] = other.integers[variable];
  for (const Variable variable : group.reals) valuation.reals[variable] = other.reals[variable];
  return valuation;
}

IntegerSet Domain::sound_at(const Valuation& valuation) const {
  IntegerSet integers = IntegerSet::none(valuation.integers.size());
  for (const Scope& scope : sound_) {
    if (scope.reals.formula().holds_at(valuation.reals)) integers = integers | scope.integers;
  }
  return integers;
}

void Domain::survey_more(const Job& job) {
  job.monitor().check();
  const bool bounded = all_bounded(open_);
  if (!bounded) patience_.check(job.monitor());
  const Job turn = bounded ? job : job.under(job.monitor().within(seconds_));
  FaultSurvey survey = survey_faults(turn, open_);
  const bool gave_up = !survey.open.empty() && !turn.monitor().stopped();
  if (!job.monitor().stopped()) seconds_ *= 2;
  open_ = std::move(survey.open);
  surveyed_faults_.insert(surveyed_faults_.end(), survey.faulty.begin(), survey.faulty.end());
  Partition known = eliminated(job, {{.faulty = surveyed_faults_, .reason = survey.reason}, open_});
  if (!job.forall.empty()) {
    const bool is_all_sound = surveyed_faults_.empty() && open_.empty();
    survey.well_formed = without(is_all_sound ? std::vector{job.scope} : known.holds, sound_, job.decider);
  }
  sound_.insert(sound_.end(), survey.well_formed.begin(), survey.well_formed.end());
  faulty_ = std::move(known.faulty);
  pending_ = std::move(known.open);
  if ((gave_up || open_.empty()) && survey.well_formed.empty() && !pending_.empty()) throw Undecided(known.reason);
}

Feeder Domain::feeder(const Aim& aim, std::function<std::vector<LeadPointer>(const Job&, const Scope&)> leads,
                      std::function<Rational(const Scope&)> bound) {
  const auto given = std::make_shared<std::size_t>(0);
  const auto next = [this, given, leads = std::move(leads)](const Job& job) -> std::optional<std::vector<LeadPointer>> {
    if (*given == sound_.size()) {
      if (pending_.empty()) return std::nullopt;
      survey_more(job);
      return std::vector<LeadPointer>();
    }
    std::vector<LeadPointer> made = leads(job, sound_[*given]);
    ++*given;
    return made;
  };
  const auto bound_on_rest = [this, given, aim, bound = std::move(bound)] {
    Rational result = aim.hopeless();
    for (std::size_t i = *given; i < sound_.size(); ++i) result = aim.better(result, bound(sound_[i]));
    for (const Scope& scope : pending_) result = aim.better(result, bound(scope));
    return result;
  };
  return {next, bound_on_rest};
}

}  // namespace parapet::queries
