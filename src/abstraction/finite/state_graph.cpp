#include "abstraction/finite/state_graph.h"

#include <algorithm>
#include <unordered_map>

#include "pmdp/graph.h"
#include "pmdp/solve.h"

namespace parapet::finite {
namespace {

using Status = StateGraph::Status;

constexpr std::size_t kMostSteps = 2'000'000'000;

/// The greatest set of states from which, by choices that cannot leave it, a tick or an exit can be reached.
class RefugeSearch {
 public:
  explicit RefugeSearch(const StateGraph& graph)
      : graph_(graph),
        owner_(graph.choices.size()),
        safe_(graph.choices.size(), true),
        safe_count_(graph.states.size()) {
    for (StateIndex state = 0; state < graph.states.size(); ++state) {
      for (std::uint32_t choice = graph.first_choice(state); choice < graph.states[state].end_choice; ++choice) {
        owner_[choice] = state;
        ++safe_count_[state];
      }
    }
    leading_to_ = mdp::Lists::gathered(graph.states.size(), [&](const auto& add) {
      for (std::uint32_t choice = 0; choice < graph.choices.size(); ++choice) {
        for (const StateGraph::Step& step : graph.steps_of(choice)) add(step.target, choice);
      }
    });
  }

  std::vector<std::uint32_t> run(const Monitor& monitor) {
    std::vector<bool> removed(graph_.states.size());
    while (true) {
      monitor.check();
      std::vector<std::uint32_t> choices = towards_progress();
      std::vector<StateIndex> lost;
      for (StateIndex state = 0; state < choices.size(); ++state) {
        if (choices[state] == kNoChoice && !removed[state] && graph_.states[state].status != Status::Exit) {
          removed[state] = true;
          lost.push_back(state);
        }
      }
      if (lost.empty()) return choices;
      for (std::size_t next = 0; next < lost.size(); ++next) {
        for (const std::uint32_t choice : leading_to_[lost[next]]) {
          if (!safe_[choice]) continue;
          safe_[choice] = false;
          if (--safe_count_[owner_[choice]] > 0 || removed[owner_[choice]]) continue;
          removed[owner_[choice]] = true;
          lost.push_back(owner_[choice]);
        }
      }
    }
  }

 private:
  std::vector<std::uint32_t> towards_progress() const {
    std::vector<std::uint32_t> choices(graph_.states.size(), kNoChoice);
    std::vector<StateIndex> reached;
    const auto take = [&](std::uint32_t choice) {
      if (!safe_[choice] || choices[owner_[choice]] != kNoChoice) return;
      choices[owner_[choice]] = choice;
      reached.push_back(owner_[choice]);
    };
    for (StateIndex state = 0; state < choices.size(); ++state) {
      if (graph_.states[state].status == Status::Exit) reached.push_back(state);
    }
    for (std::uint32_t choice = 0; choice < safe_.size(); ++choice) {
      if (graph_.choices[choice].delay > 0) take(choice);
    }
    for (std::size_t next = 0; next < reached.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
      for (const std::uint32_t choice : leading_to_[reached[next]]) take(choice);
    }
    return choices;
  }

  const StateGraph& graph_;
  std::vector<StateIndex> owner_;
  std::vector<bool> safe_;
  std::vector<std::uint32_t> safe_count_;
  mdp::Lists leading_to_;
};

}  // namespace

void StateGraph::close_choice(std::uint32_t edge, std::int64_t delay) {
  if (steps.size() > kMostSteps) throw Undecided("the system has more than 2 billion transitions");
  choices.push_back({static_cast<std::uint32_t>(steps.size()), edge, delay});
}

void StateGraph::close_state(LocationId location, Status status) {
  states.push_back({static_cast<std::uint32_t>(choices.size()), location, status});
}

StateGraph unrolled(StateGraph graph, const Monitor& monitor, std::vector<std::int64_t>* times) {
  if (!graph.deadline) return graph;
  const std::int64_t most = *graph.deadline;
  std::vector<std::pair<StateIndex, std::int64_t>> pairs;
  std::vector<std::unordered_map<std::int64_t, StateIndex>> indices(graph.states.size());
  const auto index_of = [&](StateIndex state, std::int64_t count) {
    if (count > most) std::tie(state, count) = std::pair(0, most + 1);  // One late state stands for all.
    const auto [entry, added] = indices[state].try_emplace(count, pairs.size());
    if (added) pairs.emplace_back(state, count);
    return entry->second;
  };
  StateGraph product;
  for (index_of(0, 0); product.states.size() < pairs.size();) {
    monitor.check();
    const auto [state, count] = pairs[product.states.size()];
    for (std::uint32_t c = graph.first_choice(state); count <= most && c < graph.states[state].end_choice; ++c) {
      const StateGraph::Choice& choice = graph.choices[c];
      for (const StateGraph::Step& step : graph.steps_of(c)) {
        product.steps.push_back({index_of(step.target, count + choice.delay), step.weight});
      }
      product.close_choice(choice.edge, choice.delay);
    }
    product.close_state(graph.states[state].location, count > most ? Status::Exit : graph.states[state].status);
    if (times != nullptr) times->push_back(count);
  }
  return product;
}

Extremum extremum_of(const Problem& problem) {
  const Query& query = problem.query;
  if (problem.program.type != ModelType::Dtmc || query.branches_are_choices) return query.extremum;
  const bool wants_least = problem.is_filtered() && problem.property.filter.kind == Property::Filter::Kind::Min;
  return (problem.is_filtered() || query.expectation) && wants_least != query.complemented ? Extremum::Min
                                                                                           : Extremum::Max;
}

std::vector<std::uint32_t> refuge_choices(const StateGraph& graph, const Monitor& monitor) {
  return RefugeSearch(graph).run(monitor);
}

Translation translate(const StateGraph& graph, const Problem& problem, const Face& face, const Monitor& monitor) {
  const bool minimum = extremum_of(problem) == Extremum::Min;
  Translation result{.complemented = minimum != problem.query.complemented};
  if (minimum) result.refuge = refuge_choices(graph, monitor);
  PmdpBuilder builder;
  builder.reserve(graph.choices.size(), graph.steps.size());
  result.state_ids.reserve(graph.states.size());
  for (StateIndex state = 0; state < graph.states.size(); ++state) {
    const Status status = graph.states[state].status;
    const bool target = minimum ? status == Status::Exit || result.refuge[state] != kNoChoice : status == Status::Goal;
    result.state_ids.push_back(target                      ? StateId::Goal
                               : status == Status::Running ? builder.add_state()
                                                           : StateId::Sink);
  }
  std::vector<std::optional<FunctionId>> functions;
  std::vector<Transition> transitions;
  for (StateIndex state = 0; state < graph.states.size(); ++state) {
    monitor.check();
    if (result.state_ids[state] == StateId::Goal) continue;
    for (std::uint32_t choice = graph.first_choice(state); choice < graph.states[state].end_choice; ++choice) {
      transitions.clear();
      for (const auto& [target, weight] : graph.steps_of(choice)) {
        if (index(weight) >= functions.size()) functions.resize(index(weight) + 1);
        if (!functions[index(weight)]) functions[index(weight)] = builder.add_function(face.weight(weight));
        transitions.push_back({result.state_ids[target], *functions[index(weight)]});
      }
      builder.add_choice(result.state_ids[state], transitions);
    }
  }
  result.pmdp = std::move(builder).build({result.state_ids.begin(), result.state_ids.begin() + graph.start_count});
  return result;
}

}  // namespace parapet::finite
