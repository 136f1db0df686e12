#include "abstraction/finite/untimed.h"

#include <algorithm>

#include "abstraction/engines.h"
#include "abstraction/filter.h"
#include "abstraction/rewards/run.h"
#include "abstraction/run.h"

namespace parapet {
namespace finite {
namespace {

constexpr StateIndex kUnseen = UINT32_MAX;

/// How a state was first reached.
struct Origin {
  LocationId location;
  StateIndex parent;
  std::uint32_t edge;
};

Path path_to(StateIndex state, const std::vector<Origin>& origins) {
  Path path;
  for (; origins[state].parent != state; state = origins[state].parent) {
    path.steps.push_back({0, origins[state].edge, {origins[state].location}});
  }
  path.start = {origins[state].location};
  std::ranges::reverse(path.steps);
  return path;
}

enum class Reach { UntilDecided, Everywhere };

std::variant<StateGraph, Finding> explore_from(const std::vector<LocationId>& starts, Reach reach, Automaton& automaton,
                                               Face& face, const Monitor& monitor) {
  const bool branches_are_choices = automaton.problem().query.branches_are_choices;
  // Edges take more memory than the graph. They are needed again for another face, and for what the graph lacks: their
  // rewards, and the weights of branches that have become choices.
  const bool keeps_edges =
      !automaton.problem().reals.empty() || automaton.problem().query.expectation || branches_are_choices;
  StateGraph graph{.start_count = static_cast<StateIndex>(starts.size())};
  std::vector<Origin> origins;
  std::vector<StateIndex> state_of(automaton.location_count(), kUnseen);
  for (const LocationId start : starts) {
    state_of[index(start)] = origins.size();
    origins.push_back({start, state_of[index(start)], 0});
  }
  for (StateIndex state = 0; state < origins.size(); ++state) {
    monitor.check();
    const LocationId id = origins[state].location;
    const Location location = automaton.location(id);
    if (location.running != ConditionId::True && reach == Reach::UntilDecided) {
      graph.close_state(id, location.goal == ConditionId::True ? StateGraph::Status::Goal : StateGraph::Status::Exit);
      continue;
    }
    const std::span<const Edge> edges = keeps_edges ? automaton.edges(id) : automaton.passing_edges(id);
    while (state_of.size() < automaton.location_count()) state_of.push_back(kUnseen);
    for (std::uint32_t edge = 0; edge < edges.size(); ++edge) {
      if (const auto defect = defect_of(edges[edge], id, edge, face)) {
        return Finding{*defect, path_to(state, origins)};
      }
      for (const Branch& branch : edges[edge].branches) {
        if (face.omits(branch.weight)) continue;
        StateIndex& target = state_of[index(branch.target)];
        if (target == kUnseen) {
          target = origins.size();
          origins.push_back({branch.target, state, edge});
        }
        graph.steps.push_back({target, branches_are_choices ? WeightId::One : branch.weight});
        if (branches_are_choices) graph.close_choice(edge, 1);
      }
      if (!branches_are_choices) graph.close_choice(edge, 1);
    }
    graph.close_state(id, StateGraph::Status::Running);
  }
  if (const std::optional<Term>& deadline = automaton.deadline()) {
    ensure(deadline->coefficients.empty(), "a bound on steps is structural");
    graph.deadline = deadline->constant - (automaton.problem().query.deadline_strictness == Strictness::Strict ? 1 : 0);
  }
  return graph;
}

}  // namespace

std::variant<StateGraph, Finding> explore_untimed(Automaton& automaton, Face& face, const Monitor& monitor) {
  using Kind = Property::Filter::Kind;
  const Property& property = automaton.problem().property;
  std::vector<LocationId> starts;
  while (starts.size() < automaton.initial_count()) starts.push_back(id_at<LocationId>(starts.size()));
  if (property.filter.states) {
    auto reachable = explore_from(std::exchange(starts, {}), Reach::Everywhere, automaton, face, monitor);
    if (std::holds_alternative<Finding>(reachable)) return reachable;
    for (const StateGraph::State& state : std::get<StateGraph>(reachable).states) {
      monitor.check();
      if (const std::optional<LocationId> start = automaton.filtered_start(state.location)) starts.push_back(*start);
    }
    if (starts.empty()) return Finding{{Defect::Kind::NoneFiltered}};
  }
  if (property.filter.kind == Kind::First) {
    starts = {std::ranges::min(starts, {}, [&](LocationId start) { return automaton.values(start); })};
  }
  if (property.filter.kind == Kind::Only && starts.size() > 1) {
    if (property.filter.states) return Finding{{Defect::Kind::SeveralFiltered, starts.back()}};
    throw InputError(
        "the model has " + std::to_string(starts.size()) +
            " initial states, so a value needs a filter of its own, as in filter(max, P=? [ ... ], \"init\")",
        property.span);
  }
  return explore_from(starts, Reach::UntilDecided, automaton, face, monitor);
}

}  // namespace finite

Part run_untimed(const RunInput& input) {
  const Problem& problem = input.automaton.problem();
  const Stopwatch watch;
  auto explored = finite::explore_untimed(input.automaton, input.face, input.monitor());
  if (const Finding* finding = std::get_if<Finding>(&explored)) {
    return {{}, {input.valuations}, make_fault(*finding, input.automaton, input.guide, input.face)};
  }
  finite::StateGraph graph = std::move(std::get<finite::StateGraph>(explored));
  log_stage(input.monitor(), watch, "state graph: " + counted(graph.states.size(), "state"));
  if (input.options.product == AbstractionOptions::Product::WellFormedness)
    return {{}, {input.valuations}, WellFormed{}};
  if (problem.query.expectation) return rewards::part_of_priced_graph(input, input.valuations, {std::move(graph)});
  if (problem.is_filtered()) {
    finite::Translation translation = finite::translate(graph, problem, input.face, input.monitor());
    return part_of_starts(input, input.valuations, {std::move(translation.pmdp), translation.complemented}, 0,
                          graph.start_count);
  }
  if (input.options.on_bounds) input.options.on_bounds({0, 1});
  if (wants_numbers(input, graph.steps, &finite::StateGraph::Step::weight)) {
    const std::vector<EngineEntry> engines = untimed_engines(graph, problem, input.face, input.monitor());
    graph = {};
    return {{}, {input.valuations}, numbers_by(engines, input)};
  }
  return part_of_graph(input, input.valuations, std::move(graph));
}

}  // namespace parapet
