#include "queries/optimum/cells.h"

#include "abstraction/box_bounds.h"
#include "abstraction/face.h"
#include "encodings/bellman.h"
#include "pmdp/reduce.h"
#include "pmdp/solve.h"
#include "queries/optimum/boxes.h"
#include "queries/optimum/domain.h"
#include "queries/optimum/levels.h"
#include "queries/tactics.h"

namespace parapet::queries {
namespace {

/// Up to this size a closed form is cheap, so lifting gets only a short first turn.
constexpr std::size_t kStatesOfSmallCell = 60;
constexpr std::size_t kFirstBoxesOfSmallCell = 7;

/// The value on a class of valuations: the worst of a number and of the probabilities that some systems give.
struct Terms {
  Aim aim;
  Rational number;
  std::vector<System> systems;

  /// `of_root(i)` is the value of the root of system i.
  Rational worst(const std::function<Rational(std::size_t)>& of_root) const {
    Rational result = number;
    for (std::size_t i = 0; i < systems.size(); ++i) {
      const Rational root = of_root(i);
      result = aim.worse(result, systems[i].complemented ? Rational(1 - root) : root);
    }
    return result;
  }

  Rational at(const Point& point, const Monitor& monitor) const {
    return worst([&](std::size_t i) { return root_values(systems[i].pmdp, point, monitor).front(); });
  }

  Interval range() const { return aim.side == Side::Upper ? Interval{0, number} : Interval{number, 1}; }
};

Relief relief_of(const std::shared_ptr<const Terms>& terms, const RealSet& face, const IntegerPoint& integers) {
  Relief relief{face, integers};
  std::vector<Lifter> lifters;
  for (const System& system : terms->systems) {
    lifters.emplace_back(system.pmdp);
    for (const RationalFunction& weight : system.pmdp.functions()) {
      for (const Variable variable : weight.variables()) relief.relevant.push_back(variable);
    }
  }
  relief.bound = [terms, lifters](const Box& box, const Decider& decider) {
    return terms->worst([&](std::size_t i) {
      const Aim aim = terms->systems[i].complemented ? terms->aim.opposite() : terms->aim;
      return lifters[i].bound(box, aim.side, decider.monitor());
    });
  };
  relief.guess = [terms](const Point& point, const Decider& decider) {
    return terms->worst([&](std::size_t i) { return estimate(terms->systems[i].pmdp, point, decider.monitor())[0]; });
  };
  relief.value = [terms](const Point& point, const Decider& decider) { return terms->at(point, decider.monitor()); };
  return relief;
}

std::optional<RealPoint> solve_together(const Job& job, const Terms& terms, const RealSet& face, const Target& target) {
  Sentence sentence{.names = job.problem->real_names()};
  sentence.assertions = {face.formula()};
  for (const System& system : terms.systems) {
    const Target root = target.for_root_of(system);
    const Formula equations = encode_threshold(system.pmdp, root.relation, root.bound, sentence);
    sentence.assertions.push_back(equations);
  }
  const Solution solution = job.decider.solver()->solve(sentence, face.dimension(), job.monitor());
  if (solution.status == Solution::Status::Unknown) throw Undecided(solution.reason);
  if (solution.status == Solution::Status::Unsatisfiable) return std::nullopt;
  if (!rational_point(solution.model)) throw Undecided("the solver's best valuation is irrational");
  return solution.model;
}

Probe probe_equations(const std::shared_ptr<const Terms>& terms, const Scope& scope, const IntegerPoint& integers) {
  return [=](const Job& job, const Target& target) -> std::optional<Scored> {
    if (!target.is_met(terms->number, {})) return std::nullopt;
    std::optional<Valuation> found;
    if (terms->systems.size() == 1) {
      found = solve_equations(terms->systems.front(), {scope, target}, integers)(job);
    } else if (const std::optional<RealPoint> reals = solve_together(job, *terms, scope.reals, target)) {
      found = {integers, *reals};
    }
    if (!found) return std::nullopt;
    const std::optional<Point> point = rational_point(found->reals);
    const Rational value = point ? terms->at(*point, job.monitor()) : *target.bound.constant();
    ensure(!point || target.is_met(value, {}), "a solver's model meets the target in all scenarios");
    return Scored{*found, value};
  };
}

LeadPointer lead_of_cell(const Job& job, Record& record, const Scope& scope, Terms given) {
  const auto terms = std::make_shared<const Terms>(std::move(given));
  const IntegerPoint integers = *scope.integers.simplest();
  if (job.method == Method::Smt) return lead_by_levels(record, terms->range(), probe_equations(terms, scope, integers));
  const auto forms = [terms, face = scope.reals](const Decider& decider) {
    std::vector<ClosedForm> list;
    for (const System& system : terms->systems) list.push_back(closed_forms(system, face, decider).front());
    if (list.empty() || terms->number != terms->aim.best_probability()) list.push_back({{terms->number}});
    return list;
  };
  LeadPointer formulas = lead_by_formulas(record, terms->range(), scope.reals, integers, forms);
  if (terms->systems.empty()) return formulas;
  std::size_t states = 0;
  for (const System& system : terms->systems) states += system.pmdp.state_count();
  const Relief relief = relief_of(terms, scope.reals, integers);
  if (states > kStatesOfSmallCell) return any_of(record, {lead_by_boxes(record, relief), formulas});
  const LeadPointer boxes = lead_by_boxes(record, relief, kFirstBoxesOfSmallCell);
  return any_of(record, {boxes, formulas, boxes});
}

/// Cuts a scope into the classes of one scenario, and hands each to the next scenario.
struct ScenarioWalk {
  Job job;
  Record* record;
  Scenarios scenarios;  ///< Those still to come, the next one last.
  std::vector<Variable> infinite;
  Terms terms;
  std::function<Rational()> ceiling;

