#include "queries/synthesis/uncontrolled.h"

#include <algorithm>

#include "nra/formulas.h"
#include "nra/projection.h"
#include "queries/scopes.h"
#include "queries/synthesis/haste.h"
#include "queries/synthesis/judge.h"
#include "queries/synthesis/overlay.h"
#include "queries/wording.h"

namespace parapet::queries {
namespace {

constexpr const char* kNoProjection =
    "no exact formula was found for the worst case over the parameters of --forall; synth --boxes needs none";

/// What a scope says of the valuations of the other parameters that it touches.
struct Influence {
  enum class Kind { IllFormed, Doubtful, Fails, Open };
  Kind kind;
  RealSet reals;
  const Fault* fault = nullptr;
  std::optional<nra::Projection> shadow;
};

class Eliminator {
 public:
  Eliminator(const Job& job, const Findings& findings) : job_(job) {
    for (const Faulty& part : findings.partition.faulty) add(Influence::Kind::IllFormed, part.scope, &part.fault);
    for (const Scope& scope : merged_by_face(findings.doubtful)) add(Influence::Kind::Doubtful, scope);
    for (const Scope& scope : merged_by_face(findings.partition.fails)) add(Influence::Kind::Fails, scope);
    for (const Scope& scope : merged_by_face(findings.partition.open)) add(Influence::Kind::Open, scope);
    result_.reason = findings.partition.reason;
  }

  Partition run() {
    for (const Overlap& overlap : overlay(job_.scope.integers, cylinders_, job_.monitor())) {
      try {
        result_.add(verdicts_of(overlap));
      } catch (const Undecided& limit) {
        result_.open.push_back({overlap.integers, job_.scope.reals});
        result_.reason = limit.what();
      }
    }
    if (result_.reason.empty() && !result_.open.empty()) {
      result_.reason = job_.monitor().stopped().value_or(kNoProjection);
    }
    std::stable_partition(result_.faulty.begin(), result_.faulty.end(), [&](const Faulty& part) {
      return part.fault.reason == influences_.front().fault->reason &&
             part.scope.integers.contains(part.fault.integers);
    });
    return std::move(result_);
  }

 private:
  void add(Influence::Kind kind, const Scope& scope, const Fault* fault = nullptr) {
    influences_.push_back({kind, scope.reals, fault});
    cylinders_.push_back(widened(job_, scope.integers));
  }

  const nra::Projection& shadow_of(Influence& influence) {
    if (influence.shadow) return *influence.shadow;
    // No scope is empty, so it needs no question if nothing is left to see.
    if (job_.forall.reals.size() == influence.reals.dimension() || same_face(influence.reals, job_.scope.reals)) {
      return influence.shadow.emplace();
    }
    return influence.shadow.emplace(nra::projection_of(influence.reals, job_.forall.reals, job_.decider));
  }

  Partition verdicts_of(const Overlap& overlap) {
    const Formula nowhere = Formula::constant(false);
    nra::Projection broken{nowhere, nowhere};
    nra::Projection failing{nowhere, nowhere};
    const Fault* fault = nullptr;
    for (const std::size_t member : overlap.members) {
      Influence& influence = influences_[member];
      const Influence::Kind kind = influence.kind;
      nra::Projection& sum = kind == Influence::Kind::IllFormed || kind == Influence::Kind::Doubtful ? broken : failing;
      if (broken.inner.is_true() || sum.inner.is_true()) continue;
      const nra::Projection& shadow = shadow_of(influence);
      sum.outer = sum.outer | shadow.outer;
      if (kind == Influence::Kind::IllFormed || kind == Influence::Kind::Fails) sum.inner = sum.inner | shadow.inner;
      if (fault == nullptr) fault = influence.fault;
    }
    Partition verdicts;
    const Decider& decider = job_.decider;
    RealSet rest = job_.scope.reals;
    if (!broken.inner.is_false() && !decider.is_empty(rest & broken.inner)) {
      verdicts.faulty.push_back({{overlap.integers, rest & broken.inner}, *fault});
      rest = rest & !broken.inner;
      if (decider.is_empty(rest)) return verdicts;
    }
    const Formula sound = broken.is_exact() ? Formula() : !broken.outer;
    add_divided(verdicts, {overlap.integers, rest}, sound & !failing.outer, sound & failing.inner, decider);
    return verdicts;
  }

