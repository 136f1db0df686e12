#include "pmdp/qualitative.h"

#include "pmdp/graph.h"
#include "pmdp/weights.h"

namespace parapet::mdp {
namespace {

std::vector<bool> choices_that_lose_no_weight(const Pmdp& pmdp) {
  Weights weights(pmdp);
  std::vector<bool> result(pmdp.choice_count());
  for (std::size_t choice = 0; choice < result.size(); ++choice) {
    result[choice] = weights.total(pmdp.transitions(choice)) == FunctionId::One;
  }
  return result;
}

/// The greatest set of candidates that lead only to states with a choice in the set. States and choices count from 0.
class ClosedChoices {
 public:
  /// `owners` has the state of each choice, or kNone if it is no candidate. `users` has the candidates that lead to
  /// each state.
  ClosedChoices(std::vector<std::uint32_t> owners, Lists users)
      : owners_(std::move(owners)), users_(std::move(users)), contains_(owners_.size()), count_(users_.size()) {
    for (std::size_t choice = 0; choice < owners_.size(); ++choice) {
      if (owners_[choice] == kNone) continue;
      contains_[choice] = true;
      ++count_[owners_[choice]];
      ++size_;
    }
    for (std::uint32_t state = 0; state < count_.size(); ++state) {
      if (count_[state] == 0) emptied_.push_back(state);
    }
    propagate();
  }

  bool is_empty() const { return size_ == 0; }
  const std::vector<bool>& members() const { return contains_; }
  bool has_choice(std::size_t state) const { return count_[state] > 0; }
  std::uint32_t owner(std::uint32_t choice) const { return owners_[choice]; }
  std::span<const std::uint32_t> users(std::uint32_t state) const { return users_[state]; }

  /// Takes out a member, and all that depends on it.
  void remove(std::uint32_t choice) {
    drop(choice);
    propagate();
  }

 private:
  void drop(std::uint32_t choice) {
    contains_[choice] = false;
    --size_;
    if (--count_[owner(choice)] == 0) emptied_.push_back(owner(choice));
  }

  void propagate() {
    while (!emptied_.empty()) {
      const std::uint32_t state = emptied_.back();
      emptied_.pop_back();
      for (const std::uint32_t choice : users_[state]) {
        if (contains_[choice]) drop(choice);
      }
    }
  }

  std::vector<std::uint32_t> owners_;
  Lists users_;
  std::vector<bool> contains_;
  std::vector<std::uint32_t> count_;
  std::vector<std::uint32_t> emptied_;
  std::size_t size_ = 0;
};

/// Settles one strongly connected component after the other, from the goal backwards. A choice is *safe* if it loses no
/// weight, and leaves its component only for states of value 1. Most components are settled by one look at their exits.
class CertaintySearch {
 public:
  CertaintySearch(const Pmdp& pmdp, const Monitor& monitor)
      : result(pmdp.state_count(), Certainty::Zero), pmdp_(pmdp), monitor_(monitor), weights_(pmdp) {
    result[index(StateId::Goal)] = Certainty::One;
  }

  void settle(std::span<const std::uint32_t> states) {
    if (states.front() < kFirstInner) return;
    for (const std::uint32_t state : states) result[state] = kInside;
    bool is_positive = false;
    bool has_safe_exit = false;
    bool are_all_safe = true;
    for (const std::uint32_t state : states) {
      for (const std::uint32_t choice : ChoiceRange(pmdp_, state)) {
        const Outlook outlook = outlook_of(choice);
        is_positive = is_positive || outlook.may_win;
        has_safe_exit = has_safe_exit || (outlook.is_safe && outlook.may_win);
        are_all_safe = are_all_safe && outlook.is_safe;
      }
    }
    if (has_safe_exit && !are_all_safe && states.size() > 1) return settle_each(states);
    const Certainty common = has_safe_exit ? Certainty::One : is_positive ? Certainty::Between : Certainty::Zero;
    for (const std::uint32_t state : states) result[state] = common;
  }

  std::vector<Certainty> result;

 private:
  /// The mark of the states of the component at hand.
  static constexpr auto kInside = static_cast<Certainty>(UINT8_MAX);

  struct Outlook {
    bool is_safe = true;
    bool may_win = false;  ///< Whether it leaves the component for a state of positive value.
  };

  Outlook outlook_of(std::uint32_t choice) {
    Outlook outlook;
    for (const Transition& transition : pmdp_.transitions(choice)) {
      const Certainty next = result[index(transition.target)];
      outlook.is_safe = outlook.is_safe && (next == kInside || next == Certainty::One);
      outlook.may_win = outlook.may_win || next == Certainty::Between || next == Certainty::One;
    }
    outlook.is_safe = outlook.is_safe && weights_.total(pmdp_.transitions(choice)) == FunctionId::One;
    return outlook;
  }