  LeadPointer over(const Scope& scope) const {
    if (scenarios.empty()) return lead_of_cell(job, *record, scope, terms);
    const auto product =
        job.method == Method::Smt ? AbstractionOptions::Product::Equations : AbstractionOptions::Product::Value;
    const auto abstraction = std::make_shared<Abstraction>(
        job.abstraction(fixed_at(scope, job.forall, scenarios.back()), product, infinite));
    const auto next = [walk = *this, abstraction, patience = Patience()](const Job& turn) {
      if (!all_bounded(abstraction->remaining())) patience.check(turn.monitor());
      const std::optional<Part> part = abstraction->next(turn.decider);
      return part ? std::optional(walk.leads_of(*part)) : std::nullopt;
    };
    return each_of(*record, {next, [aim = terms.aim, number = terms.number, above = ceiling] {
                               return aim.worse(number, above());
                             }});
  }

  std::vector<LeadPointer> leads_of(const Part& part) const {
    ensure(!std::holds_alternative<Fault>(part.content), "a scope to optimise over is well-formed");
    std::vector<LeadPointer> leads;
    for (std::size_t i = 0; i < part.classes.size(); ++i) {
      ScenarioWalk rest = *this;
      rest.scenarios.pop_back();
      if (const System* system = std::get_if<System>(&part.content)) {
        rest.terms.systems.push_back({rooted_at(system->pmdp, i), system->complemented});
      } else {
        rest.terms.number = record->worse(terms.number, std::get<Numbers>(part.content)[i].lower);
      }
      if (!record->excludes(rest.terms.number)) leads.push_back(rest.over({part.classes[i], part.face}));
    }
    return leads;
  }
};

/// Bounds on zones in each scenario.
class ZoneRelief {
 public:
  ZoneRelief(Job job, const Aim& aim, Scenarios scenarios, const Scope& scope)
      : job_(std::move(job)), aim_(aim), scenarios_(std::move(scenarios)) {
    for (const Valuation& scenario : scenarios_) {
      bounds_.push_back(std::make_unique<BoxBounds>(*job_.automata, fixed_at(scope, job_.forall, scenario).reals));
    }
  }

  std::optional<Rational> bound(IntegerPoint integers, Box box, const Decider& decider) {
    Rational result = aim_.best_probability();
    for (std::size_t i = 0; i < scenarios_.size(); ++i) {
      for (const Variable variable : job_.forall.integers) integers[variable] = scenarios_[i].integers[variable];
      for (const Variable variable : job_.forall.reals) box[variable] = scenarios_[i].reals[variable].interval();
      const std::optional<Rational> lifted = bounds_[i]->bound(integers, box, aim_.side, decider);
      if (!lifted) return std::nullopt;
      result = aim_.worse(result, *lifted);
    }
    return result;
  }

  Rational value(const IntegerPoint& integers, const Point& reals, const Decider& decider) const {
    return worst_probability(job_.under(decider.monitor()), aim_, scenarios_, integers, reals);
  }

 private:
  Job job_;
  Aim aim_;
  Scenarios scenarios_;
  std::vector<std::unique_ptr<BoxBounds>> bounds_;
};

}  // namespace

Rational worst_probability(const Job& job, const Aim& aim, const Scenarios& scenarios, const IntegerPoint& integers,
                           const Point& reals) {
  Rational result = aim.best_probability();
  for (const Valuation& scenario : scenarios) {
    const Valuation valuation = mixed({integers, real_point(reals)}, job.forall, scenario);
    const std::variant<Rational, Fault> probability =
        job.probability_at(valuation.integers, rational_point(valuation.reals).value());
    ensure(std::holds_alternative<Rational>(probability), "a valuation to optimise over is well-formed");
    result = aim.worse(result, std::get<Rational>(probability));
  }
  return result;
}

LeadPointer lead_by_parts(const Job& job, Record& record, const Scenarios& scenarios, const Scope& scope,
                          std::function<Rational()> ceiling, const std::vector<Variable>& infinite) {
  const Terms none{record, record.best_probability()};
  return ScenarioWalk{job, &record, scenarios, infinite, none, std::move(ceiling)}.over(scope);
}

LeadPointer lead_by_zones(const Job& job, Record& record, const Scenarios& scenarios, const Scope& scope) {
  const auto zones = std::make_shared<ZoneRelief>(job, record, scenarios, scope);
  const auto next = [&record, zones, rest = scope.integers, face = scope.reals, relevant = controlled_group(job).reals](
                        const Job&) mutable -> std::optional<std::vector<LeadPointer>> {
    const std::optional<IntegerPoint> simplest = rest.simplest();
    if (!simplest) return std::nullopt;
    rest = rest - IntegerSet::only(*simplest);
    Relief relief{face, *simplest, relevant};
    relief.bound = [zones, at = *simplest](const Box& box, const Decider& decider) {
      return zones->bound(at, box, decider);
    };
    relief.value = [zones, at = *simplest](const Point& point, const Decider& decider) {
      return zones->value(at, point, decider);
    };
    relief.guess = [bound = relief.bound, best = record.best_probability()](const Point& point,
                                                                            const Decider& decider) {
      return bound(only_point(point).box, decider).value_or(best);
    };
    return std::vector{lead_by_boxes(record, std::move(relief))};
  };
  return each_of(record, {next, [best = record.best_probability()] { return best; }});
}

}  // namespace parapet::queries
