#include "abstraction/timed/exact_search.h"

#include "pmdp/solve.h"
#include "support/tuning.h"

namespace parapet::timed {
namespace {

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
      node.value = domain_.value_for(std::move(value));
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
    const auto [first, last] = by_hash_.equal_range(node.hash());
    for (auto entry = first; entry != last; ++entry) {
      State& state = facts(entry->second);
      const ExactSearch::Node& known = search_.node(state.best);
      if (known.place != node.place || !known.zone.surely_equals(node.zone)) continue;
      if (known.value < node.value) state.best = index;
      return state.id;
    }
    states_.push_back({builder_.add_state(), index});
    by_hash_.emplace(node.hash(), states_.back().id);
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

}  // namespace

ExactDomain::ExactDomain(const MoveWeights& weights, Rational grid, Side side)
    : shape_of_(weights.shape_of), weights_(weights.shapes.constants().value()), grid_(std::move(grid)), side_(side) {
  for (const std::vector<Rational>& shape : weights_) {
    for (const Rational& weight : shape) sum_.note_denominator(weight);
  }
}

ExactDomain::Value ExactDomain::mean(MoveIndex move, std::span<const Value* const> values, Ticks& work) {
  for (std::uint32_t outcome = 0; outcome < values.size(); ++outcome) {
    if (values[outcome] == nullptr) continue;
    sum_.add(weight(move, outcome), *values[outcome]->exact);
    work += ticks_of_term(*values[outcome]->exact);
  }
  if (grid_ == 0) return stored(sum_.take());
  const Rational steps = sum_.take() / grid_;
  return value_for((side_ == Side::Upper ? ceil(steps) : floor(steps)) * grid_);
}

ExactDomain::Value ExactDomain::value_for(Rational number) {
  sum_.note_denominator(number);
  return stored(std::move(number));
}

ExactDomain::Value ExactDomain::stored(Rational number) {
  if (number == 1) return one_;
  most_bits_ = std::max(most_bits_, bit_length(number.get_den()));
  const double truncated = number.get_d();
  return {std::make_shared<const Rational>(std::move(number)), truncated};
}

// A level lasts until the agenda moves on to another component, or to earlier on the timer.
bool ExactRun::step(const Monitor& monitor) {
  const Priority* next = search_.next_priority();
  if (level_ && next != nullptr && next->is_within(*level_)) {
    if (const std::optional<NodeIndex> node = search_.pop(monitor)) {
      search_.settle(*node);
      members_.push_back(*node);
      if (++rises_[search_.node(*node).hash()] < tuning::kRisesBeforeSolving) {
        search_.expand(*node, monitor);
      } else {
        unexpanded_.push_back(*node);
      }
    }
    return !has_given_up();
  }
  rises_ = decltype(rises_)();
  if (!unexpanded_.empty()) {
    solve_level(monitor);
    return !has_given_up();
  }
  members_.clear();
  search_.forget_what_is_done(monitor);
  if (search_.next_priority() == nullptr) return false;
  level_ = *search_.next_priority();
  return true;
}

// Each round of solving follows a choice that improves on all known ones, and there are finitely many.
void ExactRun::solve_level(const Monitor& monitor) {
  const std::vector<NodeIndex> improved = LevelMdp(search_, domain_, members_).improvements(monitor);
  for (const NodeIndex node : improved) search_.settle(node);
  for (const NodeIndex node : improved) search_.expand(node, monitor);
  for (const NodeIndex node : std::exchange(unexpanded_, {})) search_.expand(node, monitor);
}

void run_to_end(ExactSearch& search, ExactDomain& domain, const Monitor& monitor) {
  for (ExactRun run(search, domain); run.step(monitor);) {
  }
}

}  // namespace parapet::timed
