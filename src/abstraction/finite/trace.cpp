#include "abstraction/finite/trace.h"

#include "abstraction/finite/untimed.h"
#include "pmdp/graph.h"
#include "pmdp/solve.h"

namespace parapet::finite {
namespace {

class RunSearch {
 public:
  RunSearch(const StateGraph& graph, const Automaton& automaton, const Face& face, const Monitor& monitor)
      : graph_(graph), automaton_(automaton), monitor_(monitor), weights_(face) {}

  std::optional<DecidedRun> reaching(StateIndex start) {
    DecidedRun run{{{graph_.states[start].location}}};
    const auto is_end = [&](StateIndex state, std::int64_t steps) {
      return graph_.states[state].status == StateGraph::Status::Goal && steps <= graph_.deadline.value_or(steps);
    };
    if (!extend(run.path, start, is_end, graph_.deadline ? Revisit::IfEarlier : Revisit::Never)) return std::nullopt;
    return run;
  }

  std::optional<DecidedRun> missing(StateIndex start) {
    const std::vector<bool> keeps_clear = choices_that_keep_clear();
    const std::vector<bool> is_on_loop = states_on_loops(keeps_clear);
    const auto is_late = [&](StateIndex state, std::int64_t steps) {
      const bool is_goal = graph_.states[state].status == StateGraph::Status::Goal;
      return graph_.deadline && steps >= *graph_.deadline + (is_goal ? 1 : 0);
    };
    const auto is_exit = [&](StateIndex state) { return graph_.states[state].status == StateGraph::Status::Exit; };
    const auto is_end = [&](StateIndex state, std::int64_t steps) {
      return is_exit(state) || is_on_loop[state] || is_late(state, steps);
    };
    DecidedRun run{{{graph_.states[start].location}}};
    const std::optional<StateIndex> end =
        extend(run.path, start, is_end, graph_.deadline ? Revisit::IfLater : Revisit::Never);
    if (!end) return std::nullopt;
    if (is_exit(*end) || is_late(*end, run.path.steps.size())) {
      run.end = is_exit(*end) ? DecidedRun::End::Exit : DecidedRun::End::Late;
      return run;
    }
    run.end = DecidedRun::End::Loop;
    run.loop = run.path.steps.size();
    const auto is_back = [&](StateIndex state, std::int64_t steps) { return state == *end && steps > 0; };
    extend(run.path, *end, is_back, Revisit::Never, keeps_clear);
    return run;
  }

 private:
  /// When a less probable way into a state may still be the better one, since a deadline counts the steps.
  enum class Revisit { Never, IfEarlier, IfLater };

  struct Visit {
    StateIndex state;
    std::size_t previous;  ///< Among the visits.
    std::uint32_t edge;
    WeightId weight;
  };

  /// The model's own weight. The graph has 1 in its place where a query makes each branch a choice.
  WeightId weight_of(StateIndex source, std::uint32_t choice, const StateGraph::Step& step) const {
    if (!automaton_.problem().query.branches_are_choices) return step.weight;
    const Edge& edge = automaton_.known_edges(graph_.states[source].location)[graph_.choices[choice].edge];
    return std::ranges::find(edge.branches, graph_.states[step.target].location, &Branch::target)->weight;
  }

