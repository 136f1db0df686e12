#include "abstraction/digital_fit.h"

#include <functional>

namespace parapet {
namespace {

class Surveyor {
 public:
  explicit Surveyor(Automaton& automaton) : automaton_(automaton) {
    const Problem& problem = automaton_.problem();
    if (problem.program.type != ModelType::Pta) survey_.other = "the model has no clocks";
    if (problem.query.branches_are_choices) survey_.other = "the property speaks of every run, with no deadline";
    if (problem.program.type == ModelType::Pta && automaton_.deadline() &&
        problem.query.deadline_strictness == Strictness::Strict) {
      survey_.strict = "the deadline <" + to_string(*automaton_.deadline(), problem) + " is strict";
    }
  }

  const ConstraintSurvey& survey() const { return survey_; }

  void visit(LocationId id) {
    const Location location = automaton_.location(id);
    ++survey_.locations;
    inspect(location.invariant, [&] { return "the invariant of " + automaton_.describe(id); });
    inspect_query(id, location);
    if (location.running == ConditionId::False) return;
    const std::span<const Edge> edges = automaton_.known_edges(id);
    survey_.edges += edges.size();
    for (std::size_t edge = 0; edge < edges.size(); ++edge) {
      inspect(edges[edge].guard, [&] { return "the guard of " + automaton_.describe(id, edge); });
    }
  }

 private:
  void inspect(ConditionId id, const std::function<std::string()>& place) {
    inspected_.resize(automaton_.condition_count());
    if (inspected_[index(id)]) return;
    inspected_[index(id)] = true;
    for (const Conjunction& conjunction : automaton_.condition(id)) {
      for (const Constraint& constraint : conjunction) {
        const auto text = [&] { return to_string(constraint, automaton_.problem()) + " in " + place(); };
        if (!survey_.diagonal && constraint.left != ClockId::Zero && constraint.right != ClockId::Zero) {
          survey_.diagonal = "the constraint " + text() + " is diagonal";
        }
        if (!survey_.strict && constraint.strictness == Strictness::Strict) {
          survey_.strict = "the constraint " + text() + " is strict";
        }
      }
    }
  }

  // A scheduler for Pmin seeks the complement of the goal and the exits, and that is open where they are closed.
  void inspect_query(LocationId id, const Location& location) {
    const auto is_constant = [](ConditionId part) { return part == ConditionId::False || part == ConditionId::True; };
    const auto where = [&] { return " at " + automaton_.describe(id); };
    inspect(location.goal, [&] { return "the goal" + where(); });
    if (automaton_.problem().query.extremum == Extremum::Min) {
      inspect(location.exit, [&] { return "the negated path formula, which the minimum seeks," + where(); });
      inspect(location.running, [&] { return "the negated goal, which the minimum seeks," + where(); });
    } else if (!is_constant(location.exit) && location.running != ConditionId::False) {
      inspect(location.running, [&] { return "what must hold before the goal" + where(); });
      if (!survey_.other && automaton_.condition(location.running).size() > 1) {
        survey_.other = "what must hold before the goal is not convex" + where();
      }
    }
  }

  Automaton& automaton_;
  ConstraintSurvey survey_;
  std::vector<bool> inspected_;
};

}  // namespace

ConstraintSurvey survey_constraints(Automaton& automaton, const Monitor& monitor) {
  if (automaton.bad_start()) return {};
  Surveyor surveyor(automaton);
  for (std::size_t next = 0; next < automaton.location_count(); ++next) {
    monitor.check();
    const auto id = id_at<LocationId>(next);
    if (automaton.location(id).running != ConditionId::False) automaton.edges(id);
    surveyor.visit(id);
  }
  return surveyor.survey();
}

ConstraintSurvey survey_constraints(Automaton& automaton, std::span<const LocationId> locations) {
  Surveyor surveyor(automaton);
  for (const LocationId id : locations) surveyor.visit(id);
  return surveyor.survey();
}

void require_digital_fit(Automaton& automaton, const Monitor& monitor) {
  if (const auto objection = survey_constraints(automaton, monitor).objection()) {
    throw InputError("digital clocks do not apply: " + *objection);
  }
}

}  // namespace parapet
