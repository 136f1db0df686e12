// The digital-clocks engine (Theorem 6.17): on a closed, diagonal-free automaton, whole delays are enough. It reads the
// automaton's conditions point by point, and takes nothing from the zones but well-formedness.
#include <algorithm>
#include <unordered_map>

#include "abstraction/digital_fit.h"
#include "abstraction/finite/state_graph.h"
#include "abstraction/run.h"
#include "abstraction/timed/well_formedness.h"

namespace parapet {
namespace finite {
namespace {

/// Entry i is the value of clock i, and entry 0 the location.
using Configuration = std::vector<std::int64_t>;

struct ConfigurationHash {
  std::size_t operator()(const Configuration& configuration) const {
    std::size_t hash = 0;
    for (const std::int64_t value : configuration) hash = hash_combine(hash, value);
    return hash;
  }
};

class DigitalExploration {
 public:
  DigitalExploration(Automaton& automaton, Guide& guide, Face& face)
      : automaton_(automaton), guide_(guide), face_(face), caps_(automaton.clock_count() + 1) {
    for (std::size_t id = 0; id < automaton.condition_count(); ++id) {
      for (const Conjunction& conjunction : automaton.condition(id_at<ConditionId>(id))) {
        for (const Constraint& constraint : conjunction) {
          std::int64_t& cap = caps_[std::max(index(constraint.left), index(constraint.right))];
          cap = std::max(cap, std::abs(value(constraint.bound)) + 1);
        }
      }
    }
  }

  StateGraph run(const Monitor& monitor) {
    for (index_of(Configuration(caps_.size())); graph_.states.size() < found_.size();) {
      monitor.check();
      const Configuration& now = *found_[graph_.states.size()];
      const auto id = id_at<LocationId>(now[0]);
      const Location location = automaton_.location(id);
      if (!holds(location.running, now)) {
        graph_.close_state(id, holds(location.goal, now) ? StateGraph::Status::Goal : StateGraph::Status::Exit);
        continue;
      }
      const std::span<const Edge> edges = automaton_.edges(id);
      for (std::uint32_t edge = 0; edge < edges.size(); ++edge) {
        if (holds(edges[edge].guard, now)) take(edges[edge], edge, now);
      }
      wait(location, now);
      graph_.close_state(id, StateGraph::Status::Running);
    }
    return std::move(graph_);
  }

  /// Reading a term through the guide confines the part to this value of its parameters.
  std::int64_t value(const Term& term) {
    return term.coefficients.empty() ? term.constant : value_of(guide_.bound(term, Strictness::Weak).raw);
  }

 private:
  bool holds(ConditionId condition, const Configuration& at) {
    const auto clock = [&](ClockId id) { return id == ClockId::Zero ? 0 : at[index(id)]; };
    const auto met = [&](const Constraint& constraint) {
      return raw_bound(clock(constraint.left) - clock(constraint.right), Strictness::Weak) <=
             raw_bound(value(constraint.bound), constraint.strictness);
    };
    const Condition& parts = automaton_.condition(condition);
    return std::any_of(parts.begin(), parts.end(),
                       [&](const Conjunction& part) { return std::all_of(part.begin(), part.end(), met); });
  }

  StateIndex index_of(Configuration configuration) {
    for (std::size_t i = 1; i < caps_.size(); ++i) configuration[i] = std::min(configuration[i], caps_[i]);
    const auto [entry, added] = indices_.try_emplace(std::move(configuration), found_.size());
    if (added) found_.push_back(&entry->first);
    return entry->second;
  }

  void take(const Edge& edge, std::uint32_t number, const Configuration& now) {
    const bool restricts = automaton_.problem().program.invariant_role == InvariantRole::RestrictsStates;
    ensure(!defect_of(edge, id_at<LocationId>(now[0]), number, face_),
           "a well-formed automaton enables no bad command");
    std::vector<std::pair<Configuration, WeightId>> outcomes;
    for (const Branch& branch : edge.branches) {
      if (face_.vanishes(branch.weight)) continue;
      Configuration next = now;
      next[0] = static_cast<std::int64_t>(branch.target);
      for (const Reset& reset : automaton_.resets(branch.resets)) next[index(reset.clock)] = value(reset.value);
      if (restricts && !holds(automaton_.location(branch.target).invariant, next)) return;
      outcomes.emplace_back(std::move(next), branch.weight);
    }
    for (auto& [next, weight] : outcomes) graph_.steps.push_back({index_of(std::move(next)), weight});
    graph_.close_choice(number, false);
  }

  void wait(const Location& location, const Configuration& now) {
    Configuration later = now;
    for (std::size_t i = 1; i < later.size(); ++i) ++later[i];
    if (!holds(location.invariant, now) || !holds(location.invariant, later)) return;
    graph_.steps.push_back({index_of(std::move(later)), WeightId::One});
    graph_.close_choice(StateGraph::kDelay, true);
  }

  Automaton& automaton_;
  Guide& guide_;
  Face& face_;
  std::vector<std::int64_t> caps_;  ///< For each clock, a value above all that it is compared with.
  std::unordered_map<Configuration, StateIndex, ConfigurationHash> indices_;
  std::vector<const Configuration*> found_;
  StateGraph graph_;
};

}  // namespace
}  // namespace finite

Part run_digital(const RunInput& input) {
  const Monitor& monitor = input.monitor();
  if (const auto objection = survey_constraints(input.automaton, monitor).objection()) {
    throw InputError("digital clocks do not apply: " + *objection);
  }
  Guide guide(input.guide);
  timed::ClockSpace space(input.automaton, guide);
  if (const auto finding = timed::find_defect(timed::build_graph(space, input.face, monitor), space, monitor)) {
    return {{},
            {input.valuations.where(guide.assumptions())},
            make_fault(*finding, input.automaton, input.guide, input.face)};
  }
  const Stopwatch watch;
  finite::DigitalExploration exploration(input.automaton, guide, input.face);
  finite::StateGraph graph = exploration.run(monitor);
  if (const auto& deadline = input.automaton.deadline()) {
    graph = finite::with_deadline(graph, exploration.value(*deadline), monitor);
  }
  log_stage(monitor, watch, "digital clocks: " + counted(graph.states.size(), "state"));
  finite::Translation translation = finite::translate(graph, input.automaton.problem(), input.face, monitor);
  return part_of_system(input, {input.valuations.where(guide.assumptions())},
                        {std::move(translation.pmdp), translation.complemented});
}

}  // namespace parapet