  /// Dijkstra's algorithm. Appends to `path` a most probable way from `start` to an end, by the choices of `allowed`
  /// or by all if that is empty, and gives that end.
  std::optional<StateIndex> extend(Path& path, StateIndex start,
                                   const std::function<bool(StateIndex, std::int64_t)>& is_end, Revisit revisit,
                                   const std::vector<bool>& allowed = {}) {
    constexpr std::int64_t kUnvisited = -1;
    std::vector<std::int64_t> visited_after(graph_.states.size(), kUnvisited);
    std::vector<Visit> visits;
    LikeliestFirst<Visit> queue;
    for (queue.push({}, {start}, monitor_); !queue.empty();) {
      const auto [likelihood, visit] = queue.pop();
      const auto steps = static_cast<std::int64_t>(likelihood.commands);
      if (is_end(visit.state, steps)) {
        const std::size_t known = path.steps.size();
        for (Visit at = visit; path.steps.size() < known + likelihood.commands; at = visits[at.previous]) {
          path.steps.push_back({0, at.edge, {graph_.states[at.state].location}, weights_(at.weight)});
        }
        std::reverse(path.steps.begin() + known, path.steps.end());
        return visit.state;
      }
      std::int64_t& before = visited_after[visit.state];
      const bool is_better =
          revisit == Revisit::IfEarlier ? steps < before : revisit == Revisit::IfLater && steps > before;
      if ((before != kUnvisited && !is_better) || (revisit != Revisit::Never && steps >= *graph_.deadline)) continue;
      before = steps;
      visits.push_back(visit);
      for (std::uint32_t c = graph_.first_choice(visit.state); c < graph_.states[visit.state].end_choice; ++c) {
        if (!allowed.empty() && !allowed[c]) continue;
        for (const StateGraph::Step& step : graph_.steps_of(c)) {
          const WeightId weight = weight_of(visit.state, c, step);
          queue.push(likelihood.then(weights_(weight)),
                     {step.target, visits.size() - 1, graph_.choices[c].edge, weight}, monitor_);
        }
      }
    }
    return std::nullopt;
  }

  /// The choices of which a loop may be made. With no deadline they stay in the refuge, so that the runs that begin
  /// like the loop miss with a positive probability. With one they are certain, so that going round costs nothing.
  std::vector<bool> choices_that_keep_clear() const {
    const std::vector<std::uint32_t> refuge =
        graph_.deadline ? std::vector<std::uint32_t>() : refuge_choices(graph_, monitor_);
    std::vector<bool> keeps_clear(graph_.choices.size());
    for (std::uint32_t choice = 0; choice < keeps_clear.size(); ++choice) {
      const std::span<const StateGraph::Step> steps = graph_.steps_of(choice);
      keeps_clear[choice] = graph_.deadline ? steps.size() == 1 : std::ranges::all_of(steps, [&](const auto& step) {
        return refuge[step.target] != kNoChoice || graph_.states[step.target].status == StateGraph::Status::Exit;
      });
    }
    return keeps_clear;
  }

  std::vector<bool> states_on_loops(const std::vector<bool>& allowed) const {
    mdp::Lists successors;
    for (StateIndex state = 0; state < graph_.states.size(); ++state) {
      for (std::uint32_t choice = graph_.first_choice(state); choice < graph_.states[state].end_choice; ++choice) {
        if (!allowed[choice]) continue;
        for (const StateGraph::Step& step : graph_.steps_of(choice)) successors.push(step.target);
      }
      successors.close();
    }
    std::vector<bool> is_on_loop(graph_.states.size());
    const mdp::Lists components = mdp::strong_components(successors);
    for (std::size_t i = 0; i < components.size(); ++i) {
      if (!mdp::is_cyclic(components[i], successors)) continue;
      for (const StateIndex state : components[i]) is_on_loop[state] = true;
    }
    return is_on_loop;
  }

  const StateGraph& graph_;
  const Automaton& automaton_;
  const Monitor& monitor_;
  PointWeights weights_;
};

/// The start whose value a filter `min` or `max` gives.
StateIndex picked_start(const StateGraph& graph, const Problem& problem, const Face& face, const Monitor& monitor) {
  if (graph.start_count == 1) return 0;
  const Translation translation = translate(graph, problem, face, monitor);
  const std::vector<Rational> values = root_values(translation.pmdp, {}, monitor);
  const bool wants_greatest = (problem.property.filter.kind == Property::Filter::Kind::Max) != translation.complemented;
  return (wants_greatest ? std::ranges::max_element(values) : std::ranges::min_element(values)) - values.begin();
}

}  // namespace

std::optional<DecidedRun> most_probable_run(Aim aim, Automaton& automaton, Face& face, const Monitor& monitor) {
  const auto explored = explore_untimed(automaton, face, monitor);
  ensure(std::holds_alternative<StateGraph>(explored), "a run is asked for at a well-formed valuation");
  const auto& graph = std::get<StateGraph>(explored);
  const StateIndex start = picked_start(graph, automaton.problem(), face, monitor);
  RunSearch search(graph, automaton, face, monitor);
  return aim == Aim::Reach ? search.reaching(start) : search.missing(start);
}

}  // namespace parapet::finite
