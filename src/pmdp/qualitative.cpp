#include "pmdp/qualitative.h"

#include "pmdp/graph.h"
#include "pmdp/weights.h"

namespace parapet::mdp {
namespace {

/// The transitions of a pMDP, backwards.
struct Incoming {
  explicit Incoming(const Pmdp& pmdp) : owner(pmdp.choice_count()) {
    std::vector<Lists::Entry> entries;
    entries.reserve(pmdp.transition_count());
    for (std::uint32_t state = 0; state < pmdp.state_count(); ++state) {
      for (const std::uint32_t choice : ChoiceRange(pmdp, state)) {
        owner[choice] = state;
        for (const Transition& transition : pmdp.transitions(choice)) {
          entries.emplace_back(index(transition.target), choice);
        }
      }
    }
    choices = Lists(pmdp.state_count(), entries);
  }

  std::vector<std::uint32_t> owner;  ///< Of each choice.
  Lists choices;                     ///< Those that lead to each state.
};

std::vector<bool> choices_that_lose_no_weight(const Pmdp& pmdp) {
  Weights weights(pmdp);
  std::vector<bool> result(pmdp.choice_count());
  for (std::size_t choice = 0; choice < result.size(); ++choice) {
    result[choice] = weights.total(pmdp.transitions(choice)) == FunctionId::One;
  }
  return result;
}

/// The greatest set of candidates that lead only to the goal and to states with a choice in the set.
class ClosedChoices {
 public:
  ClosedChoices(const Pmdp& pmdp, const std::vector<bool>& candidates)
      : incoming_(pmdp), contains_(pmdp.choice_count(), true), count_(pmdp.state_count()) {
    for (std::uint32_t state = 0; state < pmdp.state_count(); ++state) {
      count_[state] = ChoiceRange(pmdp, state).size();
      if (count_[state] == 0 && state != index(StateId::Goal)) emptied_.push_back(state);
    }
    for (std::uint32_t choice = 0; choice < pmdp.choice_count(); ++choice) {
      if (contains_[choice] && !candidates[choice]) remove(choice);
    }
    propagate();
  }

  const std::vector<bool>& members() const { return contains_; }
  bool has_choice(std::size_t state) const { return count_[state] > 0; }
  std::uint32_t owner(std::uint32_t choice) const { return incoming_.owner[choice]; }

  /// Takes out a member, and all that depends on it.
  void remove(std::uint32_t choice) {
    drop(choice);
    propagate();
  }

 private:
  void drop(std::uint32_t choice) {
    contains_[choice] = false;
    if (--count_[owner(choice)] == 0) emptied_.push_back(owner(choice));
  }

  void propagate() {
    while (!emptied_.empty()) {
      const std::uint32_t state = emptied_.back();
      emptied_.pop_back();
      for (const std::uint32_t choice : incoming_.choices[state]) {
        if (contains_[choice]) drop(choice);
      }
    }
  }

  Incoming incoming_;
  std::vector<bool> contains_;
  std::vector<std::uint32_t> count_;
  std::vector<std::uint32_t> emptied_;
};

Lists successors_by(const Pmdp& pmdp, const std::vector<bool>& choices) {
  Lists result;
  for (std::size_t state = 0; state < pmdp.state_count(); ++state) {
    for (const std::uint32_t choice : ChoiceRange(pmdp, state)) {
      if (!choices[choice]) continue;
      for (const Transition& transition : pmdp.transitions(choice)) result.push(index(transition.target));
    }
    result.close();
  }
  return result;
}

}  // namespace

std::vector<bool> can_reach_goal(const Pmdp& pmdp) {
  const Incoming incoming(pmdp);
  std::vector<bool> reaches(pmdp.state_count());
  std::vector<std::uint32_t> pending{static_cast<std::uint32_t>(StateId::Goal)};
  reaches[pending.front()] = true;
  while (!pending.empty()) {
    const std::uint32_t state = pending.back();
    pending.pop_back();
    for (const std::uint32_t choice : incoming.choices[state]) {
      const std::uint32_t source = incoming.owner[choice];
      if (!reaches[source]) pending.push_back(source);
      reaches[source] = true;
    }
  }
  return reaches;
}

std::vector<bool> surely_reaches_goal(const Pmdp& pmdp) {
  // Without end components, whoever never fails ends in the goal.
  const ClosedChoices closed(pmdp, choices_that_lose_no_weight(pmdp));
  std::vector<bool> result(pmdp.state_count());
  for (std::size_t state = 0; state < result.size(); ++state) result[state] = closed.has_choice(state);
  result[index(StateId::Goal)] = true;
  return result;
}

EndComponents end_components(const Pmdp& pmdp, const Monitor& monitor) {
  return end_components(pmdp, choices_that_lose_no_weight(pmdp), monitor);
}

EndComponents end_components(const Pmdp& pmdp, const std::vector<bool>& candidates, const Monitor& monitor) {
  ClosedChoices closed(pmdp, candidates);
  for (;;) {
    monitor.check();
    const Lists components = strong_components(successors_by(pmdp, closed.members()));
    const std::vector<std::uint32_t> component = list_of_each(components, pmdp.state_count());
    bool is_stable = true;
    for (std::uint32_t choice = 0; choice < pmdp.choice_count(); ++choice) {
      for (const Transition& transition : pmdp.transitions(choice)) {
        if (!closed.members()[choice]) break;
        if (component[index(transition.target)] == component[closed.owner(choice)]) continue;
        closed.remove(choice);
        is_stable = false;
      }
    }
    if (!is_stable) continue;
    EndComponents result{{}, closed.members()};
    for (const std::uint32_t each : component) result.leader.push_back(id_at<StateId>(components[each].front()));
    return result;
  }
}

}  // namespace parapet::mdp
