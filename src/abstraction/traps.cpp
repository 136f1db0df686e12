#include "abstraction/traps.h"

#include <algorithm>
#include <set>

#include "pmdp/graph.h"
#include "pmdp/qualitative.h"
#include "pmdp/weights.h"

namespace parapet {
namespace {

/// The usual decomposition into maximal end components, where a choice stays if the weight that leaves can be zero.
/// Splitting the face only takes zeros away, so each round goes on from the last.
class TrapSearch {
 public:
  TrapSearch(const Pmdp& graph, const std::vector<bool>& among, Face& face)
      : graph_(graph),
        face_(face),
        weights_(graph),
        component_(graph.state_count(), mdp::kNone),
        stays_(graph.choice_count()),
        staying_count_(graph.state_count()),
        owner_(graph.choice_count()) {
    std::vector<mdp::Lists::Entry> entries;
    for (std::uint32_t state = mdp::kFirstInner; state < graph.state_count(); ++state) {
      if (!among[state]) continue;
      for (const std::uint32_t choice : mdp::ChoiceRange(graph, state)) {
        owner_[choice] = state;
        stays_[choice] = true;
        ++staying_count_[state];
        for (const Transition& transition : graph.transitions(choice))
          entries.emplace_back(index(transition.target), choice);
      }
    }
    leading_to_ = mdp::Lists(graph.state_count(), entries);
  }

  void run() {
    do {
      while (decompose()) {
      }
    } while (open_a_way_out());
    // What is left are end components of the full graph. Without one of their branches they might fall apart.
    for (const std::uint32_t choice : staying_choices()) {
      for (const Transition& transition : graph_.transitions(choice)) split_on(transition.weight);
    }
  }

 private:
  std::vector<std::uint32_t> staying_choices() const {
    face_.decider().monitor().spend(20 * graph_.transition_count());
    std::vector<std::uint32_t> choices;
    for (std::uint32_t choice = 0; choice < stays_.size(); ++choice) {
      if (stays_[choice]) choices.push_back(choice);
    }
    return choices;
  }

  /// The weights by which a choice leaves its component. What it lacks of 1 leads to the sink.
  std::vector<Transition> ways_out(std::uint32_t choice) {
    std::vector<Transition> ways;
    for (const Transition& transition : graph_.transitions(choice)) {
      if (component_[index(transition.target)] != component_[owner_[choice]]) ways.push_back(transition);
    }
    const FunctionId missing = weights_.missing(graph_.transitions(choice));
    if (!weights_[missing].is_zero()) ways.push_back({StateId::Sink, missing});
    return ways;
  }

  bool can_stay(std::uint32_t choice) {
    const std::vector<Transition> ways = ways_out(choice);
    if (ways.empty()) return true;
    if (std::ranges::any_of(ways, [&](const Transition& way) { return weights_.constant(way.weight) > 0; }))
      return false;
    face_.decider().monitor().check();
    return face_.has_zero(weights_[weights_.total(ways)]);
  }

  /// Finds the strongly connected components, and drops the choices that must leave theirs. Says whether any does.
  bool decompose() {
    mdp::Lists successors;
    for (std::size_t state = 0; state < graph_.state_count(); ++state) {
      for (const std::uint32_t choice : mdp::ChoiceRange(graph_, state)) {
        if (!stays_[choice]) continue;
        for (const Transition& transition : graph_.transitions(choice)) successors.push(index(transition.target));
      }
      successors.close();
    }
    component_ = mdp::list_of_each(mdp::strong_components(successors), graph_.state_count());
    bool has_dropped = false;
    for (std::vector<std::uint32_t> pending = staying_choices(); !pending.empty();) {
      const std::uint32_t choice = pending.back();
      pending.pop_back();
      if (!stays_[choice] || can_stay(choice)) continue;
      stays_[choice] = false;
      has_dropped = true;
      const std::uint32_t state = owner_[choice];
      if (--staying_count_[state] > 0) continue;
      component_[state] = mdp::kNone;
      pending.insert(pending.end(), leading_to_[state].begin(), leading_to_[state].end());
    }
    return has_dropped;
  }

  /// Makes a weight positive all over the face, and says so, unless it is zero all over it.
  bool split_on(FunctionId weight) {
    const auto [entry, is_new] = is_positive_.try_emplace(weight);
    if (is_new) entry->second = !face_.vanishes(weights_[weight]);
    return entry->second;
  }

  /// Splits on one way out of each trap that has any, since that often breaks up all of it. Says whether one has.
  bool open_a_way_out() {
    std::set<std::uint32_t> opened;
    for (const std::uint32_t choice : staying_choices()) {
      if (opened.contains(component_[owner_[choice]])) continue;
      if (std::ranges::any_of(ways_out(choice), [&](const Transition& way) { return split_on(way.weight); }))
        opened.insert(component_[owner_[choice]]);
    }
    return !opened.empty();
  }

  const Pmdp& graph_;
  Face& face_;
  mdp::Weights weights_;
  std::vector<std::uint32_t> component_;
  std::vector<bool> stays_;
  std::vector<std::uint32_t> staying_count_;
  std::vector<std::uint32_t> owner_;
  mdp::Lists leading_to_;
  std::map<FunctionId, bool> is_positive_;
};

}  // namespace

void split_at_traps(const Pmdp& graph, const std::vector<bool>& among, Face& face) {
  if (face.has_vanishing_weights()) TrapSearch(graph, among, face).run();
}

void split_at_traps(const Pmdp& graph, Face& face) {
  if (!face.has_vanishing_weights()) return;
  const mdp::Lists components = mdp::strong_components(mdp::successors(graph));
  std::vector<bool> reaches_goal;
  for (const mdp::Certainty certainty : mdp::certainties(graph, components, face.decider().monitor())) {
    reaches_goal.push_back(certainty != mdp::Certainty::Zero);
  }
  split_at_traps(graph, reaches_goal, face);
}

void split_at_traps(const finite::StateGraph& graph, const Problem& problem, Face& face) {
  if (!face.has_vanishing_weights()) return;
  // The reward of a whole run has no goal: it depends on every end component.
  const bool is_total = problem.query.expectation && problem.query.expectation->kind == Expectation::Kind::Total;
  WeightedGraph weighted(graph.states.size(), face);
  for (finite::StateIndex state = 0; state < graph.states.size(); ++state) {
    if (is_total || graph.states[state].status == finite::StateGraph::Status::Goal) weighted.add_goal(state);
    for (std::uint32_t choice = graph.first_choice(state); choice < graph.states[state].end_choice; ++choice) {
      weighted.add_choice(state, graph.steps_of(choice));
    }
  }
  split_at_traps(weighted.build(), face);
}

WeightedGraph::WeightedGraph(std::size_t state_count, const Face& face) : face_(face) {
  for (std::size_t state = 0; state < state_count; ++state) builder_.add_state();
}

StateId WeightedGraph::id_of(std::size_t state) { return id_at<StateId>(mdp::kFirstInner + state); }

void WeightedGraph::add_goal(std::size_t state) {
  builder_.add_choice(id_of(state), std::array{Transition{StateId::Goal}});
}

FunctionId WeightedGraph::function_of(WeightId weight) {
  functions_.resize(std::max(functions_.size(), index(weight) + 1));
  std::optional<FunctionId>& known = functions_[index(weight)];
  if (!known) known = builder_.add_function(face_.weight(weight));
  return *known;
}

}  // namespace parapet