  /// The states of value 1 are the greatest set that safe choices neither leave nor are trapped in.
  void settle_each(std::span<const std::uint32_t> states) {
    position_.resize(pmdp_.state_count());
    std::vector<std::uint32_t> safe;
    std::vector<std::uint32_t> owners;
    std::vector<std::uint32_t> exits;
    for (std::uint32_t i = 0; i < states.size(); ++i) {
      position_[states[i]] = i;
      for (const std::uint32_t choice : ChoiceRange(pmdp_, states[i])) {
        const Outlook outlook = outlook_of(choice);
        if (!outlook.is_safe) continue;
        if (outlook.may_win) exits.push_back(safe.size());
        safe.push_back(choice);
        owners.push_back(i);
      }
    }
    ClosedChoices closed(std::move(owners), Lists::gathered(states.size(), [&](const auto& add) {
                           for (std::uint32_t i = 0; i < safe.size(); ++i) {
                             for (const auto& [target, weight] : pmdp_.transitions(safe[i])) {
                               if (result[index(target)] == kInside) add(position_[index(target)], i);
                             }
                           }
                         }));
    while (!closed.is_empty() && remove_trapped(closed, exits, states.size())) monitor_.check();
    for (std::size_t i = 0; i < states.size(); ++i) {
      result[states[i]] = closed.has_choice(i) ? Certainty::One : Certainty::Between;
    }
  }

  /// Removes the choices of the states from which no members lead to one of `exits`, and tells whether there were any.
  static bool remove_trapped(ClosedChoices& closed, const std::vector<std::uint32_t>& exits, std::size_t state_count) {
    std::vector<bool> leaves(state_count);
    std::vector<std::uint32_t> pending = exits;
    while (!pending.empty()) {
      const std::uint32_t choice = pending.back();
      pending.pop_back();
      if (!closed.members()[choice] || leaves[closed.owner(choice)]) continue;
      leaves[closed.owner(choice)] = true;
      for (const std::uint32_t user : closed.users(closed.owner(choice))) pending.push_back(user);
    }
    bool has_removed = false;
    for (std::uint32_t choice = 0; choice < closed.members().size(); ++choice) {
      if (!closed.members()[choice] || leaves[closed.owner(choice)]) continue;
      closed.remove(choice);
      has_removed = true;
    }
    return has_removed;
  }

  const Pmdp& pmdp_;
  const Monitor& monitor_;
  Weights weights_;
  std::vector<std::uint32_t> position_;  ///< Of each state in its component.
};

ClosedChoices closure_of(const Pmdp& pmdp, const std::vector<bool>& candidates) {
  std::vector<std::uint32_t> owners(pmdp.choice_count(), kNone);
  for (std::uint32_t state = 0; state < pmdp.state_count(); ++state) {
    for (const std::uint32_t choice : ChoiceRange(pmdp, state)) {
      if (candidates[choice]) owners[choice] = state;
    }
  }
  return {std::move(owners), Lists::gathered(pmdp.state_count(), [&](const auto& add) {
            for (std::uint32_t choice = 0; choice < pmdp.choice_count(); ++choice) {
              if (!candidates[choice]) continue;
              for (const Transition& transition : pmdp.transitions(choice)) add(index(transition.target), choice);
            }
          })};
}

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

std::vector<Certainty> certainties(const Pmdp& pmdp, const Lists& components, const Monitor& monitor) {
  CertaintySearch search(pmdp, monitor);
  for (std::size_t i = 0; i < components.size(); ++i) search.settle(components[i]);
  return std::move(search.result);
}

EndComponents end_components(const Pmdp& pmdp, const Monitor& monitor) {
  return end_components(pmdp, choices_that_lose_no_weight(pmdp), monitor);
}

EndComponents end_components(const Pmdp& pmdp, const std::vector<bool>& candidates, const Monitor& monitor) {
  ClosedChoices closed = closure_of(pmdp, candidates);
  EndComponents result{std::vector<StateId>(pmdp.state_count())};
  for (std::size_t state = 0; state < pmdp.state_count(); ++state) result.leader[state] = id_at<StateId>(state);
  while (!closed.is_empty()) {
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
    for (std::size_t state = 0; state < pmdp.state_count(); ++state) {
      result.leader[state] = id_at<StateId>(components[component[state]].front());
    }
    break;
  }
  result.stays = closed.members();
  return result;
}

}  // namespace parapet::mdp