  const Job& job_;
  std::vector<Influence> influences_;  ///< Those about well-formedness first.
  std::vector<IntegerSet> cylinders_;
  Partition result_;
};

}  // namespace

Partition eliminated(const Job& job, Findings findings) {
  Partition& partition = findings.partition;
  if (job.forall.empty()) {
    partition.open.insert(partition.open.end(), findings.doubtful.begin(), findings.doubtful.end());
    return std::move(partition);
  }
  const Stopwatch clock;
  try {
    Partition result = Eliminator(for_last_step(job), findings).run();
    log_stage(job.monitor(), clock, "--forall: " + counted(partition.fails.size(), "failing part"));
    return result;
  } catch (const Undecided& limit) {
    return {.open = {job.scope}, .reason = partition.reason.empty() ? limit.what() : partition.reason};
  }
}

std::vector<Variable> controlled_integers(const Job& job) {
  std::vector<Variable> variables;
  for (Variable variable = 0; variable < job.problem->integers.size(); ++variable) {
    if (!job.forall.has_integer(variable)) variables.push_back(variable);
  }
  return variables;
}

IntegerSet widened(const Job& job, const IntegerSet& integers) {
  return job.forall.integers.empty() ? integers : integers.cylinder(job.forall.integers) & job.scope.integers;
}

Scope pinned(const Job& job, const Scope& scope) {
  if (job.forall.empty()) return scope;
  Scope result = scope;
  const IntegerPoint simplest = job.scope.integers.simplest().value();
  for (const Variable variable : job.forall.integers) {
    result.integers = result.integers.slice(variable, simplest[variable]);
  }
  std::vector<Formula> parts = nra::conjuncts(scope.reals.condition);
  for (const Variable variable : job.forall.reals) {
    result.reals.box[variable].upper = result.reals.box[variable].lower = job.scope.reals.box[variable].lower;
    std::erase_if(parts, [&](const Formula& part) { return nra::mentions(part, variable); });
  }
  result.reals.condition = Formula::all_of(parts);
  return result;
}

Scope unpinned(const Job& job, const Scope& scope) {
  if (job.forall.empty()) return scope;
  RealSet reals{scope.reals.box, job.scope.reals.condition & scope.reals.condition};
  for (const Variable variable : job.forall.reals) reals.box[variable] = job.scope.reals.box[variable];
  return {widened(job, scope.integers), reals};
}

Scope fibre(const Job& job, const IntegerPoint& integers, const Point& reals) {
  Scope scope{widened(job, IntegerSet::only(integers)), job.scope.reals};
  for (Variable variable = 0; variable < reals.size(); ++variable) {
    if (job.forall.has_real(variable)) continue;
    scope.reals.box[variable] = {reals[variable], reals[variable]};
    scope.reals.condition = scope.reals.condition.substitute(variable, reals[variable]);
  }
  return scope;
}

Verdict verdict_at(const Job& job, const std::vector<ThresholdClass>& classes, const IntegerPoint& integers,
                   const Point& reals) {
  if (job.forall.empty()) {
    const std::variant<Rational, Fault> probability = job.probability_at(integers, reals);
    if (std::holds_alternative<Fault>(probability)) return Verdict::IllFormed;
    const auto part = std::ranges::find_if(classes, [&](const auto& one) { return one.integers.contains(integers); });
    return holding(part->threshold).is_met(std::get<Rational>(probability), reals) ? Verdict::Holds : Verdict::Fails;
  }
  const Job silent = job.under(job.monitor().noting_to([](const std::string&) {}));
  const Scope scope = fibre(job, integers, reals);
  const FaultSurvey survey = survey_faults(silent, {scope}, SurveyUntil::FirstFault);
  if (!survey.faulty.empty()) return Verdict::IllFormed;
  if (!survey.open.empty()) throw Undecided(survey.reason);
  std::vector<Quest> quests;
  quests.reserve(classes.size());
  for (const ThresholdClass& part : classes) {
    quests.push_back({{scope.integers & part.integers, scope.reals}, opposite(holding(part.threshold))});
  }
  return find_valuation(silent, quests) ? Verdict::Fails : Verdict::Holds;
}

}  // namespace parapet::queries
