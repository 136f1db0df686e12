#include "abstraction/timed/exact_search.h"

#include <unordered_map>

#include "pmdp/solve.h"

namespace parapet::timed {
namespace {

/// A zone that is settled this often at one level is taken to be on a cycle, where values would rise for ever.
constexpr unsigned kRisesBeforeSolving = 3;

std::size_t hash_of(const ExactSearch::Node& node) { return hash_combine(node.zone.hash(), node.place); }

/// The nodes of one level as a finite MDP. A state is a place and a zone, and each way in which the search has reached
/// it is a choice. The MDP's values are those of real schedulers, and no cycle among its choices improves on them.
class LevelMdp {
 public:
  LevelMdp(ExactSearch& search, ExactDomain& domain, const std::vector<NodeIndex>& level)
      : search_(search), domain_(domain) {
    std::vector<Transition> transitions;
    for (const NodeIndex index : level) {
      const ExactSearch::Node& node = search.node(index);
      transitions.clear();
      for (std::uint32_t link = node.links; link != kNothing; link = search.link(link).rest) {
        const Link& step = search.link(link);
        transitions.push_back(
            {state_of(step.successor), builder_.add_function(domain.weight(node.move, step.outcome))});
      }
      const StateId state = state_of(index);
      builder_.add_choice(state, transitions);
      facts(state).derivations.push_back(index);
    }
    for (State& state : states_) {
      const Transition known{StateId::Goal, builder_.add_function(*search.node(state.best).value.exact)};
      builder_.add_choice(state.id, {&known, 1});
    }
  }

  /// Adds a node for each state whose value is higher than the search knew.
  std::vector<NodeIndex> improvements(const Monitor& monitor) {
    std::vector<StateId> roots;
    for (const State& state : states_) roots.push_back(state.id);
    const Pmdp mdp = builder_.build(roots);
    Optimal optimal = solve(mdp, {}, monitor);
    std::vector<NodeIndex> improved;
    for (State& state : states_) {
      Rational& value = optimal.values[index(state.id)];
      if (value <= *search_.node(state.best).value.exact) continue;
      ExactSearch::Node node =
          search_.node(state.derivations.at(optimal.policy[index(state.id)] - mdp.first_choice(state.id)));
      node.value = domain_.finish(std::move(value), node.move);
      improved.push_back(state.best = search_.add_node(std::move(node)));
    }
    for (const NodeIndex node : improved) relink(node);
    return improved;
  }

 private:
  struct State {
    StateId id;
    NodeIndex best;
    std::vector<NodeIndex> derivations;  ///< One for each choice but the last, which stands for the value of `best`.
  };

  State& facts(StateId state) { return states_[index(state) - index(states_.front().id)]; }

  StateId state_of(NodeIndex index) {
    const ExactSearch::Node& node = search_.node(index);
    const auto [first, last] = by_hash_.equal_range(hash_of(node));
    for (auto entry = first; entry != last; ++entry) {
      State& state = facts(entry->second);
      const ExactSearch::Node& known = search_.node(state.best);
      if (known.place != node.place || !known.zone.surely_equals(node.zone)) continue;
      if (known.value < node.value) state.best = index;
      return state.id;
    }
    states_.push_back({builder_.add_state(), index});
    by_hash_.emplace(hash_of(node), states_.back().id);
    return states_.back().id;
  }

  /// Points a node's links at the best nodes of their zones, so that following them attains its value.
  void relink(NodeIndex index) {
    std::uint32_t links = kNothing;
    for (std::uint32_t link = search_.node(index).links; link != kNothing; link = search_.link(link).rest) {
      const Link step = search_.link(link);
      links = search_.add_link({step.outcome, facts(state_of(step.successor)).best, links});
    }
    search_.set_links(index, links);
  }

  ExactSearch& search_;
  ExactDomain& domain_;
  PmdpBuilder builder_;
  std::vector<State> states_;
  std::unordered_multimap<std::size_t, StateId> by_hash_;
};

/// A level lasts until the agenda moves on to an earlier component, or to earlier on the timer.
bool is_within(const Priority* next, const Priority& level) {
  return next != nullptr && std::pair(next->component, next->urgency) <= std::pair(level.component, level.urgency);
}

// Each round of solving follows a choice that improves on all known ones, and there are finitely many.
void finish_level(ExactSearch& search, ExactDomain& domain, const Monitor& monitor) {
  const Priority level = *search.next_priority();
  std::vector<NodeIndex> members;
  std::vector<NodeIndex> unexpanded;
  std::unordered_map<std::size_t, unsigned> rises;
  while (true) {
    while (is_within(search.next_priority(), level)) {
      const std::optional<NodeIndex> next = search.pop();
      if (!next) continue;
      search.settle(*next);
      members.push_back(*next);
      if (++rises[hash_of(search.node(*next))] < kRisesBeforeSolving) {
        search.expand(*next);
      } else {
        unexpanded.push_back(*next);
      }
    }
    if (unexpanded.empty()) return;
    const std::vector<NodeIndex> improved = LevelMdp(search, domain, members).improvements(monitor);
    for (const NodeIndex node : improved) search.settle(node);
    for (const NodeIndex node : improved) search.expand(node);
    for (const NodeIndex node : std::exchange(unexpanded, {})) search.expand(node);
    rises.clear();
  }
}

}  // namespace

std::optional<ExactDomain> ExactDomain::of(const Graph& graph, const Face& face) {
  ExactDomain domain;
  std::unordered_map<WeightId, std::uint32_t> known;
  for (const Move& move : graph.moves) {
    for (const Outcome& outcome : move.outcomes) {
      const auto [entry, added] = known.try_emplace(outcome.weight, known.size());
      if (added) {
        std::optional<Rational> number = face.weight(outcome.weight).constant();
        if (!number) return std::nullopt;
        domain.weights_.push_back(std::move(*number));
      }
      domain.weights_of_.push(entry->second);
    }
    domain.weights_of_.close();
  }
  return domain;
}

ExactDomain::Value ExactDomain::finish(Sum sum, MoveIndex /*move*/) {
  if (sum == 1) return one();
  values_.push_back(std::move(sum));
  return {&values_.back(), values_.back().get_d()};
}

void run_to_end(ExactSearch& search, ExactDomain& domain, const Monitor& monitor) {
  while (search.next_priority() != nullptr) finish_level(search, domain, monitor);
}

}  // namespace parapet::timed
